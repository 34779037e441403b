package dev.flexsum.optimize;

import dev.flexsum.geometry.Vectors;

/**
 * Bounds on the sum of some of the sets, per axis; infinite where there is none.
 *
 * @param members the sets' indices, ascending
 */
public record GridLimit(int[] members, double[] lowKw, double[] highKw) {

    /** How far a sum is over the upper bound, or, as a negative number, under the lower one. */
    public double excess(double[] sum, int axis) {
        return sum[axis] - Vectors.clamp(sum[axis], lowKw[axis], highKw[axis]);
    }

    public double worstExcess(double[] sum) {
        double worst = 0;
        for (int t = 0; t < sum.length; t++) {
            worst = Vectors.max(worst, Math.abs(excess(sum, t)));
        }
        return worst;
    }

    /** The most that {@code price·sum} can be within the bounds. */
    double support(double[] price) {
        double most = 0;
        for (int t = 0; t < price.length; t++) {
            if (price[t] != 0) {
                most += price[t] * (price[t] > 0 ? highKw[t] : lowKw[t]);
            }
        }
        return most;
    }
}
