package dev.flexsum.network.flow;

import dev.flexsum.fault.Refusal;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A feeder over some steps, each of which is a steady state of its own, with the schedules on it that the caller varies.
 *
 * @param conditions by step
 * @param fixed by step, what all else draws at the ports
 * @param shares by schedule
 * @param when names a step, as in "at 12:00"
 */
public record TimeSeriesFlow(
        PowerFlow flow,
        List<Conditions> conditions,
        List<PortPower> fixed,
        List<PortShare> shares,
        IntFunction<String> when) {
    /** One power of each schedule in each step. */
    @FunctionalInterface
    public interface Power {
        Power NONE = (schedule, step) -> 0;

        double of(int schedule, int step);
    }

    /** Hears of one step's flow. */
    @FunctionalInterface
    public interface Reader {
        void read(int step, FlowState state);
    }

    public int steps() {
        return conditions.size();
    }

    public PortPower powerAt(int step, Power kw, Power kvar) {
        PortPower power = fixed.get(step).copy();
        for (int i = 0; i < shares.size(); i++) {
            shares.get(i).addTo(power, kw.of(i, step), kvar.of(i, step));
        }
        return power;
    }

    /** The state may not have converged. */
    public FlowState solve(int step, PortPower power, @Nullable FlowState near) {
        return flow.solve(conditions.get(step), power.kw(), power.kvar(), near);
    }

    /** Solves all steps, on all cores, and refuses the first that does not converge. */
    public void solveAll(Power kw, Power kvar, Deadline deadline, Reader reader) {
        List<Optional<Refusal>> refusals = Parallel.chunks(steps(), (from, to) -> {
            FlowState state = null;
            for (int t = from; t < to; t++) {
                deadline.checkOverdue();
                state = solve(t, powerAt(t, kw, kvar), state);
                if (!state.converged()) {
                    return Optional.of(state.refusal(when.apply(t)));
                }
                reader.read(t, state);
            }
            return Optional.empty();
        });
        Parallel.throwFirst(refusals);
    }
}
