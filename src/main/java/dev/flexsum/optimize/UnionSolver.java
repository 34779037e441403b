package dev.flexsum.optimize;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * The paper's (P1): the best point of a union is the best of its parts' best points. Parts are solved a few at a time,
 * in parallel, and the prices that prove one part's bound often rule out others unsolved.
 */
public final class UnionSolver {
    private static final int AT_A_TIME = 4;

    /**
     * The best part's solution.
     *
     * @param bound a proved lower bound over the whole union
     */
    public record Result(InnerSet part, Solution solution, double bound) {}

    private UnionSolver() {}

    public static Result solve(
            List<InnerSet> union, int dimension, Function<InnerSet, Problem> problemFor, SumSolver solver) {
        Problem shared = problemFor.apply(union.get(0));
        double[] bounds = new double[union.size()];
        Arrays.fill(bounds, shared.objective().lowest());
        List<Integer> open =
                new ArrayList<>(IntStream.range(0, union.size()).boxed().toList());
        Result best = null;
        boolean allUnreachable = true;
        do {
            List<Integer> wave = open.subList(0, Math.min(AT_A_TIME, open.size()));
            List<Solution> solutions = Parallel.map(wave.size(), k -> {
                InnerSet part = union.get(wave.get(k));
                return solver.solve(part.summands(), dimension, problemFor.apply(part));
            });
            for (int k = 0; k < solutions.size(); k++) {
                Solution solution = solutions.get(k);
                boolean unreachable = solution instanceof Solution.OverLimits over && over.proved();
                allUnreachable &= unreachable;
                if (solution instanceof Solution.Found found) {
                    bounds[wave.get(k)] =
                            Math.max(bounds[wave.get(k)], found.dualBound().bound());
                } else if (unreachable) {
                    bounds[wave.get(k)] = Double.POSITIVE_INFINITY;
                }
                if (best == null || valueOf(solution) < valueOf(best.solution())) {
                    best = new Result(union.get(wave.get(k)), solution, 0);
                }
            }
            wave.clear();
            if (Objects.requireNonNull(best).solution() instanceof Solution.Found found) {
                Parallel.forEach(open.size(), k -> {
                    InnerSet part = union.get(open.get(k));
                    double bound = boundOver(
                            found.dualBound(),
                            part.summands(),
                            problemFor.apply(part).limits());
                    bounds[open.get(k)] = Math.max(bounds[open.get(k)], bound);
                });
                open.removeIf(i -> shared.rule().met(found.value(), bounds[i], found.fleet()));
                open.sort(Comparator.comparingDouble(i -> bounds[i]));
            }
        } while (!open.isEmpty() && !shared.deadline().passed());
        Solution solution = best.solution() instanceof Solution.OverLimits over
                ? new Solution.OverLimits(over.sums(), allUnreachable && open.isEmpty(), over.network())
                : best.solution();
        return new Result(best.part(), solution, Arrays.stream(bounds).min().orElseThrow());
    }

    /** What the same prices prove of other sets, under limits with the same bounds. */
    private static double boundOver(DualBound known, List<? extends FlexSet> sets, List<GridLimit> limits) {
        CouplingGroups groups =
                new CouplingGroups(sets.size(), known.fleetPrice().length, limits, Deadline.never(), Memory.UNLIMITED);
        return groups.leastCost(sets, known.prices()) + known.constant();
    }

    private static double valueOf(Solution solution) {
        return solution instanceof Solution.Found found ? found.value() : Double.POSITIVE_INFINITY;
    }
}
