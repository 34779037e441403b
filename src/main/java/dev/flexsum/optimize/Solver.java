package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.modes.ModeSearch;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.optimize.ties.TieBreaking;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * The exact optimum of any {@link Problem} over a Minkowski sum of sets.
 *
 * <p>A <em>participant</em> is an outermost site with all that is behind it, or a lone set. A linear objective separates by
 * participant, so the {@link SeparableSolver} solves it unless their cheapest points break a limit of the query. Anything
 * else goes to a {@link RelaxationMethod}. Where sets or bills are not convex, the {@link ModeSearch} goes on
 * from its answer, and {@link TieBreaking} comes last.
 *
 * <p>The answer is always deliverable and the bound always true. The gap between them can stay open where the sets or the
 * bills are not convex, or when time runs out.
 */
public final class Solver {

    /** Iterates keep the limits only at the end, so this share of the time is held back to mend one that is cut short. */
    private static final double TIME_TO_KEEP_LIMITS = 0.3;

    /** How many points per set the proximal method holds at once. The caller reserves them for the sets outside sites. */
    public static final int TABLES = 4;

    /** The share of the usual work that a search over modes may do for each problem of a series. */
    private static final double EFFORT_IN_SERIES = 0.5;

    private final List<? extends FlexSet> sets;
    private final Problem problem;
    private final CouplingGroups groups;

    private Solver(List<? extends FlexSet> sets, int dimension, Problem problem) {
        this.sets = sets;
        this.problem = problem;
        this.groups = CouplingGroups.of(sets.size(), dimension, problem);
    }

    /** Whether a solve reads each set once and keeps none, so that the list may make them on demand. */
    public static boolean isOnePass(Objective objective, List<?> limits) {
        return limits.isEmpty() && objective.linearPrice().isPresent();
    }

    public static Solution solve(List<? extends FlexSet> sets, int dimension, Problem problem) {
        if (problem.objective() instanceof Cost tariff && !tariff.isConvex()) {
            return InvertedTariff.solve(sets, dimension, problem, jointly(1));
        }
        return run(
                sets,
                dimension,
                problem,
                solver -> problem.objective()
                        .linearPrice()
                        .flatMap(price -> new SeparableSolver(
                                        sets,
                                        solver.groups,
                                        solver.problem,
                                        Arrays.copyOf(price, dimension),
                                        Solver::jointly)
                                .solve())
                        .orElseGet(() -> solver.iterate(1)));
    }

    /**
     * The solver that does not first try each participant alone.
     *
     * @param effort the share of the usual work that a search over modes may do
     */
    public static SumSolver jointly(double effort) {
        return (sets, dimension, problem) -> run(sets, dimension, problem, solver -> solver.iterate(effort));
    }

    /**
     * The solver for one of a series of problems that differ a little. It starts from another's solution, and leaves ties near that.
     *
     * @param prices a guess at the optimal ones, if there is one
     */
    public static SumSolver startingFrom(IntFunction<double[]> points, double @Nullable [][] prices) {
        return InvertedTariff.around((sets, dimension, problem) -> run(
                sets,
                dimension,
                problem,
                solver -> solver.iterate(
                        EFFORT_IN_SERIES,
                        () -> Parallel.map(sets.size(), i -> points.apply(i).clone())
                                .toArray(double[][]::new),
                        prices != null && prices.length == problem.limits().size() + 1 ? prices : null,
                        false)));
    }

    private static Solution run(
            List<? extends FlexSet> sets, int dimension, Problem problem, Function<Solver, Solution> work) {
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            Solver solver = new Solver(sets, dimension, problem.using(memory));
            memory.reserve(solver.groups.bytesOfSweep());
            return work.apply(solver);
        }
    }

    private Solution iterate(double effort) {
        return iterate(effort, this::natural, null, true);
    }

    private Solution iterate(
            double effort, Supplier<double[][]> start, double @Nullable [][] prices, boolean breaksTies) {
        List<FlexSet> relaxations = sets.stream().map(FlexSet::relaxation).toList();
        RelaxationMethod method = RelaxationMethod.of(sets, problem);
        if (method == RelaxationMethod.PROXIMAL_POINT) {
            long atSites = groups.limits().stream()
                    .filter(GridLimit::ofSite)
                    .flatMapToInt(limit -> Arrays.stream(limit.members()))
                    .distinct()
                    .count();
            problem.memory()
                    .reserve(groups.bytesOfNewtonStep() + atSites * TABLES * Memory.bytesOfArray(groups.dimension()));
        }
        Problem first = groups.fleet() == 0 || method == RelaxationMethod.INTERIOR_POINT
                ? problem
                : problem.until(problem.deadline().leaving(TIME_TO_KEEP_LIMITS));
        RelaxedSolution relaxed = method.solve(relaxations, groups, first, start, prices);
        if (!relaxed.unreachable()) {
            Solution solution = new ModeSearch(sets, groups, problem, method, relaxed, effort).run();
            if (solution instanceof Solution.Found found) {
                return breaksTies ? TieBreaking.apply(sets, groups, problem, method, found) : found;
            }
            if (relaxed.found() || problem.deadline().passed()) {
                return solution;
            }
        }
        RelaxedSolution closest = method.closestToLimits(relaxations, groups, problem, this::natural);
        boolean proved = relaxed.unreachable()
                || groups.provesUnreachable(relaxations, closest.dualBound().prices());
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
