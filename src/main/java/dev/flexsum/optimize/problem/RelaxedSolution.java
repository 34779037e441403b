package dev.flexsum.optimize.problem;

import org.jspecify.annotations.Nullable;

/**
 * What a solve of the convex relaxation found.
 *
 * @param points the best that keep the limits; the last tried if {@code value} is infinite
 * @param prices the last prices, to start a similar solve from
 * @param stateValues by store and step, the worth of one more unit of state after it; null where the method has none
 * @param unreachable whether the limits are proved out of reach
 */
public record RelaxedSolution(
        double[][] points,
        double value,
        DualBound dualBound,
        double[][] prices,
        double @Nullable [][] stateValues,
        boolean unreachable) {
    public boolean found() {
        return value < Double.POSITIVE_INFINITY;
    }

    public RelaxedSolution provedBy(DualBound other) {
        return new RelaxedSolution(points, value, other, prices, stateValues, unreachable);
    }

    /** As it stands, for a caller that makes its points deliverable. */
    public Solution asSolution(double[][] sums) {
        return found()
                ? new Solution.Found(i -> points[i], sums, value, prices, dualBound)
                : new Solution.OverLimits(sums, unreachable);
    }
}
