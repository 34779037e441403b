package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.network.flow.MonitoredQuantities;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.TimeSeriesFlow;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A feeder whose limits a fleet must keep. Its schedules are the problem's sets.
 *
 * @param instant whether a point is kW and kvar for one step, and not one kW for each step
 * @param inverters those that may give kvar over a horizon
 */
public record SecureNetwork(TimeSeriesFlow series, OperatingLimits limits, boolean instant, Inverters inverters) {
    /**
     * The sets that have reactive power.
     *
     * @param sets ascending
     */
    public record Inverters(int[] sets, Capability capability) {
        public static final Inverters NONE =
                new Inverters(new int[0], (set, step) -> PqRegion.convex(Polygon.of(Box.point(new double[2]))));
    }

    /** What an inverter can do in one step, whatever its state. */
    @FunctionalInterface
    public interface Capability {
        PqRegion of(int set, int step);
    }

    /** The same with limits so much wider that the solver aims as far out as any of its schedules may have ended. */
    public SecureNetwork lenient() {
        return new SecureNetwork(
                series, limits.widenedBy(Tangent.AIM_INSIDE + OperatingLimits.TOLERANCE), instant, inverters);
    }

    public MonitoredQuantities quantities() {
        return series.flow().quantities();
    }

    public PortPower powerAt(int step, IntFunction<double[]> points, double[] @Nullable [] kvar) {
        return series.powerAt(step, (i, t) -> points.apply(i)[t], kvarOf(points, kvar));
    }

    /** The sets' reactive power, from their points at an instant and else from a solution's own table. */
    public TimeSeriesFlow.Power kvarOf(IntFunction<double[]> points, double[] @Nullable [] kvar) {
        return (i, t) -> {
            double[] own = kvar[i];
            return instant ? points.apply(i)[1] : own == null ? 0 : own[t];
        };
    }

    /** How far a quantity is outside its range; negative inside. */
    public double excess(int quantity, double value) {
        return limits.excess(quantities().isVoltage(quantity), value);
    }

    public double worstExcess(double[] values) {
        return limits.worstExcess(quantities(), values);
    }

    /** 1 where a value is nearer to its upper limit, and -1 where it is nearer to its lower one. */
    int sideOf(int quantity, double value) {
        return !quantities().isVoltage(quantity) || 2 * value > limits.minVoltagePu() + limits.maxVoltagePu() ? 1 : -1;
    }
}
