package dev.flexsum.optimize.problem;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Bounds on the weighted sum of some of the sets, per axis; infinite where there is none.
 *
 * @param index which of the query's limits it stands for
 * @param members the sets' indices, ascending
 */
public record GridLimit(int index, int[] members, LimitWeights weights, double[] lowKw, double[] highKw) {

    /** The most by which rounding may break a grid limit. */
    public static final double SLACK_KW = 2e-7;

    private static final double AT_LIMIT_KW = 1e-6;

    /** On the plain sum. */
    public GridLimit(int index, int[] members, double[] lowKw, double[] highKw) {
        this(index, members, LimitWeights.ONES, lowKw, highKw);
    }

    /** Whether it counts all that another limit does, and in the same way. */
    public boolean covers(GridLimit other) {
        return weights.equals(other.weights)
                && Arrays.stream(other.members).allMatch(set -> Arrays.binarySearch(members, set) >= 0);
    }

    /** How far a sum is over the upper bound, or, as a negative number, under the lower one. */
    public double excess(double[] sum, int axis) {
        return sum[axis] - Vectors.clamp(sum[axis], lowKw[axis], highKw[axis]);
    }

    /** Whether a sum is at the upper bound, for a positive sign, or at the lower one. */
    public boolean touches(double[] sum, int axis, int sign) {
        return sign * ((sign > 0 ? highKw : lowKw)[axis] - sum[axis]) <= AT_LIMIT_KW;
    }

    public int axesTouched(double[] sum) {
        return (int) IntStream.range(0, sum.length)
                .filter(t -> touches(sum, t, 1) || touches(sum, t, -1))
                .count();
    }

    public double worstExcess(double[] sum) {
        double worst = 0;
        for (int t = 0; t < sum.length; t++) {
            worst = Vectors.max(worst, Math.abs(excess(sum, t)));
        }
        return worst;
    }

    /** The most that {@code price·sum} can be within the bounds. */
    public double support(double[] price) {
        double most = 0;
        for (int t = 0; t < price.length; t++) {
            if (price[t] != 0) {
                most += price[t] * (price[t] > 0 ? highKw[t] : lowKw[t]);
            }
        }
        return most;
    }
}
