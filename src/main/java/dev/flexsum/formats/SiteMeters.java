package dev.flexsum.formats;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceResolver;
import dev.flexsum.device.PolytopeDevice;
import dev.flexsum.device.Site;
import dev.flexsum.device.Store;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Resolution;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;

/** What the meters of a fleet's sites read under a plan, as the mean of each step. */
final class SiteMeters {
    /** Only real power is read, so a few sides do. */
    private static final InverterCircle CIRCLE = new InverterCircle(8);

    private final Map<String, List<Device>> behind = new HashMap<>();
    private final Map<String, double[]> setpoints = new HashMap<>();
    private final DeviceResolver resolver;
    private final Horizon steps;

    SiteMeters(List<Device> fleet, DeviceResolver resolver, List<DeviceSchedule> shares) {
        this.resolver = resolver;
        this.steps = resolver.series().window();
        shares.forEach(share -> setpoints.put(share.id(), share.kw()));
        for (Device device : fleet) {
            if (device.site() != null) {
                behind.computeIfAbsent(device.site(), site -> new ArrayList<>()).add(device);
            }
        }
    }

    /** What is directly behind a site. */
    List<Device> behind(Site site) {
        return behind.getOrDefault(site.id(), List.of());
    }

    /** As the fleet stores it, or failing that as the plan has it. */
    Optional<double[]> baseLoadKw(Site site) {
        return resolve(site.baseLoadKw(), Range.ANY)
                .map(series -> series.mean(steps))
                .or(() -> Optional.ofNullable(setpoints.get(site.id())).map(double[]::clone));
    }

    /** The tightest value in each step, infinite where the site has no such limit, and empty where it is not known. */
    Optional<double[]> limitKw(Site site, Flow flow) {
        Series limit = flow.limitOf(site);
        return resolve(limit == null ? new Series.Constant(Double.POSITIVE_INFINITY) : limit, Range.UNSIGNED)
                .map(series -> series.least(steps));
    }

    /** Its setpoints, or else its natural schedule. Empty where it has neither, as a query would leave it out. */
    Optional<double[]> expectedKw(Device device) {
        return Optional.ofNullable(setpoints.get(device.id()))
                .or(() -> setOf(device).map(set -> realPower(set.natural())));
    }

    /** The range of a meter if stores are idle and devices without a state do what they can, whatever the plan says. */
    Box uncontrolled(Site site) {
        return range(site, 0, this::atRest);
    }

    /** The range of a meter if the setpoints are followed, and devices without one give way as far as they can. */
    Box givingWay(Site site) {
        return range(site, Double.POSITIVE_INFINITY, device -> {
            double[] expected = expectedKw(device).orElseGet(() -> new double[steps.steps()]);
            if (setpoints.containsKey(device.id())) {
                return Box.point(expected);
            }
            Box rest = atRest(device);
            return new Box(
                    perStep(t -> Math.min(expected[t], rest.lower()[t])),
                    perStep(t -> Math.max(expected[t], rest.upper()[t])));
        });
    }

    /** @param unknownLimitKw stands in for an inner limit that is not known, and is what gets no plan refused */
    private Box range(Site site, double unknownLimitKw, Function<Device, Box> rangeOf) {
        Box sum = Box.point(baseLoadKw(site).orElseThrow());
        for (Device device : behind(site)) {
            sum = sum.plus(
                    device instanceof Site inner
                            ? withinLimits(inner, unknownLimitKw, range(inner, unknownLimitKw, rangeOf))
                            : rangeOf.apply(device));
        }
        return sum;
    }

    /** What is behind an inner site can help an outer one only as far as the inner limits let it. */
    private Box withinLimits(Site site, double unknownLimitKw, Box kw) {
        Function<Flow, double[]> end = flow -> {
            double[] limit = limitKw(site, flow).orElseGet(() -> perStep(t -> unknownLimitKw));
            return perStep(t -> Vectors.clamp(flow.sign() * limit[t], kw.lower()[t], kw.upper()[t]));
        };
        return new Box(end.apply(Flow.EXPORT), end.apply(Flow.IMPORT));
    }

    private Box atRest(Device device) {
        double[] idle = new double[steps.steps()];
        if (device instanceof Store) {
            return Box.point(idle);
        }
        Optional<Box> bounds = setOf(device).map(FlexSet::bounds);
        if (bounds.isEmpty()) {
            return Box.point(setpoints.getOrDefault(device.id(), idle));
        }
        double[] lowKw = realPower(bounds.get().lower());
        double[] highKw = realPower(bounds.get().upper());
        // A polytope may stand for a store, which cannot be at its best in every step.
        return device instanceof PolytopeDevice
                ? Box.point(perStep(t -> Vectors.clamp(0, lowKw[t], highKw[t])))
                : new Box(lowKw, highKw);
    }

    private Optional<FlexSet> setOf(Device stored) {
        Resolution<Device> resolved = resolver.resolve(stored);
        if (resolved.whyNot().isPresent()) {
            return Optional.empty();
        }
        Device device = resolved.value();
        return Optional.of(
                resolver.instant() ? device.at(steps, CIRCLE, why -> {}).relaxation() : device.over(steps, why -> {}));
    }

    /** A point of an instant also has kvar. */
    private double[] realPower(double[] point) {
        return Arrays.copyOf(point, steps.steps());
    }

    private Optional<Series> resolve(Series series, Range range) {
        Series found = series instanceof Series.Named named
                ? resolver.series().within(named, range).value()
                : series;
        return found.covers(steps) ? Optional.of(found) : Optional.empty();
    }

    private double[] perStep(IntToDoubleFunction value) {
        double[] values = new double[steps.steps()];
        Arrays.setAll(values, value);
        return values;
    }
}
