package dev.flexsum.query.site;

import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** How a query wants its sites modelled, and what that may take. */
public record SiteOptions(ModelOptions model, boolean limitsHoldAlways, Deadline deadline, Memory memory) {

    /** A query may have thousands of sites to search. */
    private static final double EFFORT = 0.25;

    Horizon window() {
        return model.horizon();
    }

    CouplingGroups groups(int setCount, List<GridLimit> limits) {
        return new CouplingGroups(setCount, window().steps(), limits, deadline, memory);
    }

    /**
     * A deliverable schedule that keeps some sites' limits at the least cost, if one is found.
     *
     * @param known one that keeps them, to fall back on
     */
    Optional<double[][]> cheapest(
            List<FlexSet> sets,
            List<GridLimit> limits,
            double[] price,
            double @Nullable [][] known,
            StoppingRule rule) {
        Problem problem = new Problem(
                Quadratic.linear(price),
                limits,
                known == null ? null : m -> known[m],
                rule,
                deadline,
                memory,
                Progress.IGNORED);
        return Solver.jointly(EFFORT).solve(sets, price.length, problem) instanceof Solution.Found found
                ? Optional.of(
                        IntStream.range(0, sets.size()).mapToObj(found.points()).toArray(double[][]::new))
                : Optional.empty();
    }
}
