package dev.flexsum.query.limit;

import dev.flexsum.device.Device;
import dev.flexsum.device.SubSteps;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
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
import java.util.concurrent.TimeUnit;
import java.util.function.IntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds where a schedule that keeps a limit on the mean of each step passes it for part of one. It follows the devices'
 * {@link SubSteps} and the base load from one change to the next, so a car that leaves as another arrives is no excess.
 */
public final class MomentaryExcess {
    private static final double ROUNDING_KW = 1e-6;
    private static final int BYTES_PER_CHANGE = 90;
    private static final int CHANGES_PER_RESERVATION = 1024;

    private final Horizon window;
    private final Limit limit;
    private final GridLimit bounds;
    private final double[] meanKw;

    /** By step and microsecond: how the members' power changes then, starting from their mean. */
    private final Map<Integer, NavigableMap<Long, Double>> changes = new HashMap<>();

    private int changeCount;

    private MomentaryExcess(Horizon window, Limit limit, GridLimit bounds, double[] meanKw) {
        this.window = window;
        this.limit = limit;
        this.bounds = bounds;
        this.meanKw = meanKw;
    }

    /**
     * The worst excess over each side of a limit that has one.
     *
     * @param sums the mean power under each of {@code bounds}
     */
    public static List<Fault> of(
            QueryContext context,
            List<Limit> limits,
            List<GridLimit> bounds,
            double[][] sums,
            IntFunction<double[]> shares) {
        return Parallel.map(bounds.size(), g -> {
                    Limit limit = limits.get(bounds.get(g).index());
                    return new MomentaryExcess(context.parameters().window(), limit, bounds.get(g), sums[g])
                            .find(context, shares);
                })
                .stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
    }

    private List<Fault> find(QueryContext context, IntFunction<double[]> shares) {
        try (MemoryLease memory = new MemoryLease(context.memory())) {
            for (int i : bounds.members()) {
                Device device = context.devices().get(i);
                if (device.splitsSteps(window)) {
                    context.deadline().checkOverdue();
                    double[] kw = shares.apply(i);
                    for (int t = 0; t < window.steps(); t++) {
                        int step = t;
                        device.subSteps(window, t).ifPresent(parts -> add(step, parts, kw[step], memory));
                    }
                }
            }
            return changes.isEmpty() && !limit.baseKw().splitsSteps(window)
                    ? List.of()
                    : Stream.concat(worst(1, limit.maxImportKw()).stream(), worst(-1, limit.maxExportKw()).stream())
                            .toList();
        }
    }

    private void add(int step, SubSteps parts, double kw, MemoryLease memory) {
        NavigableMap<Long, Double> ofStep = changes.computeIfAbsent(step, key -> new TreeMap<>());
        double level = parts.levelFor(kw);
        double before = kw;
        for (int part = 0; part < parts.count(); part++) {
            int known = ofStep.size();
            double now = parts.powerAt(level, part);
            ofStep.merge(part == 0 ? 0 : parts.ends()[part - 1], now - before, Double::sum);
            before = now;
            if (ofStep.size() > known && changeCount++ % CHANGES_PER_RESERVATION == 0) {
                memory.reserve((long) CHANGES_PER_RESERVATION * BYTES_PER_CHANGE);
            }
        }
    }

    private record Excess(double kw, OffsetDateTime from) {}

    private Optional<Fault> worst(int sign, @Nullable Series mostKw) {
        Excess worst = null;
        int steps = 0;
        for (int t = 0; mostKw != null && t < window.steps(); t++) {
            Excess excess = worstIn(t, sign, mostKw);
            if (excess.kw() > ROUNDING_KW) {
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
        return Optional.of(Fault.at(BindingLimit.pointer(bounds, sign), detail));
    }

    private Excess worstIn(int t, int sign, Series mostKw) {
        NavigableMap<Long, Double> ofStep = changes.getOrDefault(t, new TreeMap<>());
        long length = TimeUnit.MICROSECONDS.convert(window.lengthOf(t));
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
