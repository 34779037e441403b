package dev.flexsum.query;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.query.answer.Baseline;
import dev.flexsum.query.context.OwnersCosts;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.limit.QueryLimits;
import dev.flexsum.query.network.OptionalNetwork;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/** Values and checks the schedule in which each device does what it would unasked, whatever the limits around it. */
final class NaturalSchedule {
    private NaturalSchedule() {}

    static Baseline judge(QueryContext context, Objective objective, QueryLimits limits, OptionalNetwork network) {
        List<? extends FlexSet> sets = context.parameters().instant()
                ? context.sets().instant().exact(false)
                : context.sets().onDemand();
        try (MemoryLease memory = new MemoryLease(context.memory())) {
            memory.reserve(
                    sets.size() * Memory.bytesOfArray(context.parameters().dimension()));
            double[][] table = Parallel.map(sets.size(), i -> {
                        context.deadline().checkOverdue();
                        return sets.get(i).natural();
                    })
                    .toArray(double[][]::new);
            IntFunction<double[]> points = i -> table[i];
            double[] fleet = Vectors.sum(table);
            double[][] sums = limits.sumsOf(points);
            double value = objective.value(fleet)
                    + (objective instanceof Cost
                            ? OwnersCosts.of(context, points).total() + limits.penalty(sums)
                            : 0);
            boolean keepsLimits = Stream.concat(limits.bounds().stream(), context.sets().sites().limits(false).stream())
                            .allMatch(limit -> limit.worstExcess(limit.sumOf(points)) <= GridLimit.SLACK_KW)
                    && (!context.parameters().limitsHoldAlways()
                            || limits.momentaryExcess(context, sums, points).isEmpty())
                    && network.keepsLimits(points);
            return new Baseline(context.parameters().kw(fleet), value, keepsLimits);
        }
    }
}
