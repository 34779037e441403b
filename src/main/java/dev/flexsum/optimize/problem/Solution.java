package dev.flexsum.optimize.problem;

import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** How a solve ended. */
public sealed interface Solution {

    double[][] sums();

    @Nullable
    NetworkSolution network();

    /**
     * A deliverable schedule that keeps the limits.
     *
     * @param points each set's point, by its index
     * @param sums per axis: the sum under each limit, and last the fleet's
     * @param prices in the same shape: what one more kW is worth to the objective
     */
    record Found(
            IntFunction<double[]> points,
            double[][] sums,
            double value,
            double[][] prices,
            DualBound dualBound,
            @Nullable NetworkSolution network)
            implements Solution {
        /** Without a network. */
        public Found(
                IntFunction<double[]> points, double[][] sums, double value, double[][] prices, DualBound dualBound) {
            this(points, sums, value, prices, dualBound, null);
        }

        public double[] fleet() {
            return sums[sums.length - 1];
        }

        /** Whether its gap is closed. */
        public boolean meets(StoppingRule rule) {
            return rule.met(value, dualBound.bound(), fleet());
        }

        public Found provedBy(DualBound other) {
            return new Found(points, sums, value, prices, other, network);
        }
    }

    /**
     * No schedule that keeps the limits.
     *
     * @param sums those of the schedule that came closest, by least squares
     * @param proved whether there is none
     */
    record OverLimits(
            double[][] sums, boolean proved, @Nullable NetworkSolution network) implements Solution {
        /** Without a network. */
        public OverLimits(double[][] sums, boolean proved) {
            this(sums, proved, null);
        }
    }
}
