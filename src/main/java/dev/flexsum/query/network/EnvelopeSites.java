package dev.flexsum.query.network;

import dev.flexsum.device.Device;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.Site;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.envelope.EnvelopeSite;
import dev.flexsum.network.flow.PortShare;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.site.SiteTree;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Describes a query's outermost sites as the search for their envelopes sees them. */
public final class EnvelopeSites {
    private final QueryContext context;
    private final Horizon window;
    private final List<Device> devices;
    private final TimeSeriesFlow series;
    private final double maxKw;

    /** The indices of the devices that are sites or behind one, ascending. The series' shares are theirs. */
    private final int[] metered;

    /**
     * Devices behind no site keep their natural schedules.
     *
     * @param maxKw stands in for a limit that a site lacks
     */
    public EnvelopeSites(QueryContext context, NetworkOptions network, double maxKw) {
        this.context = context;
        this.maxKw = maxKw;
        window = context.parameters().window();
        devices = context.devices();
        metered = IntStream.range(0, devices.size())
                .filter(i -> devices.get(i).belongsToSite())
                .toArray();
        series = FleetOnFeeder.of(
                context, network, Arrays.stream(metered).mapToObj(devices::get).toList());
        context.participants().siteIndices().forEach(this::addBaseKvar);
    }

    private void addBaseKvar(int site) {
        PortShare share = shareOf(site);
        double[] baseKw = baseKwOf(site);
        for (int t = 0; t < baseKw.length; t++) {
            share.addTo(series.fixed().get(t), 0, share.kvarPerKw() * baseKw[t]);
        }
    }

    /** The feeder, with the base loads' reactive power and all that gets no envelope as its fixed part. */
    public TimeSeriesFlow series() {
        return series;
    }

    /** The site at the top of a tree. */
    public Site outermostOf(SiteTree tree) {
        return (Site) devices.get(indexOfOutermost(tree));
    }

    private int indexOfOutermost(SiteTree tree) {
        return Arrays.stream(tree.members())
                .filter(i -> devices.get(i).site() == null)
                .findFirst()
                .orElseThrow();
    }

    public EnvelopeSite describe(SiteTree tree) {
        Site site = outermostOf(tree);
        double[] baseKw = new double[window.steps()];
        Map<List<Integer>, List<Integer>> byPorts = new LinkedHashMap<>();
        for (int i : tree.members()) {
            byPorts.computeIfAbsent(shareOf(i).ports(), ports -> new ArrayList<>())
                    .add(i);
            if (devices.get(i) instanceof Site) {
                Vectors.addScaled(baseKw, 1, baseKwOf(i));
            }
        }
        List<EnvelopeSite.Circuit> circuits = byPorts.size() == 1
                ? List.of()
                : byPorts.values().stream().map(this::circuitOf).toList();
        context.memory().reserve((3 + 2L * circuits.size()) * Memory.bytesOfArray(window.steps()));
        return new EnvelopeSite(
                realPowerOf(indexOfOutermost(tree)),
                circuits,
                baseKw,
                orMaxKw(site.maxImportKw()),
                orMaxKw(site.maxExportKw()));
    }

    /** Any of its devices may also be off, whatever it needs. */
    private EnvelopeSite.Circuit circuitOf(List<Integer> members) {
        ModelOptions unpriced = new ModelOptions(window, context.parameters().instant(), Pricing.NONE);
        double[] lowKw = new double[window.steps()];
        double[] highKw = new double[window.steps()];
        for (int i : members) {
            context.deadline().check();
            Box range = devices.get(i).over(unpriced, why -> {}).bounds();
            for (int t = 0; t < lowKw.length; t++) {
                lowKw[t] += Math.min(0, range.lower()[t]);
                highKw[t] += Math.max(0, range.upper()[t]);
            }
        }
        return new EnvelopeSite.Circuit(realPowerOf(members.get(0)), lowKw, highKw);
    }

    private double[] orMaxKw(@Nullable Series own) {
        return own == null ? Vectors.filled(window.steps(), maxKw) : own.least(window);
    }

    private double[] baseKwOf(int site) {
        return ((Site) devices.get(site)).baseLoadKw().mean(window);
    }

    private PortShare shareOf(int device) {
        return series.shares().get(Arrays.binarySearch(metered, device));
    }

    private PortShare realPowerOf(int device) {
        return new PortShare(shareOf(device).ports(), 0);
    }
}
