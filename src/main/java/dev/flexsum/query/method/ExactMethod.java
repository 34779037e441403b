package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.minkowski.ExactSum;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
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
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Solves a problem over a fleet's own set: one deliverable point per device, and a dual bound that holds for all of it.
 */
public final class ExactMethod {
    private ExactMethod() {}

    /**
     * Where an instant's set is not convex, the dual bound comes from its convex hull. The points come from its two sides,
     * or from the pieces that the hull's optimum leans to.
     */
    public static Solution solve(QueryContext context, Problem problem) {
        SumSolver solver =
                context.parameters().limitsHoldAlways() && !problem.limits().isEmpty()
                        ? MomentaryLimits.of(extremes(context, problem.limits()))
                        : Solver::solve;
        int dimension = context.parameters().dimension();
        if (!context.parameters().instant()) {
            boolean onePass = Solver.isOnePass(problem.objective(), problem.limits());
            return solver.solve(
                    onePass ? context.sets().onDemand() : context.sets().kept(), dimension, problem);
        }
        Solution relaxed = solver.solve(context.sets().relaxations(), dimension, problem);
        if (context.sets().isConvex() || !(relaxed instanceof Solution.Found outer)) {
            return relaxed;
        }
        PqRegionCache.Regions regions = context.sets().regions();
        List<Polygon> mixed = Parallel.map(
                context.devices().size(),
                i -> (outer.points().apply(i)[0] < 0 ? regions.discharging() : regions.charging())[i]);
        List<InnerSet> sides = Stream.concat(context.sets().sides().stream(), Stream.of(mixed))
                .<InnerSet>map(ExactSum::new)
                .toList();
        Solution inner = UnionSolver.solve(sides, dimension, side -> problem.reportingTo(Progress.IGNORED), solver)
                .solution();
        return inner instanceof Solution.Found found
                ? found.provedBy(outer.dualBound())
                : new Solution.OverLimits(inner.sums(), false);
    }

    /** By device, for those under a limit. */
    private static List<List<StepExtremes>> extremes(QueryContext context, List<GridLimit> limits) {
        Horizon window = context.parameters().window();
        BitSet limited = new BitSet();
        limits.forEach(limit -> Arrays.stream(limit.members()).forEach(limited::set));
        return Parallel.map(context.devices().size(), i -> {
            Device device = context.devices().get(i);
            if (!limited.get(i) || !device.splitsSteps(window)) {
                return List.of();
            }
            context.deadline().checkOverdue();
            List<StepExtremes> steps = IntStream.range(0, window.steps())
                    .boxed()
                    .flatMap(t -> device.subSteps(window, t).map(parts -> parts.extremes(t)).stream())
                    .toList();
            context.memory()
                    .reserve(steps.stream().mapToLong(StepExtremes::bytes).sum());
            return steps;
        });
    }
}
