package dev.flexsum.query.limit;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.site.SiteLimits;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * A query's own limits, over its devices.
 *
 * @param bounds as they are stated; a limit may have one for each side
 * @param forSolver the same, with those that have a price as bills
 */
public record QueryLimits(List<Limit> stated, List<GridLimit> bounds, List<GridLimit> forSolver) {
    private static final double WORTH_REPORTING_KW = 1e-6;

    public static QueryLimits of(QueryContext context, List<Limit> stated) {
        List<GridLimit> bounds = LimitMembers.resolve(context, stated);
        List<GridLimit> forSolver = bounds.stream()
                .map(side -> stated.get(side.index())
                        .forSolver(
                                side,
                                context.parameters().window(),
                                context.sets().relaxations()))
                .toList();
        return new QueryLimits(stated, bounds, forSolver);
    }

    /** When a solve under them may stop. */
    public StoppingRule rule(QueryContext context, Objective objective, double tolerance) {
        double ofPenalties =
                forSolver.stream().mapToDouble(GridLimit::reachOfBill).sum();
        return StoppingRule.within(
                tolerance,
                objective.value(new double[context.parameters().dimension()]),
                () -> objective.reach(context.sets().powerRange())
                        + context.sets().costReach()
                        + ofPenalties);
    }

    /** Those for the solver, and where they must hold at each moment, linear ones that see to that as a site's do. */
    public List<GridLimit> linear(QueryContext context) {
        if (!context.parameters().limitsHoldAlways() || forSolver.isEmpty()) {
            return forSolver;
        }
        Horizon window = context.parameters().window();
        List<List<StepExtremes>> extremes = ExactMethod.extremes(context, forSolver);
        List<GridLimit> lines = new ArrayList<>(forSolver);
        forSolver.stream()
                .filter(GridLimit::isFirm)
                .forEach(limit -> lines.addAll(SiteLimits.atEachMoment(limit, extremes, context.devices(), window)));
        return lines;
    }

    /** The sum under each of them. */
    public double[][] sumsOf(IntFunction<double[]> points) {
        return bounds.stream().map(limit -> limit.sumOf(points)).toArray(double[][]::new);
    }

    /** What passing those with a price costs, given the sum under each. */
    public double penalty(double[][] sums) {
        return IntStream.range(0, forSolver.size())
                .mapToDouble(g -> forSolver.get(g).billFor(sums[g]))
                .sum();
    }

    /** Warns of each limit with a price that these sums pass. */
    public void warnIfExceeded(QueryContext context, double[][] sums) {
        for (int g = 0; g < bounds.size(); g++) {
            for (int sign : forSolver.get(g).isFirm() ? new int[0] : new int[] {1, -1}) {
                LimitViolations.breach(
                                bounds.get(g),
                                sign,
                                sums[g],
                                context.parameters().window(),
                                WORTH_REPORTING_KW,
                                "at its penalty, the schedule")
                        .ifPresent(breach -> context.warnings()
                                .addOfLimit(
                                        null, "limit-exceeded", breach.fault().describe()));
            }
        }
    }

    /** Where a schedule with these sums passes a firm limit for part of a step. */
    public List<Fault> momentaryExcess(QueryContext context, double[][] sums, IntFunction<double[]> points) {
        return Parallel.map(bounds.size(), g -> {
                    GridLimit side = bounds.get(g);
                    return !forSolver.get(g).isFirm()
                            ? List.<Fault>of()
                            : new MomentaryExcess(
                                            context, stated.get(side.index()), side.members(), side.weights(), sums[g])
                                    .find(points, sign -> BindingLimit.pointer(side, sign));
                })
                .stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
    }
}
