package dev.flexsum.optimize.problem;

import dev.flexsum.optimize.objective.Objective;

/**
 * Why no schedule does better than a bound: at these prices the fleet's point costs at least {@code leastCost}, and
 * the objective is at least that cost plus a constant.
 *
 * @param prices per axis: one vector for each limit, and last the fleet's
 */
public record DualBound(double[][] prices, double leastCost, double constant) {

    public double bound() {
        return leastCost + constant;
    }

    public double boundFor(Objective objective) {
        return Math.max(bound(), objective.lowest());
    }

    public double[] fleetPrice() {
        return prices[prices.length - 1];
    }
}
