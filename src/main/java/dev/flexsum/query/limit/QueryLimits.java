package dev.flexsum.query.limit;

import dev.flexsum.fault.Fault;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.work.Parallel;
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
    public List<Fault> momentaryExcess(QueryContext context, double[][] sums, IntFunction<double[]> shares) {
        return Parallel.map(bounds.size(), g -> {
                    GridLimit side = bounds.get(g);
                    return !forSolver.get(g).isFirm()
                            ? List.<Fault>of()
                            : new MomentaryExcess(
                                            context, stated.get(side.index()), side.members(), side.weights(), sums[g])
                                    .find(shares, sign -> BindingLimit.pointer(side, sign));
                })
                .stream()
                .flatMap(List::stream)
                .distinct()
                .toList();
    }
}
