package dev.flexsum.formats.opendss.controls;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.formats.opendss.circuit.BusConnection;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssObject;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.FlowState;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** What instrument transformers would show in a solved flow. */
record Measurements(FeederAssembly feeder, FlowState state) {
    /** By conductor of one terminal: the voltages to the ground, and the currents into the element. */
    record AtTerminal(List<ComplexNumber> volts, List<ComplexNumber> amperes) {
        ComplexNumber kva() {
            return IntStream.range(0, volts.size())
                    .mapToObj(k ->
                            volts.get(k).multiply(amperes.get(k).conjugate()).divide(1000.0))
                    .reduce(ComplexNumber.ZERO, ComplexNumber::add);
        }
    }

    /** Empty if the element is not a branch of the feeder, or no source reaches that terminal. */
    Optional<AtTerminal> at(CircuitElement element, int terminal) {
        Topology topology = state.flow().topology();
        return feeder.branchOf(element)
                .filter(branch -> Arrays.stream(
                                topology.indicesOf(List.of(branch.terminals().get(terminal))))
                        .anyMatch(node -> node >= 0 && topology.isEnergised(node)))
                .map(branch -> {
                    Terminal end = branch.terminals().get(terminal);
                    int count = end.conductors().length;
                    return new AtTerminal(
                            column(state.voltsAt(List.of(end))),
                            column(state.amperesInto(branch)).subList(terminal * count, (terminal + 1) * count));
                });
    }

    /** @param control what is refused if there is no such bus */
    List<ComplexNumber> voltsAt(BusConnection connection, int phases, int conductors, DssObject control) {
        int bus = feeder.findBus(connection.bus())
                .orElseThrow(() ->
                        control.refuse("watches the bus " + Faults.quote(connection.bus()) + ", which does not exist"));
        return column(state.voltsAt(List.of(new Terminal(bus, connection.conductors(phases, conductors)))));
    }

    private static List<ComplexNumber> column(ZMatrixRMaj column) {
        return IntStream.range(0, column.numRows)
                .mapToObj(row -> Admittances.get(column, row, 0))
                .toList();
    }
}
