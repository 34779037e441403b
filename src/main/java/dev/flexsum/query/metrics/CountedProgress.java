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

    /** Counts the final sweep, which is the only one for a linear cost, and records the solve. */
    public void solved(Objective objective, Solution.Found found) {
        double bound = found.dualBound().boundFor(objective);
        iterated(found.value(), Math.min(bound, found.value()));
        double scale = Math.max(Math.abs(found.value()), Math.abs(objective.value(new double[found.fleet().length])));
        metrics.solved(iterations, (found.value() - bound) / scale);
    }
}
