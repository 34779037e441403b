package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;

/**
 * Why no schedule does better than a bound: at these prices the fleet's point costs at least {@code leastCost}, and
 * the objective is at least that cost plus a constant.
 *
 * @param prices per axis: one vector for each limit, and last the fleet's
 */
public record DualBound(double[][] prices, double leastCost, double constant) {

    double bound() {
        return leastCost + constant;
    }

    public double boundFor(Objective objective) {
        return Math.max(bound(), objective.lowest());
    }

    /** What the same prices prove of other sets, under limits with the same bounds. */
    double boundOver(List<? extends FlexSet> sets, List<GridLimit> limits) {
        return new CouplingGroups(sets.size(), fleetPrice().length, limits, Deadline.never(), Memory.UNLIMITED)
                        .leastCost(sets, prices)
                + constant;
    }

    public double[] fleetPrice() {
        return prices[prices.length - 1];
    }
}
