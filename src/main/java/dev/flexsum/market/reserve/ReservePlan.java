package dev.flexsum.market.reserve;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.problem.NetworkSolution;
import org.jspecify.annotations.Nullable;

/**
 * A deliverable plan that keeps all limits, with bids and the shares that hold them.
 *
 * @param kw by device
 * @param upKw by device. In each step they add up to the bid, as do {@code downKw}
 * @param cost the plan's, before the revenue
 * @param network what binds in the plan or under a call, and the inverters' kvar
 */
public record ReservePlan(
        double[][] kw,
        double[][] upKw,
        double[][] downKw,
        double[] upBidKw,
        double[] downBidKw,
        double cost,
        double revenue,
        @Nullable NetworkSolution network) {

    public double value() {
        return cost - revenue;
    }

    /** One device's power under a full call. */
    public double[] called(Direction direction, int device) {
        return Vectors.plus(kw[device], direction.sign(), direction.pick(upKw, downKw)[device]);
    }
}
