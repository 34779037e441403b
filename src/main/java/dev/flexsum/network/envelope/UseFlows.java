package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.Node;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.LoadJumps;
import dev.flexsum.network.flow.MonitoredQuantities;
import dev.flexsum.network.flow.Sensitivities;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The AC flows of one step at the uses that a search tries, and the extremes that they have shown. */
final class UseFlows {
    private static final int KEPT = 24;
    private static final int BYTES_OF_EXTREME = 72;

    /** A use whose flow does not converge, which no envelope may allow. */
    static final class Collapse extends Exception {
        private static final long serialVersionUID = 1;

        private final transient FlowState state;

        private Collapse(FlowState state) {
            super(null, null, false, false);
            this.state = state;
        }

        FlowState state() {
            return state;
        }
    }

    /** A solved use. */
    record Flow(FlowState state, Sensitivities sensitivities) {
        double valueOf(int quantity) {
            return Vectors.norm(state.phasor(quantity));
        }
    }

    /** What the {@link LimitScreen} needs to know of a use at which a voltage had this value. */
    record Extreme(double value, double[] phasor, double[] use, double[] amperesPerKw) {}

    private final TimeSeriesFlow series;
    private final int step;
    private final Connections connections;
    private final Deadline deadline;
    private final Memory memory;
    private final Map<DoubleBuffer, Flow> recent = new LinkedHashMap<>(KEPT, 0.75f, true);
    private final @Nullable Extreme[] highest;
    private final @Nullable Extreme[] lowest;
    private final LoadJumps jumps;
    private final BitSet insideJumps = new BitSet();
    private final BitSet outsideJumps = new BitSet();
    private @Nullable FlowState last;

    UseFlows(
            TimeSeriesFlow series,
            int step,
            Connections connections,
            LoadJumps jumps,
            Deadline deadline,
            Memory memory) {
        this.series = series;
        this.step = step;
        this.connections = connections;
        this.jumps = jumps;
        this.deadline = deadline;
        this.memory = memory;
        MonitoredQuantities quantities = series.flow().quantities();
        memory.reserve((KEPT + 1) * series.flow().bytesOfState()
                + 2 * Memory.bytesOfArray(quantities.count())
                + 2L * BYTES_OF_EXTREME * quantities.voltages());
        highest = new Extreme[quantities.voltages()];
        lowest = new Extreme[quantities.voltages()];
    }

    MonitoredQuantities quantities() {
        return series.flow().quantities();
    }

    /** The array must not change afterwards. */
    Flow at(double[] use) throws Collapse {
        Flow known = recent.get(DoubleBuffer.wrap(use));
        if (known != null) {
            return known;
        }
        deadline.check();
        FlowState state =
                series.solve(step, connections.powerOf(use, series.fixed().get(step)), last);
        if (!state.converged()) {
            throw new Collapse(state);
        }
        last = state;
        Flow flow = new Flow(state, new Sensitivities(state));
        noteVoltages(use, state);
        jumps.markSides(state, insideJumps, outsideJumps);
        if (recent.size() == KEPT) {
            recent.remove(recent.keySet().iterator().next());
        }
        recent.put(DoubleBuffer.wrap(use), flow);
        return flow;
    }

    private void noteVoltages(double[] use, FlowState state) {
        double[] amperesPerKw = state.amperesPerKw();
        memory.reserve(2 * Memory.bytesOfArray(use.length) + Memory.bytesOfArray(amperesPerKw.length));
        for (int q = 0; q < highest.length; q++) {
            double[] phasor = state.phasor(q);
            double value = Vectors.norm(phasor);
            Extreme high = highest[q];
            Extreme low = lowest[q];
            if (high == null || value > high.value()) {
                highest[q] = new Extreme(value, phasor, use, amperesPerKw);
            }
            if (low == null || value < low.value()) {
                lowest[q] = new Extreme(value, phasor, use, amperesPerKw);
            }
        }
    }

    /** By connection, 1 where it draws from a phase and -1 elsewhere. */
    double[] signsOf(int conductor) {
        List<Node> ports = series.flow().ports();
        return IntStream.range(0, connections.count())
                .mapToDouble(k -> Arrays.stream(connections.portsOf(k))
                                .anyMatch(port -> ports.get(port).conductor() == conductor)
                        ? 1
                        : -1)
                .toArray();
    }

    LoadJumps jumps() {
        return jumps;
    }

    /** Those that lie between the uses solved so far. */
    BitSet crossedJumps() {
        BitSet crossed = new BitSet();
        crossed.or(insideJumps);
        crossed.and(outsideJumps);
        return crossed;
    }

    /** A voltage's highest so far for a positive sign, or else its lowest. Some use must have been solved. */
    Extreme extremeOf(int voltage, int sign) {
        return Objects.requireNonNull((sign > 0 ? highest : lowest)[voltage]);
    }
}
