package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.dual.ProximalPointSolver;
import dev.flexsum.optimize.modes.ChargeModeSearch;
import dev.flexsum.optimize.modes.ChargeModes;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.ties.TieBreaking;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;

/**
 * The exact optimum of any {@link Objective} over a Minkowski sum of sets, under grid limits.
 *
 * <p>A linear cost separates by set, so one sweep of cheapest points solves it unless they break a limit. Anything else
 * goes to the {@link ProximalPointSolver}, which solves the convex relaxation. Where losses keep its answer from being
 * delivered, the {@link ChargeModeSearch} mends it, and {@link TieBreaking} comes last.
 *
 * <p>The answer is always deliverable and the bound always true. The gap between them can stay open where the sets are
 * not convex, or when time runs out.
 */
public final class Solver {
    /** Iterates keep the limits only at the end, so this share of the time is held back to mend one that is cut short. */
    private static final double TIME_TO_KEEP_LIMITS = 0.3;

    private final List<? extends FlexSet> sets;
    private final Problem problem;
    private final CouplingGroups groups;

    private Solver(List<? extends FlexSet> sets, int dimension, Problem problem) {
        this.sets = sets;
        this.problem = problem;
        this.groups =
                new CouplingGroups(sets.size(), dimension, problem.limits(), problem.deadline(), problem.memory());
    }

    /** Whether a solve reads each set once and keeps none, so that the list may make them on demand. */
    public static boolean isOnePass(Objective objective, List<?> limits) {
        return limits.isEmpty() && objective.linearPrice().isPresent();
    }

    public static Solution solve(List<? extends FlexSet> sets, int dimension, Problem problem) {
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            Solver solver = new Solver(sets, dimension, problem.using(memory));
            memory.reserve(solver.groups.bytesOfSweep());
            return problem.objective()
                    .linearPrice()
                    .flatMap(price -> solver.cheapest(Arrays.copyOf(price, dimension)))
                    .orElseGet(solver::iterate);
        }
    }

    /** Each set's cheapest point, if together they keep the limits. The points are found again when asked for. */
    private Optional<Solution> cheapest(double[] price) {
        double[][] prices = groups.zeros();
        prices[groups.fleet()] = price;
        double[] bounds = new double[sets.size()];
        boolean[] pastDeadline = new boolean[sets.size()];
        double[][] sums = groups.sum(prices, (i, own, scratch) -> {
            pastDeadline[i] = problem.deadline().passed();
            bounds[i] = ChargeModes.cheapest(sets.get(i), price, pastDeadline[i], scratch);
            return scratch;
        });
        if (groups.worstExcess(sums) > GridLimit.SLACK_KW) {
            return Optional.empty();
        }
        IntFunction<double[]> points = i -> {
            double[] point = new double[price.length];
            ChargeModes.cheapest(sets.get(i), price, pastDeadline[i], point);
            return point;
        };
        DualBound dualBound = new DualBound(
                prices, Arrays.stream(bounds).sum(), problem.objective().value(new double[price.length]));
        return Optional.of(
                new Solution.Found(points, sums, problem.objective().value(sums[groups.fleet()]), prices, dualBound));
    }

    private Solution iterate() {
        problem.memory().reserve(groups.bytesOfNewtonStep());
        Problem first =
                groups.fleet() == 0 ? problem : problem.until(problem.deadline().leaving(TIME_TO_KEEP_LIMITS));
        ProximalPointSolver.Outcome relaxed =
                new ProximalPointSolver(sets, groups, first, natural(), null, false).solve();
        if (!relaxed.unreachable()) {
            Solution solution = new ChargeModeSearch(sets, groups, problem, relaxed).run();
            if (solution instanceof Solution.Found found) {
                return TieBreaking.apply(sets, groups, problem, found);
            }
            if (relaxed.found() || problem.deadline().passed()) {
                return solution;
            }
        }
        ProximalPointSolver.Outcome closest = ProximalPointSolver.closestToLimits(sets, groups, problem, natural());
        boolean proved = relaxed.unreachable()
                || groups.provesUnreachable(sets, closest.dualBound().prices());
        return new Solution.OverLimits(groups.sum(closest.points()), proved);
    }

    private double[][] natural() {
        return Parallel.map(sets.size(), i -> {
                    groups.watchClock(i);
                    return sets.get(i).natural();
                })
                .toArray(double[][]::new);
    }
}
