package dev.flexsum.testing;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;

/** Problems for the solver that have all the time and memory they need. */
public final class Problems {
    private Problems() {}

    public static Problem of(Objective objective, List<GridLimit> limits, StoppingRule rule) {
        return new Problem(objective, limits, rule, Deadline.never(), Memory.UNLIMITED, Progress.IGNORED);
    }

    /** The optimum without limits, to within a share of its value. */
    public static Solution.Found optimum(List<? extends FlexSet> sets, Objective objective, double tolerance) {
        StoppingRule rule = StoppingRule.within(tolerance, 0, () -> Double.POSITIVE_INFINITY);
        return (Solution.Found) Solver.solve(sets, sets.get(0).dimension(), of(objective, List.of(), rule));
    }
}
