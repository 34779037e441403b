package dev.flexsum.optimize.coupling;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.ArrayList;
import java.util.List;

/**
 * Sets that are in the same {@link CouplingGroups}, and so face one price: the sum of their groups' prices.
 *
 * <p>Where groups weigh the sets differently, the zone keeps one price and one sum for each way of weighing, end to end
 * in a <em>stacked</em> vector. Otherwise a stacked vector is a plain one.
 */
public final class PriceZone {
    private final int dimension;
    private final int[] groups;
    private final int[] offsets;
    private final List<LimitWeights> weights = new ArrayList<>(List.of(LimitWeights.ONES));

    /**
     * @param groups ascending, with the fleet last unless the sets are auxiliary
     * @param weighted whether any of them gives these sets a weight other than 1
     */
    PriceZone(int[] groups, List<GridLimit> limits, boolean weighted, int dimension) {
        this.dimension = dimension;
        this.groups = groups;
        this.offsets = new int[groups.length];
        for (int k = 0; weighted && k < groups.length && groups[k] < limits.size(); k++) {
            LimitWeights own = limits.get(groups[k]).weights();
            if (!weights.contains(own)) {
                weights.add(own);
            }
            offsets[k] = dimension * weights.indexOf(own);
        }
    }

    public int[] groups() {
        return groups;
    }

    /** Where the part of the k-th of its groups starts in a stacked vector. */
    public int offset(int k) {
        return offsets[k];
    }

    public int stackedLength() {
        return dimension * weights.size();
    }

    public boolean isWeighted() {
        return weights.size() > 1;
    }

    /** The stacked price, from one price per group. */
    public double[] stack(double[][] prices) {
        double[] stacked = new double[stackedLength()];
        for (int k = 0; k < groups.length; k++) {
            addShifted(stacked, offsets[k], prices[groups[k]], 0);
        }
        return stacked;
    }

    /** Adds a stacked sum to that of each group. */
    void addToGroups(double[] stacked, double[][] sums) {
        for (int k = 0; k < groups.length; k++) {
            addShifted(sums[groups[k]], 0, stacked, offsets[k]);
        }
    }

    private void addShifted(double[] into, int at, double[] values, int from) {
        if (at == 0 && from == 0) {
            Vectors.addScaled(into, 1, values, 0, dimension);
            return;
        }
        for (int t = 0; t < dimension; t++) {
            into[at + t] += values[from + t];
        }
    }

    /** A set's weights, stacked. */
    public double[] weightsOf(int set) {
        double[] stacked = Vectors.filled(stackedLength(), 1);
        for (int part = 1; part < weights.size(); part++) {
            double[] own = weights.get(part).of(set);
            if (own != null) {
                System.arraycopy(own, 0, stacked, part * dimension, dimension);
            }
        }
        return stacked;
    }

    /** The price that one set faces. It may be the stacked array itself. */
    public double[] priceOf(int set, double[] stacked) {
        if (!isWeighted()) {
            return stacked;
        }
        double[] own = weightsOf(set);
        double[] price = new double[dimension];
        for (int k = 0; k < own.length; k++) {
            price[k % dimension] += own[k] * stacked[k];
        }
        return price;
    }

    /** Adds a multiple of one set's point to a stacked sum. */
    public void add(int set, double factor, double[] point, double[] stacked) {
        if (!isWeighted()) {
            Vectors.addScaled(stacked, factor, point);
            return;
        }
        double[] own = weightsOf(set);
        for (int k = 0; k < own.length; k++) {
            stacked[k] += factor * own[k] * point[k % dimension];
        }
    }
}
