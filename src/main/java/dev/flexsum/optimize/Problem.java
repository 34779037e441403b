package dev.flexsum.optimize;

import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;

/** An objective to minimise under grid limits, and when to stop. The sets to choose from are given apart. */
public record Problem(
        Objective objective,
        List<GridLimit> limits,
        StoppingRule rule,
        Deadline deadline,
        Memory memory,
        Progress progress) {

    public Problem reportingTo(Progress other) {
        return new Problem(objective, limits, rule, deadline, memory, other);
    }

    Problem using(Memory other) {
        return new Problem(objective, limits, rule, deadline, other, progress);
    }

    Problem under(List<GridLimit> others) {
        return new Problem(objective, others, rule, deadline, memory, progress);
    }

    Problem until(Deadline earlier) {
        return new Problem(objective, limits, rule, earlier, memory, progress);
    }

    /** The same limits with no objective. */
    Problem withoutObjective(int dimension, StoppingRule other) {
        return new Problem(Quadratic.linear(new double[dimension]), limits, other, deadline, memory, Progress.IGNORED);
    }

    /** Met by the first schedule that keeps the limits. */
    Problem forAnySchedule(int dimension) {
        return withoutObjective(dimension, (value, bound, point) -> true);
    }
}
