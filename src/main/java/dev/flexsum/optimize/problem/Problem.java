package dev.flexsum.optimize.problem;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What to minimise, under which limits, and when to stop. The value is the objective, plus the limits' bills, plus the
 * sets' own costs. The sets to choose from are given apart.
 *
 * @param withinSites by set behind a site, a point such that the sites' limits all hold, to fall back on
 */
public record Problem(
        Objective objective,
        List<GridLimit> limits,
        @Nullable IntFunction<double[]> withinSites,
        StoppingRule rule,
        Deadline deadline,
        Memory memory,
        Progress progress,
        @Nullable Linearisation linearisation) {
    /** With limits that are linear as they stand. */
    public Problem(
            Objective objective,
            List<GridLimit> limits,
            @Nullable IntFunction<double[]> withinSites,
            StoppingRule rule,
            Deadline deadline,
            Memory memory,
            Progress progress) {
        this(objective, limits, withinSites, rule, deadline, memory, progress, null);
    }

    /** With nothing to fall back on. */
    public Problem(
            Objective objective,
            List<GridLimit> limits,
            StoppingRule rule,
            Deadline deadline,
            Memory memory,
            Progress progress) {
        this(objective, limits, null, rule, deadline, memory, progress);
    }

    public Problem reportingTo(Progress other) {
        return new Problem(objective, limits, withinSites, rule, deadline, memory, other, linearisation);
    }

    public Problem using(Memory other) {
        return new Problem(objective, limits, withinSites, rule, deadline, other, progress, linearisation);
    }

    public Problem under(List<GridLimit> others, @Nullable IntFunction<double[]> otherWithinSites) {
        return new Problem(objective, others, otherWithinSites, rule, deadline, memory, progress, linearisation);
    }

    public Problem minimising(Objective other) {
        return new Problem(other, limits, withinSites, rule, deadline, memory, progress, linearisation);
    }

    public Problem until(Deadline earlier) {
        return new Problem(objective, limits, withinSites, rule, earlier, memory, progress, linearisation);
    }

    public Problem stoppingAt(StoppingRule other) {
        return new Problem(objective, limits, withinSites, other, deadline, memory, progress, linearisation);
    }

    public Problem linearised(Linearisation other) {
        return new Problem(objective, limits, withinSites, rule, deadline, memory, progress, other);
    }

    /** The same limits with no objective. */
    public Problem withoutObjective(int dimension, StoppingRule other) {
        return new Problem(
                Quadratic.linear(new double[dimension]),
                limits,
                withinSites,
                other,
                deadline,
                memory,
                Progress.IGNORED,
                linearisation == null ? null : linearisation.withoutProximalTerm());
    }

    /** Met by the first schedule that keeps the limits. */
    public Problem forAnySchedule(int dimension) {
        return withoutObjective(dimension, StoppingRule.ANY);
    }

    /** The value of a schedule, given its sums under each limit and last the fleet's. */
    public double value(List<? extends FlexSet> sets, double[][] points, double[][] sums) {
        double value = objective.value(sums[limits.size()]);
        for (int g = 0; g < limits.size(); g++) {
            value += limits.get(g).billFor(sums[g]);
        }
        for (int i = 0; i < points.length; i++) {
            value += sets.get(i).cost(points[i]);
        }
        return value;
    }
}
