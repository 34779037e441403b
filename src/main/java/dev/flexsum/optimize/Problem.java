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

    /** The same, where its memory is reserved already. */
    Problem reserved() {
        return new Problem(objective, limits, rule, deadline, Memory.UNLIMITED, progress);
    }

    public Problem reportingTo(Progress other) {
        return new Problem(objective, limits, rule, deadline, memory, other);
    }
}
