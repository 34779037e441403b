package dev.flexsum.query.answer;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Views of a schedule that are smaller than all of its setpoints.
 *
 * @param kwByType the fleet's power, by device type
 * @param traces the power and state of chosen devices
 */
public record Breakdown(
        @Schema(description = "With byType: the fleet's kW, by device type") @Nullable
        Map<String, double[]> kwByType,

        @Schema(description = "With trace: the power and state of those devices") @Nullable
        List<Trace> traces) {

    /** Which views the caller wants. */
    public record Wanted(boolean setpoints, boolean byType, List<String> trace) {

        /** Before the work, not after it. */
        public void refuseStrangers(QueryContext context) {
            for (int k = 0; k < trace.size(); k++) {
                if (context.indexOf(trace.get(k)).isEmpty()) {
                    throw Refusal.unanswerable(
                            "device-not-in-query",
                            "/trace/" + k,
                            Faults.quote(trace.get(k)) + " is not among the devices that take part");
                }
            }
        }
    }

    /** One device's setpoints, with its state after each step. */
    public record Trace(
            String id,
            double[] kw,
            double @Nullable [] kvar,

            @Schema(description = "What state holds: soc, deliveredKwh or temperatureC") @Nullable
            String stateField,

            @Schema(description = "After each step") double @Nullable [] state) {}

    public static Breakdown of(QueryContext context, IntFunction<double[]> shares, Wanted wanted) {
        List<String> ids = wanted.trace();
        return new Breakdown(
                wanted.byType() ? byType(context, shares) : null,
                ids.isEmpty()
                        ? null
                        : new LazyList<>(
                                ids.size(),
                                k -> trace(context, context.indexOf(ids.get(k)).orElseThrow(), shares)));
    }

    private static Map<String, double[]> byType(QueryContext context, IntFunction<double[]> shares) {
        Map<String, double[]> sums = new TreeMap<>();
        Parallel.chunks(context.devices().size(), (from, to) -> {
                    Map<String, double[]> part = new HashMap<>();
                    for (int i = from; i < to; i++) {
                        add(part, context.devices().get(i).type().word(), shares.apply(i));
                    }
                    return part;
                })
                .forEach(part -> part.forEach((type, sum) -> add(sums, type, sum)));
        sums.replaceAll((type, sum) -> PowerRounding.kw(sum, context.parameters()));
        return sums;
    }

    private static void add(Map<String, double[]> sums, String type, double[] point) {
        Vectors.addScaled(sums.computeIfAbsent(type, key -> new double[point.length]), 1, point);
    }

    private static Trace trace(QueryContext context, int index, IntFunction<double[]> shares) {
        Device device = context.devices().get(index);
        QueryParameters parameters = context.parameters();
        double[] point = shares.apply(index);
        double[] kw = PowerRounding.kw(point, parameters);
        Device.StateField field = device.stateField().orElse(null);
        if (field == null || !(device.over(parameters.window(), why -> {}) instanceof StorageSet store)) {
            return new Trace(device.id(), kw, PowerRounding.kvar(point, parameters), null, null);
        }
        double[] state = new double[kw.length];
        for (int t = 0; t < kw.length; t++) {
            state[t] = store.advance(t == 0 ? store.start() : state[t - 1], point[t], t);
        }
        return new Trace(
                device.id(),
                kw,
                PowerRounding.kvar(point, parameters),
                field.name(),
                PowerRounding.all(Vectors.scaled(field.perState(), state)));
    }
}
