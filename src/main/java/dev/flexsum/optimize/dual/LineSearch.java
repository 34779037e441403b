package dev.flexsum.optimize.dual;

import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;

/**
 * Shortens a step on the {@link DualFunction} that went too far: by Armijo backtracking, or by a nearly exact search
 * for the maximiser along the line. Every trial is a sweep, and the last one is the answer. Where rounding hides the
 * rise in the values, it is judged from the slopes.
 */
record LineSearch(DualFunction dual, DualFunction.Point from, double[][] direction) {
    private static final double ENOUGH_RISE = 1e-4;
    private static final double FLAT_ENOUGH = 0.3;
    private static final int MOST_TRIALS = 25;

    /** A point along the step, with the dual's slope there. */
    record Trial(double length, DualFunction.Point point, double slope) {

        /** How much higher it is than an earlier one; by the slopes, where rounding hides it in the values. */
        private double riseFrom(Trial earlier) {
            double span = length - earlier.length;
            boolean measurable = span * (earlier.slope - Math.min(0, slope)) > 100 * point.noise();
            return measurable ? point.value() - earlier.point.value() : span * (earlier.slope + slope) / 2;
        }

        /** A guess at the maximiser: as on a parabola or, where the tangents meet far from the middle, at a sharp kink. */
        private double maximiserBefore(Trial later) {
            double span = later.length - length;
            double fall = slope - Math.min(0, later.slope);
            double tangents = (later.riseFrom(this) / span - later.slope) / fall;
            double share = Math.abs(tangents - 0.5) < 0.15 ? slope / fall : tangents;
            return length + span * Vectors.clamp(share, 0.01, 0.99);
        }
    }

    Trial at(double length) {
        return trial(length, dual.at(BlockVectors.plus(from.scaledPrice(), length, direction)));
    }

    boolean startsUphill() {
        return trial(0, from).slope > 0;
    }

    /** A step that does not start uphill is only rounding, and passes. */
    boolean rises(Trial trial) {
        Trial start = trial(0, from);
        return start.slope <= 0
                || trial.slope >= 0
                || trial.riseFrom(start) >= ENOUGH_RISE * trial.length * start.slope;
    }

    /**
     * The same step with only those groups held back that overshot. Among hundreds of limits that is a few, and the
     * others' zones need not be swept again.
     */
    LineSearch shortenedWhereOvershot(Trial whole) {
        double[][] shortened = direction.clone();
        for (int g = 0; g < shortened.length; g++) {
            double before = Math.abs(Vectors.dot(from.residual()[g], direction[g]));
            double after = Vectors.dot(whole.point().residual()[g], direction[g]);
            if (after < -before) {
                shortened[g] = Vectors.scaled(Math.max(0.1, before / (before - after)), direction[g]);
            }
        }
        return new LineSearch(dual, from, shortened);
    }

    /** The first shorter step that rises. */
    Trial backtrack(Trial failed, Deadline deadline) {
        Trial start = trial(0, from);
        Trial trial = failed;
        for (int count = 0; count == 0 || (count < MOST_TRIALS && !rises(trial) && !deadline.passed()); count++) {
            double hoped = trial.length * start.slope;
            trial = at(trial.length * Vectors.clamp(hoped / (2 * (hoped - trial.riseFrom(start))), 0.1, 0.5));
        }
        return trial;
    }

    /** A step to near the maximiser. That lands inside a sharp kink, which the next Newton step then knows of. */
    Trial maximise(Trial failed, Deadline deadline) {
        Trial low = trial(0, from);
        Trial high = failed;
        Trial trial = failed;
        double flat = FLAT_ENOUGH * low.slope;
        for (int count = 0; count == 0 || (count < MOST_TRIALS && !deadline.passed()); count++) {
            trial = at(low.maximiserBefore(high));
            if (rises(trial) && Math.abs(trial.slope) <= flat) {
                break;
            }
            if (trial.slope > 0) {
                low = trial;
            } else {
                high = trial;
            }
        }
        return trial;
    }

    private Trial trial(double length, DualFunction.Point point) {
        return new Trial(length, point, BlockVectors.dot(point.residual(), direction));
    }
}
