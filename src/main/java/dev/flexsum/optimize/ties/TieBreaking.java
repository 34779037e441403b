package dev.flexsum.optimize.ties;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.LimitTree;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Picks, among the schedules that are as good as a solved one, the one nearest to the natural schedule.
 *
 * <p>A small problem is solved again along a {@link RegularisationPath}, which finds the moves that take several devices
 * at once. That costs several solves, so a large one goes without, and the interior-point method has had its tie costs
 * all along. Every problem then gets {@link BestResponses}, which leave no single device with a free move.
 */
public final class TieBreaking {
    /** For one Newton step: about 400 batteries over 96 steps. The unit is one step of one store's nearest point. */
    private static final double MOST_WORK = 5e4;

    /** Under limits devices compete for slack, so ties are worth ten times as much. */
    private static final double MOST_WORK_UNDER_LIMITS = 5e5;

    private static final double MOST_WORK_IN_ALL = 1e8;

    /** The share of the time limit that is held back for the best responses. */
    private static final double TIME_TO_RESPOND = 0.3;

    /** A held copy of each set, and points beyond the solver's own. */
    private static final long ARRAYS_PER_SET = 6;

    private TieBreaking() {}

    public static Solution.Found apply(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            RelaxationMethod method,
            Solution.Found solved) {
        double[][] start =
                IntStream.range(0, sets.size()).mapToObj(solved.points()).toArray(double[][]::new);
        double[][] points = method == RelaxationMethod.INTERIOR_POINT
                ? start
                : regularised(
                                Parallel.map(sets.size(), i -> sets.get(i).switchedAs(() -> start[i])),
                                groups,
                                problem,
                                solved,
                                start)
                        .orElse(start);
        BestResponses.settle(sets, groups, problem.objective(), points, solved.prices());
        double[][] sums = groups.sum(points);
        return new Solution.Found(
                i -> points[i], sums, problem.value(sets, points, sums), solved.prices(), solved.dualBound());
    }

    private static Optional<double[][]> regularised(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            Solution.Found solved,
            double[][] start) {
        double work = workOfNewtonStep(sets, groups, problem, solved);
        if (sets.size() == 1 || work > (groups.fleet() > 0 ? MOST_WORK_UNDER_LIMITS : MOST_WORK)) {
            return Optional.empty();
        }
        Problem sooner = problem.until(problem.deadline().leaving(TIME_TO_RESPOND));
        long mostSteps = (long) (MOST_WORK_IN_ALL / work);
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            memory.reserve(ARRAYS_PER_SET * sets.size() * Memory.bytesOfArray(groups.dimension()));
            return new RegularisationPath(sets, groups, sooner, solved, mostSteps).follow(start);
        } catch (Refusal outOfRoom) {
            // A schedule in hand beats a refusal.
            return Optional.empty();
        }
    }

    /** The sweep, a Jacobian for each batch, a factorisation for each group that has prices to find, and deep nesting. */
    private static double workOfNewtonStep(
            List<? extends FlexSet> sets, CouplingGroups groups, Problem problem, Solution.Found solved) {
        double steps = groups.dimension();
        double work = groups.batches().size() * steps * steps / 25;
        for (FlexSet set : sets) {
            if (set instanceof StorageSet store) {
                work += Math.max(steps / 8, store.to() - store.from());
            } else {
                work += set instanceof Polytope ? steps * steps * steps / 10 : 10 + steps / 4;
            }
        }
        for (int g = 0; g < groups.fleet(); g++) {
            work += workOfFactoring(groups.limit(g).axesTouched(solved.sums()[g]));
            work += groups.limitTree().parents()[g] == LimitTree.NONE ? 0 : 3 * steps * steps;
        }
        return work + (problem.objective().linearPrice().isPresent() ? 0 : workOfFactoring(steps));
    }

    private static double workOfFactoring(double unknowns) {
        return unknowns * unknowns * unknowns / 500;
    }
}
