package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.interior.SiteSimplex;
import dev.flexsum.optimize.modes.ModeSearch;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.optimize.ties.TieBreaking;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Solves one outermost site at a linear price. Where any schedule will do, it first tries the {@link SiteSimplex}.
 *
 * @param sets the site and all that is behind it
 * @param problem whose objective is the price, and whose limits are all of sites
 */
record SiteSolver(List<FlexSet> sets, Problem problem, double[] price) {
    private static final double ROUNDING_KW = 1e-9;

    /** @param general takes over where the simplex method finds nothing, or a search over modes is wanted */
    Solution solve(SumSolver general) {
        IntFunction<double[]> known = problem.withinSites();
        if (known != null && problem.deadline().passed()) {
            return fallBack(known);
        }
        Optional<RelaxedSolution> vertex =
                problem.rule().equals(StoppingRule.ANY) ? SiteSimplex.solve(sets, problem, price) : Optional.empty();
        return vertex.map(this::delivered)
                .filter(Solution.Found.class::isInstance)
                .orElseGet(() -> general.solve(sets, price.length, problem));
    }

    /** Past the time limit a site takes the schedule that is known, with the bound that no price at its meters gives. */
    private Solution fallBack(IntFunction<double[]> known) {
        CouplingGroups meters = CouplingGroups.of(sets.size(), price.length, problem);
        double[][] schedule = IntStream.range(0, sets.size()).mapToObj(known).toArray(double[][]::new);
        double[][] sums = meters.sum(schedule);
        double[][] free = meters.zeros();
        free[meters.fleet()] = price;
        return meters.worstExcess(sums) > GridLimit.SLACK_KW
                ? new Solution.OverLimits(sums, false)
                : new Solution.Found(
                        known,
                        sums,
                        problem.value(sets, schedule, sums),
                        free,
                        new DualBound(free, meters.leastCost(sets, free), 0));
    }

    /** A vertex has its ties settled, and mostly can be delivered as it is. One that wastes energy has to be mended. */
    private Solution delivered(RelaxedSolution vertex) {
        double[][] schedule = new double[sets.size()][];
        double offKw = 0;
        for (int m = 0; m < schedule.length; m++) {
            schedule[m] = vertex.points()[m].clone();
            sets.get(m).makeDeliverable(schedule[m]);
            offKw += Vectors.largestMagnitude(Vectors.plus(schedule[m], -1, vertex.points()[m]));
        }
        double[][] sums = GridLimit.sumsOf(problem.limits(), schedule);
        for (int g = 0; g < problem.limits().size(); g++) {
            offKw += problem.limits().get(g).worstExcess(sums[g]);
        }
        if (offKw <= ROUNDING_KW) {
            return new Solution.Found(
                    m -> schedule[m], sums, problem.value(sets, schedule, sums), vertex.prices(), vertex.dualBound());
        }
        CouplingGroups meters = CouplingGroups.of(sets.size(), price.length, problem);
        Solution mended = new ModeSearch(sets, meters, problem, RelaxationMethod.INTERIOR_POINT, vertex, 1).run();
        return mended instanceof Solution.Found found
                ? TieBreaking.apply(sets, meters, problem, RelaxationMethod.INTERIOR_POINT, found)
                : mended;
    }
}
