package dev.flexsum.network.envelope;

import dev.flexsum.fault.Refusal;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The import and export that each site may use as it likes, step by step, with the feeder within its limits under the AC equations.
 *
 * <p>Steps do not depend on each other, but each starts from the answer to the one before, which is most of the speed. The
 * first is solved alone, and the rest in runs of a fixed length, so the answer does not depend on the number of cores.
 */
public final class OperatingEnvelopes {
    private static final int STEPS_IN_A_RUN = 8;

    private final EnvelopeProblem problem;
    private final Connections connections;
    private final LimitScreen screen;
    private final Deadline deadline;
    private final Memory memory;
    private final Runnable onStep;

    /** By each site's import and then its export, and by step. */
    private final double[][] kw;

    private OperatingEnvelopes(EnvelopeProblem problem, Deadline deadline, Memory memory, Runnable onStep) {
        this.problem = problem;
        this.deadline = deadline;
        this.memory = memory;
        this.onStep = onStep;
        connections = new Connections(problem.sites());
        screen = new LimitScreen(problem.series().flow(), connections, deadline, memory);
        memory.reserve(2L
                * problem.sites().size()
                * Memory.bytesOfArray(problem.series().steps()));
        kw = new double[2 * problem.sites().size()][problem.series().steps()];
    }

    /**
     * Refuses the earliest step that has no safe envelopes.
     *
     * @param onStep hears of each step that is done, from any thread
     */
    public static OperatingEnvelopes of(EnvelopeProblem problem, Deadline deadline, Memory memory, Runnable onStep) {
        OperatingEnvelopes envelopes = new OperatingEnvelopes(problem, deadline, memory, onStep);
        envelopes.solveAll();
        return envelopes;
    }

    /** By step. */
    public double[] importKw(int site) {
        return kw[2 * site];
    }

    public double[] exportKw(int site) {
        return kw[2 * site + 1];
    }

    private void solveAll() {
        StepEnvelopes.Result first = solve(0, null, 0);
        int runs = (problem.series().steps() + STEPS_IN_A_RUN - 2) / STEPS_IN_A_RUN;
        Parallel.throwFirst(Parallel.map(runs, run -> solveRun(1 + run * STEPS_IN_A_RUN, first)));
    }

    private Optional<Refusal> solveRun(int from, StepEnvelopes.Result first) {
        StepEnvelopes.Result last = first;
        try {
            for (int t = from; t < Math.min(problem.series().steps(), from + STEPS_IN_A_RUN); t++) {
                last = solve(t, last, t == from ? 0 : t - 1);
            }
            return Optional.empty();
        } catch (Refusal refusal) {
            return Optional.of(refusal);
        }
    }

    private StepEnvelopes.Result solve(int step, StepEnvelopes.@Nullable Result like, int likeStep) {
        StepEnvelopes.Result result = like != null && problem.repeats(step, likeStep)
                ? like
                : new StepEnvelopes(problem, connections, screen, step, deadline, memory).solve(like);
        double[] givenKw = problem.givenKw(step);
        for (int j = 0; j < kw.length; j++) {
            kw[j][step] = givenKw[j] + result.sharedKw()[j];
        }
        onStep.run();
        return result;
    }
}
