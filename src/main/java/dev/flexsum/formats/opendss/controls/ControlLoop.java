package dev.flexsum.formats.opendss.controls;

import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssCircuit;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.PowerFlow;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** OpenDSS's static control mode: solve, let the controls with the shortest delay act, and solve again until all are content. */
public final class ControlLoop {
    private static final int MOST_ROUNDS = 60;

    private ControlLoop() {}

    private static List<Control> controlsOf(DssCircuit circuit) {
        return circuit.all(Control.class).filter(CircuitElement::isEnabled).toList();
    }

    /** Whether the controls were at work. */
    public static boolean settle(DssCircuit circuit) {
        List<Control> controls = controlsOf(circuit);
        if (controls.isEmpty() || !circuit.options().controlsOn()) {
            return false;
        }
        Set<List<Double>> visited = new HashSet<>();
        while (visited.size() < MOST_ROUNDS
                && visited.add(controls.stream().map(Control::position).toList())) {
            FeederAssembly assembly = new FeederAssembly(circuit);
            Feeder feeder = assembly.feederWithoutBases();
            Topology topology = new Topology(feeder);
            FlowState state = PowerFlow.of(feeder.withLoads(feeder.loads().stream()
                            .filter(topology::isEnergised)
                            .toList()))
                    .solve();
            if (!state.converged()) {
                circuit.notes()
                        .add(
                                "the flow does not converge on the file's own loads, so taps and capacitors did not settle");
                return true;
            }
            Measurements flow = new Measurements(assembly, state);
            List<Control.Move> moves = controls.stream()
                    .flatMap(control -> control.sample(flow).stream())
                    .toList();
            if (moves.isEmpty()) {
                return true;
            }
            double earliest =
                    moves.stream().mapToDouble(Control.Move::delaySeconds).min().orElseThrow();
            moves.stream()
                    .filter(move -> !(move.delaySeconds() > earliest))
                    .forEach(move -> move.action().run());
        }
        circuit.notes()
                .add("the controls of taps and capacitors hunt without settling, and were stopped; check their bands");
        return true;
    }

    /** Lists where the taps and capacitors stand. */
    public static void report(DssCircuit circuit) {
        controlsOf(circuit).forEach(Control::report);
    }
}
