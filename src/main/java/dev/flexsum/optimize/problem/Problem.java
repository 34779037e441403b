package dev.flexsum.optimize.problem;

import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Quadratic;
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

    public Problem using(Memory other) {
        return new Problem(objective, limits, rule, deadline, other, progress);
    }

    public Problem under(List<GridLimit> others) {
        return new Problem(objective, others, rule, deadline, memory, progress);
    }

    public Problem until(Deadline earlier) {
        return new Problem(objective, limits, rule, earlier, memory, progress);
    }

    /** The same limits with no objective. */
    public Problem withoutObjective(int dimension, StoppingRule other) {
        return new Problem(Quadratic.linear(new double[dimension]), limits, other, deadline, memory, Progress.IGNORED);
    }

    /** Met by the first schedule that keeps the limits. */
    public Problem forAnySchedule(int dimension) {
        return withoutObjective(dimension, (value, bound, point) -> true);
    }
}
