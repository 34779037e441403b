package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import java.util.List;

/** A way to solve a problem over a Minkowski sum: the {@link Solver}, or one around it that adds limits within a step or a network. */
@FunctionalInterface
public interface SumSolver {
    Solution solve(List<? extends FlexSet> sets, int dimension, Problem problem);
}
