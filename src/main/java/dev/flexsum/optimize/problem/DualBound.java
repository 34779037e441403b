package dev.flexsum.optimize.problem;

import dev.flexsum.optimize.objective.Objective;

/**
 * A lower bound by weak duality: at these dual prices the fleet's point costs at least {@code leastCost}, and the
 * objective is at least that cost plus a constant. It holds for any prices, so it needs no converged solve.
 *
 * @param prices per axis: one vector for each limit, and last the fleet's
 * @param searched a further bound that a search over modes has proved, which says nothing of other sets or of the prices
 */
public record DualBound(double[][] prices, double leastCost, double constant, double searched) {

    public DualBound(double[][] prices, double leastCost, double constant) {
        this(prices, leastCost, constant, Double.NEGATIVE_INFINITY);
    }

    public double bound() {
        return Math.max(leastCost + constant, searched);
    }

    public DualBound raisedTo(double proved) {
        return new DualBound(prices, leastCost, constant, Math.max(searched, proved));
    }

    /** The one of the two that proves more; this one where they are equal. */
    public DualBound orBetter(DualBound other) {
        return other.bound() > bound() ? other : this;
    }

    public double boundFor(Objective objective) {
        return Math.max(bound(), objective.lowest());
    }

    public double[] fleetPrice() {
        return prices[prices.length - 1];
    }
}
