package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.minkowski.ExactSum;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.UnionSolver;
import dev.flexsum.optimize.momentary.MomentaryLimits;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.context.FleetSets;
import dev.flexsum.query.context.InstantSets;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.site.SiteModels;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Solves a problem over a fleet's own set: one deliverable point per device, and a dual bound that holds for all of it. The
 * sites' limits follow the problem's own among the solution's sums.
 *
 * @param priced whether the sites' bills and the owners' costs count, as far as the query heeds them
 * @param momentary whether the problem's firm limits hold at each moment
 */
public record ExactMethod(QueryContext context, boolean priced, boolean momentary) {
    public Solution solve(Problem stated) {
        FleetSets sets = context.sets();
        List<GridLimit> firm =
                stated.limits().stream().filter(GridLimit::isFirm).toList();
        SumSolver solver = momentary && !firm.isEmpty() ? MomentaryLimits.of(extremes(firm)) : Solver::solve;
        Problem problem = stated.under(
                Stream.concat(stated.limits().stream(), sets.sites().limits(priced).stream())
                        .toList(),
                sets.withinSites());
        if (context.parameters().instant()) {
            return solveInstant(sets.instant(), problem, solver);
        }
        List<FlexSet> all = Solver.isOnePass(stated.objective(), stated.limits()) ? sets.onDemand() : sets.kept();
        return solver.solve(
                priced ? all : all.stream().map(FlexSet::withoutCost).toList(),
                context.parameters().dimension(),
                problem);
    }

    /**
     * Where the set is not convex, the dual bound comes from its convex hull. The points come from its two sides, or from
     * the pieces that the hull's optimum leans to.
     */
    private Solution solveInstant(InstantSets sets, Problem problem, SumSolver solver) {
        int dimension = context.parameters().dimension();
        Function<List<Polygon>, List<? extends FlexSet>> costed =
                polygons -> priced ? sets.withCosts(polygons) : polygons;
        Solution relaxed = solver.solve(costed.apply(sets.relaxations()), dimension, problem);
        if (sets.isConvex() || !(relaxed instanceof Solution.Found outer)) {
            return relaxed;
        }
        List<Polygon> mixed = Parallel.map(
                context.devices().size(), i -> sets.pieceAt(i, outer.points().apply(i)[0]));
        List<InnerSet> sides = Stream.concat(sets.sides().stream(), Stream.of(mixed))
                .map(costed)
                .<InnerSet>map(ExactSum::new)
                .toList();
        Solution inner = UnionSolver.solve(sides, dimension, side -> problem.reportingTo(Progress.IGNORED), solver)
                .solution();
        return inner instanceof Solution.Found found
                ? found.provedBy(outer.dualBound())
                : new Solution.OverLimits(inner.sums(), false);
    }

    /** By device, for those under a limit. */
    private List<List<StepExtremes>> extremes(List<GridLimit> limits) {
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
