package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.minkowski.ExactSum;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.UnionSolver;
import dev.flexsum.optimize.momentary.MomentaryLimits;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.optimize.secure.SecureSolver;
import dev.flexsum.query.context.FleetSets;
import dev.flexsum.query.context.InstantSets;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.site.SiteModels;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Solves a problem over a fleet's own set: one deliverable point per device, and a dual bound that holds for all of it. The
 * sites' limits follow the problem's own among the solution's sums.
 *
 * @param priced whether the sites' bills and the owners' costs count, as far as the query heeds them
 * @param momentary whether the problem's firm limits hold at each moment
 * @param network the feeder whose limits hold too, if any
 */
public record ExactMethod(
        QueryContext context,
        boolean priced,
        boolean momentary,
        @Nullable SecureNetwork network) {
    public Solution solve(Problem stated) {
        return solve(stated, Solver::solve);
    }

    /** With another solver, where neither a network nor the moments within a step call for their own. */
    public Solution solve(Problem stated, SumSolver plain) {
        return solve(stated, plain, UnaryOperator.identity());
    }

    /** On a horizon, over the convex part that {@code aggregate} takes of the devices that switch. Its bound holds only for that. */
    public Solution solveWithoutSwitching(Problem stated) {
        return solve(
                stated,
                Solver::solve,
                all -> Parallel.map(all.size(), context.sets().inNaturalModes(all)::get));
    }

    private Solution solve(Problem stated, SumSolver plain, UnaryOperator<List<FlexSet>> part) {
        FleetSets sets = context.sets();
        List<GridLimit> firm =
                stated.limits().stream().filter(GridLimit::isFirm).toList();
        SumSolver solver = network != null
                ? SecureSolver.on(network)
                : momentary && !firm.isEmpty() ? MomentaryLimits.of(extremes(context, firm)) : plain;
        Problem problem = context.withSites(stated, priced);
        if (context.parameters().instant()) {
            return solveInstant(sets.instant(), problem, solver);
        }
        List<FlexSet> all = network == null && Solver.isOnePass(stated.objective(), stated.limits())
                ? sets.onDemand()
                : sets.kept();
        return solver.solve(
                part.apply(priced ? all : all.stream().map(FlexSet::withoutCost).toList()),
                context.parameters().dimension(),
                problem);
    }

    /**
     * Where the set is not convex and the search leaves a gap, its two sides are solved too. The answer is then at least as good
     * as any point that {@code aggregate} offers.
     */
    private Solution solveInstant(InstantSets sets, Problem problem, SumSolver solver) {
        int dimension = context.parameters().dimension();
        Solution searched = solver.solve(sets.exact(priced), dimension, problem);
        if (sets.isConvex()
                || !(searched instanceof Solution.Found found)
                || problem.rule().met(found.value(), found.dualBound().boundFor(problem.objective()), found.fleet())) {
            return searched;
        }
        List<InnerSet> sides = sets.sides().stream()
                .<InnerSet>map(side -> new ExactSum(sets.costing(side, priced)))
                .toList();
        Solution inner = UnionSolver.solve(sides, dimension, side -> problem.reportingTo(Progress.IGNORED), solver)
                .solution();
        return inner instanceof Solution.Found other && other.value() < found.value()
                ? other.provedBy(found.dualBound())
                : found;
    }

    /** By device, for those under a limit. */
    public static List<List<StepExtremes>> extremes(QueryContext context, List<GridLimit> limits) {
        Horizon window = context.parameters().window();
        SiteModels sites = context.sets().sites();
        BitSet limited = new BitSet();
        limits.forEach(limit -> Arrays.stream(limit.members()).forEach(limited::set));
        return Parallel.map(context.devices().size(), i -> {
            Device device = context.devices().get(i);
            if (!limited.get(i) || !device.splitsSteps(window)) {
                return List.of();
            }
            context.deadline().checkOverdue();
            List<StepExtremes> steps = device.extremes(window).stream()
                    .map(step -> context.participants().held().get(i) ? step.at(sites.reference(i)[step.step()]) : step)
                    .toList();
            context.memory()
                    .reserve(steps.stream().mapToLong(StepExtremes::bytes).sum());
            return steps;
        });
    }
}
