package dev.flexsum.optimize.problem;

import dev.flexsum.optimize.objective.Objective;

/**
 * A lower bound by weak duality: at these dual prices the fleet's point costs at least {@code leastCost}, and the
 * objective is at least that cost plus a constant. It holds for any prices, so it needs no converged solve.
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
