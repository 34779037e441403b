package dev.flexsum.market.reserve;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.problem.NetworkSolution;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A deliverable plan that keeps all limits, and shares that are safe beside it. They may add up to more than is bid.
 *
 * @param kw by device, as are the shares
 * @param heldKw by bid, the most that the shares hold in all of its steps
 */
record Holding(
        double[][] kw,
        double[][] upKw,
        double[][] downKw,
        double[] heldKw,
        double cost,
        @Nullable NetworkSolution network) {

    static Holding of(
            ReserveProduct product,
            double[][] kw,
            double[][] upKw,
            double[][] downKw,
            double cost,
            @Nullable NetworkSolution network) {
        double[] heldKw = product.heldBy(direction -> Vectors.sum(direction.pick(upKw, downKw)));
        return new Holding(kw, upKw, downKw, heldKw, cost, network);
    }

    /** If a bid could have any size. */
    double continuousValue(ReserveProduct product) {
        return cost - product.revenue(heldKw);
    }

    double value(ReserveProduct product) {
        return cost - product.revenue(product.roundedDown(heldKw));
    }

    /** Scales each step's shares down to its bid, in place. */
    ReservePlan toPlan(ReserveProduct product) {
        double[] bidsKw = product.roundedDown(heldKw);
        return new ReservePlan(
                kw,
                upKw,
                downKw,
                fitted(upKw, Direction.UP, bidsKw, product),
                fitted(downKw, Direction.DOWN, bidsKw, product),
                cost,
                product.revenue(bidsKw),
                network);
    }

    /** Returns the bid of each step. */
    private static double[] fitted(double[][] shares, Direction direction, double[] bidsKw, ReserveProduct product) {
        double[] byStep = new double[product.steps()];
        for (int k = 0; k < bidsKw.length; k++) {
            ReserveProduct.Bid bid = product.bids().get(k);
            if (bid.directions().contains(direction)) {
                Arrays.fill(byStep, bid.from(), bid.to(), bidsKw[k]);
            }
        }
        double[] sum = Vectors.sum(shares);
        for (double[] own : shares) {
            Arrays.setAll(own, t -> sum[t] > byStep[t] ? own[t] * (byStep[t] / sum[t]) : own[t]);
        }
        return byStep;
    }
}
