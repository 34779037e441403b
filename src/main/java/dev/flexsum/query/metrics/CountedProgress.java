package dev.flexsum.query.metrics;

import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;

/** Passes a solve's iterations on, and counts them for the metrics. */
public final class CountedProgress implements Progress {
    private final Progress next;
    private final QueryMetrics metrics;
    private int iterations;

    public CountedProgress(Progress next, QueryMetrics metrics) {
        this.next = next;
        this.metrics = metrics;
    }

    @Override
    public void iterated(double value, double bound) {
        iterations++;
        next.iterated(value, bound);
    }

    /** For a solve whose values and bounds are not those of the query. */
    public Progress withoutValues() {
        return (value, bound) -> iterated(Double.POSITIVE_INFINITY, Double.NEGATIVE_INFINITY);
    }

    /** Counts the final sweep, which is the only one for a linear cost, and records the solve. */
    public void solved(Objective objective, Solution.Found found) {
        solved(found.value(), found.dualBound().boundFor(objective), objective.value(new double[found.fleet().length]));
    }

    /** The same, with the gap as a share of the value or of another, whichever is larger. */
    public void solved(double value, double bound, double otherValue) {
        iterated(value, Math.min(bound, value));
        metrics.solved(iterations, (value - bound) / Math.max(Math.abs(value), Math.abs(otherValue)));
    }
}
