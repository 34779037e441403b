package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;

/**
 * Solves for an objective that pays more for export than it asks for import. An objective must be convex, so all but its
 * linear part becomes the bill of a meter on the whole fleet, whose modes are then searched like a site's.
 */
public final class InvertedTariff {
    private InvertedTariff() {}

    /** A solver that takes such an objective too. */
    public static SumSolver around(SumSolver solver) {
        return (sets, dimension, problem) -> problem.objective() instanceof Cost tariff && !tariff.isConvex()
                ? solve(sets, dimension, problem, solver)
                : solver.solve(sets, dimension, problem);
    }

    /** The same problem with a convex objective, and with the meter as its last limit if it needs one. */
    public static Problem asMeter(List<? extends FlexSet> sets, Problem problem) {
        if (!(problem.objective() instanceof Cost tariff) || tariff.isConvex()) {
            return problem;
        }
        GridLimit meter = GridLimit.meterOf(sets, tariff.withoutLinearPart());
        return problem.minimising(tariff.linearPart())
                .under(
                        Stream.concat(problem.limits().stream(), Stream.of(meter))
                                .toList(),
                        problem.withinSites());
    }

    static Solution solve(List<? extends FlexSet> sets, int dimension, Problem problem, SumSolver solver) {
        Solution solution = solver.solve(sets, dimension, asMeter(sets, problem));
        double[][] sums = Arrays.copyOf(solution.sums(), problem.limits().size() + 1);
        if (!(solution instanceof Solution.Found found)) {
            return new Solution.OverLimits(sums, ((Solution.OverLimits) solution).proved(), solution.network());
        }
        // The meter's part of the bound holds only for the range of these sets.
        DualBound bound = new DualBound(
                merged(found.dualBound().prices()),
                0,
                Double.NEGATIVE_INFINITY,
                found.dualBound().bound());
        return new Solution.Found(found.points(), sums, found.value(), merged(found.prices()), bound, found.network());
    }

    /** The meter's price and the fleet's as one. */
    private static double[][] merged(double[][] prices) {
        double[][] merged = Arrays.copyOf(prices, prices.length - 1);
        merged[merged.length - 1] = Vectors.plus(prices[prices.length - 2], 1, prices[prices.length - 1]);
        return merged;
    }
}
