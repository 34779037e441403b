package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/**
 * What one step of a store costs by its power, with the owner's wear and less its least value: a piecewise-linear function,
 * plus a penalty strictly between zero and a minimum power.
 *
 * @param kw the breakpoints, ascending, from the lowest power to the highest. Zero and the minimum are among them
 * @param least what was taken off
 */
record StepCurve(double[] kw, double[] cost, double least, double minKw) {

    /** A kink that is nearer to another than this share of the range is left out. */
    private static final double NARROWEST_PIECE = 1e-11;

    static StepCurve of(StorageSet store, StepCosts costs, double minKw, int t) {
        double low = store.lowKw()[t];
        double high = store.highKw()[t];
        double[] kinks = costs.kinks(t);
        double[] kw = new double[4 + kinks.length];
        int count = 0;
        for (double end : new double[] {low, Vectors.clamp(0, low, high), Vectors.clamp(minKw, low, high), high}) {
            count = insert(kw, count, end, 0);
        }
        for (double kink : kinks) {
            count = kink > low && kink < high ? insert(kw, count, kink, NARROWEST_PIECE * (high - low)) : count;
        }
        double wear = store.wear(t);
        double[] cost = new double[count];
        double least = Double.POSITIVE_INFINITY;
        for (int m = 0; m < count; m++) {
            cost[m] = costs.at(t, kw[m]) + wear * Vectors.max(0, -kw[m]);
            least = Vectors.min(least, cost[m]);
        }
        for (int m = 0; m < count; m++) {
            cost[m] -= least;
        }
        return new StepCurve(Arrays.copyOf(kw, count), cost, least, minKw);
    }

    private static int insert(double[] sorted, int count, double value, double apart) {
        int at = 0;
        while (at < count && sorted[at] < value - apart) {
            at++;
        }
        if (at < count && sorted[at] <= value + apart) {
            return count;
        }
        System.arraycopy(sorted, at, sorted, at + 1, count - at);
        sorted[at] = value;
        return count + 1;
    }

    boolean isUnderMinimum(double power) {
        return power > 0 && power < minKw;
    }

    /** Without the penalty. */
    double at(double power) {
        int m = 1;
        while (m + 1 < kw.length && kw[m] < power) {
            m++;
        }
        return m == kw.length
                ? cost[0]
                : cost[m - 1] + (cost[m] - cost[m - 1]) * (power - kw[m - 1]) / (kw[m] - kw[m - 1]);
    }

    /** A breakpoint that is within rounding of a power, or else that power. */
    double snap(double power, double roundingKw) {
        for (double breakpoint : kw) {
            if (Math.abs(power - breakpoint) <= roundingKw) {
                return breakpoint;
            }
        }
        return power;
    }
}
