package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.List;
import java.util.function.IntConsumer;

/** The fleet's sum under each kind of objective. */
final class ObjectiveColumns {
    private ObjectiveColumns() {}

    /**
     * @param range a box that the fleet's sum cannot leave
     * @param tieCost that of the sets, per kW
     */
    static SumColumns of(Objective objective, Box range, double tieCost) {
        if (objective instanceof Track track) {
            return new Miss(track.target(), range, tieCost);
        }
        if (objective instanceof Quadratic quadratic) {
            return new Curved(quadratic.linearTerm(), quadratic.curvedAxes(), range);
        }
        if (objective instanceof Peak peak) {
            return new Level(peak, range);
        }
        Box open = Box.open(range.dimension());
        return new MeterColumns(
                new GridLimit(0, new int[0], LimitWeights.ONES, open.lower(), open.upper(), (Cost) objective, false),
                range);
    }

    /** What turns the programme's duals into the objective's prices, given the fleet's. */
    static double priceFactor(Objective objective, double[] fleetDuals) {
        double length = Vectors.norm(fleetDuals);
        return objective instanceof Track track && length > 0
                ? track.priceScale(fleetDuals, 0) * Math.sqrt(track.steps()) / length
                : 1;
    }

    /**
     * The squared distance from a target has the same minimiser as its root. A small price on each kW of it outweighs the tie
     * costs, so that a target within reach is met exactly.
     */
    private record Miss(double[] target, Box range, double tieCost) implements SumColumns {
        private static final double OVER_TIE_COSTS = 20;

        /** At this share of the range the square's slope is that of the root, to which the tie costs are scaled. */
        private static final double USUAL_MISS = 1e-3;

        @Override
        public boolean hasRow(int axis) {
            return true;
        }

        @Override
        public void write(BlockBuilder block, IntConsumer sum, double penalty) {
            for (int t = 0; t < target.length; t++) {
                block.column(target[t], target[t], 0);
                sum.accept(t);
                double over = Math.max(0, range.upper()[t] - target[t]) + SumColumns.margin(range, t);
                double under = Math.min(0, range.lower()[t] - target[t]) - SumColumns.margin(range, t);
                for (double end : new double[] {under, over}) {
                    block.column(Math.min(0, end), Math.max(0, end), Math.signum(end) * OVER_TIE_COSTS * tieCost);
                    block.curve(1 / (target.length * USUAL_MISS * (range.longestSide() + 1)));
                    sum.accept(t);
                }
            }
        }
    }

    /** Each step is at the peak, less some headroom. One column for the peak would be dense, so each step has a copy that equals the next. */
    private record Level(Peak peak, Box range) implements SumColumns {
        @Override
        public boolean hasRow(int axis) {
            return peak.counts(axis);
        }

        @Override
        public void write(BlockBuilder block, IntConsumer sum, double penalty) {
            int sign = peak.sign();
            double[] baseKw = peak.baseKw();
            double[] least = sign > 0 ? range.lower() : range.upper();
            double margin = SumColumns.MARGIN * (range.longestSide() + 1);
            double lowest = peak.value(least) - margin;
            double highest = lowest + peak.reach(range) + 2 * margin;
            for (int t = peak.from(), row = -1; t < peak.to(); t++) {
                int next = t + 1 < peak.to() ? block.row(t + 1, baseKw[t + 1] - baseKw[t]) : -1;
                between(
                        block,
                        sign * lowest - baseKw[t],
                        sign * highest - baseKw[t],
                        (double) sign / (peak.to() - peak.from()));
                sum.accept(t);
                if (row >= 0) {
                    block.entry(row, -1);
                }
                if (next >= 0) {
                    block.entry(next, 1);
                }
                between(block, 0, least[t] + baseKw[t] - sign * (highest + margin), 0);
                sum.accept(t);
                row = next;
            }
        }

        private static void between(BlockBuilder block, double one, double other, double cost) {
            block.column(Math.min(one, other), Math.max(one, other), cost);
        }
    }

    /** A quadratic is separable along its eigenvectors, so each of those gets a column and a row. */
    private record Curved(double[] linear, List<Quadratic.Axis> axes, Box range) implements SumColumns {
        @Override
        public boolean hasRow(int axis) {
            return !axes.isEmpty();
        }

        @Override
        public double price(int axis) {
            return linear[axis];
        }

        @Override
        public void write(BlockBuilder block, IntConsumer sum, double penalty) {
            double longest = 2 * (Vectors.norm(range.lower()) + Vectors.norm(range.upper()) + linear.length);
            int[] rows = new int[axes.size()];
            for (int k = 0; k < rows.length; k++) {
                rows[k] = block.row(0, 0);
                block.column(-longest, longest, 0);
                block.curve(axes.get(k).curvature());
                block.entry(rows[k], -1);
            }
            for (int t = 0; rows.length > 0 && t < linear.length; t++) {
                double margin = SumColumns.margin(range, t);
                block.column(range.lower()[t] - margin, range.upper()[t] + margin, linear[t]);
                sum.accept(t);
                for (int k = 0; k < rows.length; k++) {
                    block.entry(rows[k], axes.get(k).direction()[t]);
                }
            }
        }
    }
}
