package dev.flexsum.query.context;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.device.Store;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.answer.Breakdown;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What the caller wants to see of a schedule, beyond the fleet's sum. Long lists are made as they are read, so that a
 * large fleet's are never all in memory.
 *
 * @param trace the ids of the devices whose power and state are wanted
 */
public record ScheduleViews(SetpointChoice setpoints, boolean byType, List<String> trace) {

    /** Refuses a trace of a device that takes no part. To be called before the work, not after it. */
    public void check(QueryContext context) {
        for (int k = 0; k < trace.size(); k++) {
            if (context.indexOf(trace.get(k)).isEmpty()) {
                throw Refusal.unanswerable(
                        "device-not-in-query",
                        "/trace/" + k,
                        Faults.quote(trace.get(k)) + " is not among the devices that take part");
            }
        }
    }

    /** Null where no setpoints are wanted. */
    public @Nullable List<Setpoint> setpointsOf(QueryContext context, DevicePowers powers) {
        return setpoints.among(context.devices().size(), i -> setpointOf(context, i, powers));
    }

    public static Setpoint setpointOf(QueryContext context, int index, DevicePowers powers) {
        QueryParameters parameters = context.parameters();
        Device device = context.devices().get(index);
        double[] point = powers.points().apply(index);
        double[] kvar = powers.kvarOf(parameters, index, point);
        if (!(device instanceof Site site)) {
            return new Setpoint(device.id(), parameters.kw(point), kvar, null, null);
        }
        double[] meter = context.participants().sites().meter(index, powers.points());
        Double bill = site.hasPrices() ? PowerRounding.one(OwnersCosts.bill(site, meter, parameters)) : null;
        return new Setpoint(site.id(), parameters.kw(point), kvar, parameters.kw(meter), bill);
    }

    public Breakdown breakdownOf(QueryContext context, DevicePowers powers) {
        return new Breakdown(
                byType ? kwByType(context, powers.points()) : null,
                trace.isEmpty()
                        ? null
                        : new LazyList<>(
                                trace.size(),
                                k -> traceOf(
                                        context, context.indexOf(trace.get(k)).orElseThrow(), powers)));
    }

    private static Map<String, double[]> kwByType(QueryContext context, IntFunction<double[]> points) {
        Map<String, double[]> sums = new TreeMap<>();
        Parallel.chunks(context.devices().size(), (from, to) -> {
                    Map<String, double[]> part = new HashMap<>();
                    for (int i = from; i < to; i++) {
                        add(part, context.devices().get(i).type().word(), points.apply(i));
                    }
                    return part;
                })
                .forEach(part -> part.forEach((type, sum) -> add(sums, type, sum)));
        sums.replaceAll((type, sum) -> context.parameters().kw(sum));
        return sums;
    }

    private static void add(Map<String, double[]> sums, String type, double[] point) {
        Vectors.addScaled(sums.computeIfAbsent(type, key -> new double[point.length]), 1, point);
    }

    private static Breakdown.Trace traceOf(QueryContext context, int index, DevicePowers powers) {
        Device device = context.devices().get(index);
        QueryParameters parameters = context.parameters();
        double[] point = powers.points().apply(index);
        double[] kw = parameters.kw(point);
        double[] kvar = powers.kvarOf(parameters, index, point);
        if (!(device instanceof Store owner)
                || !(device.over(parameters.window(), why -> {}).relaxation() instanceof StorageSet store)) {
            return new Breakdown.Trace(device.id(), kw, kvar, null, null);
        }
        Store.StateField field = owner.stateField();
        double[] state = store.statesAlong(Arrays.copyOf(point, kw.length));
        return new Breakdown.Trace(
                device.id(), kw, kvar, field.name(), PowerRounding.all(Vectors.scaled(field.perState(), state)));
    }
}
