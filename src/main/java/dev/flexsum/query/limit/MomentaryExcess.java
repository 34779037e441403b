package dev.flexsum.query.limit;

import dev.flexsum.device.Device;
import dev.flexsum.device.Selection;
import dev.flexsum.device.Site;
import dev.flexsum.device.SubSteps;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.site.Sites;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.time.OffsetDateTime;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a schedule that keeps a limit on the mean of each step passes it for part of one. It follows the devices'
 * {@link SubSteps} and the base load from one change to the next, so a car that leaves as another arrives is no excess.
 */
public final class MomentaryExcess {
    public static final String WARNING = "limit-holds-on-average";
    private static final String ADVICE = "; with limitsHold always it holds at each moment";
    private static final double ROUNDING_KW = 1e-6;
    private static final int BYTES_PER_CHANGE = 90;
    private static final int CHANGES_PER_RESERVATION = 1024;

    private final QueryContext context;
    private final Horizon window;
    private final Limit limit;
    private final int[] members;
    private final LimitWeights weights;
    private final double[] meanKw;

    /** By step and microsecond: how the members' power changes then, starting from their mean. */
    private final Map<Integer, NavigableMap<Long, Double>> changes = new HashMap<>();

    private int changeCount;

    /** @param meanKw the members' weighted sum */
    MomentaryExcess(QueryContext context, Limit limit, int[] members, LimitWeights weights, double[] meanKw) {
        this.context = context;
        this.window = context.parameters().window();
        this.limit = limit;
        this.members = members;
        this.weights = weights;
        this.meanKw = meanKw;
    }

    /** Warns of each site whose limits a schedule passes for part of a step, unless they were held at each moment. */
    public static void warnOfSites(QueryContext context, IntFunction<double[]> points) {
        warnOfSites(context, List.of(points));
    }

    /** The same for several schedules, with the first of them that passes each site's limits. */
    public static void warnOfSites(QueryContext context, List<IntFunction<double[]>> schedules) {
        int[] sites = context.parameters().limitsHoldAlways()
                ? new int[0]
                : context.participants().siteIndices().toArray();
        Parallel.forEach(sites.length, k -> {
            Site site = (Site) context.devices().get(sites[k]);
            if (site.hasLimits()) {
                Sites tree = context.participants().sites();
                Limit limit = new Limit(
                        Selection.ALL, null, new Series.Constant(0), site.maxImportKw(), site.maxExportKw(), null);
                schedules.stream()
                        .map(points -> new MomentaryExcess(
                                        context,
                                        limit,
                                        tree.behind(sites[k]),
                                        LimitWeights.ONES,
                                        tree.meter(sites[k], points))
                                .find(points, BindingLimit::side))
                        .filter(found -> !found.isEmpty())
                        .findFirst()
                        .orElse(List.of())
                        .forEach(excess -> context.warnings()
                                .add(site.id(), WARNING, "its " + excess.pointer() + " " + excess.detail() + ADVICE));
            }
        });
    }

    /** Warns of an excess over a limit of the query. */
    public static void warn(QueryContext context, Fault excess) {
        context.warnings().addOfLimit(null, WARNING, excess.describe() + ADVICE);
    }

    /**
     * The worst excess over each side of the limit that has one.
     *
     * @param pointer names a side, by its sign
     */
    List<Fault> find(IntFunction<double[]> points, IntFunction<String> pointer) {
        try (MemoryLease memory = new MemoryLease(context.memory())) {
            for (int i : members) {
                Device device = context.devices().get(i);
                if (device.splitsSteps(window)) {
                    context.deadline().checkOverdue();
                    double[] kw = points.apply(i);
                    double[] weight = weights.of(i);
                    IntFunction<Optional<SubSteps>> subSteps = device.subStepsAlong(window, kw);
                    for (int t = 0; t < window.steps(); t++) {
                        int step = t;
                        subSteps.apply(t)
                                .ifPresent(
                                        parts -> add(step, parts, kw[step], weight == null ? 1 : weight[step], memory));
                    }
                }
            }
            return changes.isEmpty() && !limit.baseKw().splitsSteps(window)
                    ? List.of()
                    : Stream.concat(
                                    worst(1, limit.maxImportKw(), pointer).stream(),
                                    worst(-1, limit.maxExportKw(), pointer).stream())
                            .toList();
        }
    }

    private void add(int step, SubSteps parts, double kw, double weight, MemoryLease memory) {
        NavigableMap<Long, Double> ofStep = changes.computeIfAbsent(step, key -> new TreeMap<>());
        parts.forEachChange(kw, (at, byKw) -> {
            int known = ofStep.size();
            ofStep.merge(at, weight * byKw, Double::sum);
            if (ofStep.size() > known && changeCount++ % CHANGES_PER_RESERVATION == 0) {
                memory.reserve((long) CHANGES_PER_RESERVATION * BYTES_PER_CHANGE);
            }
        });
    }

    private record Excess(double kw, OffsetDateTime from) {}

    private Optional<Fault> worst(int sign, @Nullable Series mostKw, IntFunction<String> pointer) {
        if (mostKw == null) {
            return Optional.empty();
        }
        double[] baseKw = limit.baseKw().mean(window);
        double[] tightestKw = mostKw.least(window);
        Excess worst = null;
        int steps = 0;
        boolean seriesSplit = limit.baseKw().splitsSteps(window) || mostKw.splitsSteps(window);
        for (int t = 0; t < window.steps(); t++) {
            if (!seriesSplit && !changes.containsKey(t)) {
                continue;
            }
            Excess excess = worstIn(t, sign, mostKw);
            // Where a site's limit had to give way, the mean passes it too, and another warning says so.
            if (excess.kw() > ROUNDING_KW && sign * (meanKw[t] + baseKw[t]) <= tightestKw[t] + ROUNDING_KW) {
                steps++;
                worst = worst == null || excess.kw() > worst.kw() + ROUNDING_KW ? excess : worst;
            }
        }
        if (worst == null) {
            return Optional.empty();
        }
        String detail = "holds for the mean of each step, but is passed by %s kW at %s%s"
                .formatted(
                        Faults.number(PowerRounding.one(worst.kw())),
                        Horizon.format(worst.from()),
                        steps > 1 ? ", and within " + steps + " steps in all" : "");
        return Optional.of(Fault.at(pointer.apply(sign), detail));
    }

    private Excess worstIn(int t, int sign, Series mostKw) {
        NavigableMap<Long, Double> ofStep = changes.getOrDefault(t, new TreeMap<>());
        long length = Horizon.micros(window.lengthOf(t));
        double kw = meanKw[t];
        double worstKw = 0;
        long worstAt = 0;
        for (long at = 0; at < length; ) {
            kw += ofStep.getOrDefault(at, 0.0);
            double excess = sign * (kw + limit.baseKw().valueAt(window, t, at)) - mostKw.valueAt(window, t, at);
            if (excess > worstKw + ROUNDING_KW) {
                worstKw = excess;
                worstAt = at;
            }
            long ofSeries = Math.min(limit.baseKw().endOfValueAt(window, t, at), mostKw.endOfValueAt(window, t, at));
            at = Math.min(ofSeries, Objects.requireNonNullElse(ofStep.higherKey(at), length));
        }
        return new Excess(worstKw, window.timeOf(t).plus(worstAt, ChronoUnit.MICROS));
    }
}
