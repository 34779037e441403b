package dev.flexsum.optimize.relaxation;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.dual.ProximalPointSolver;
import dev.flexsum.optimize.interior.InteriorPointSolver;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A way to solve a problem's convex relaxation. Bounds, limits, the search over modes and ties are the same for both. */
public enum RelaxationMethod {
    /** Its work and memory per set are the least, but it takes no costs, and each limit is a dense block. */
    PROXIMAL_POINT {
        @Override
        public RelaxedSolution solve(
                List<? extends FlexSet> sets,
                CouplingGroups groups,
                Problem problem,
                Supplier<double[][]> start,
                double @Nullable [][] prices) {
            return new ProximalPointSolver(sets, groups, problem, start.get(), prices, false).solve();
        }

        @Override
        public RelaxedSolution closestToLimits(
                List<? extends FlexSet> sets, CouplingGroups groups, Problem problem, Supplier<double[][]> start) {
            return ProximalPointSolver.closestToLimits(sets, groups, problem, start.get());
        }
    },

    /** It takes any costs, and a site's limits are part of a banded block. It has no use for a start. */
    INTERIOR_POINT {
        @Override
        public RelaxedSolution solve(
                List<? extends FlexSet> sets,
                CouplingGroups groups,
                Problem problem,
                Supplier<double[][]> start,
                double @Nullable [][] prices) {
            return new InteriorPointSolver(sets, groups, problem).solve();
        }

        @Override
        public RelaxedSolution closestToLimits(
                List<? extends FlexSet> sets, CouplingGroups groups, Problem problem, Supplier<double[][]> start) {
            return InteriorPointSolver.closestToLimits(sets, groups, problem);
        }
    };

    /** A site's dense block costs about as much as the banded blocks of this many sets. */
    private static final int SETS_PER_SITE = 100;

    public static RelaxationMethod of(List<? extends FlexSet> sets, Problem problem) {
        List<GridLimit> limits = problem.limits();
        boolean priced = limits.stream().anyMatch(limit -> limit.bill() != null)
                || sets.stream().anyMatch(FlexSet::isPriced);
        long sites = limits.stream().filter(GridLimit::ofSite).count();
        boolean searched =
                InteriorPointSolver.isBanded(sets, problem) && sets.stream().anyMatch(FlexSet::switches);
        return priced || searched || problem.linearisation() != null || SETS_PER_SITE * sites > sets.size()
                ? INTERIOR_POINT
                : PROXIMAL_POINT;
    }

    /**
     * Solves the relaxation, as far as the problem's rule and deadline ask.
     *
     * @param start gives a table of points in the sets, for the method to keep
     * @param prices a guess at the optimal prices, if there is one
     */
    public abstract RelaxedSolution solve(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            Supplier<double[][]> start,
            double @Nullable [][] prices);

    /** The points that break the limits least, by least squares. */
    public abstract RelaxedSolution closestToLimits(
            List<? extends FlexSet> sets, CouplingGroups groups, Problem problem, Supplier<double[][]> start);
}
