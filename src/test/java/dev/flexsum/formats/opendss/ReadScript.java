package dev.flexsum.formats.opendss;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.junit.jupiter.api.Assertions.assertThrows;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.formats.opendss.circuit.Admittances;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.testing.Feeders;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.ejml.data.ZMatrixRMaj;
import org.ojalgo.scalar.ComplexNumber;

/** A script as it was read, and what a test asks of it. */
record ReadScript(FeederFile file, List<String> notes) {
    /** Bus s holds 1,000 V from phase to neutral, whatever is drawn. */
    static final String STIFF = "New Circuit.test bus1=s basekv=(3 sqrt) r1=0 x1=1e-9 r0=0 x0=1e-9\n";

    static ReadScript of(String script) {
        return of(Map.of("main.dss", script), null);
    }

    static ReadScript of(Map<String, String> texts, String master) {
        return ofBytes(
                texts.entrySet().stream()
                        .collect(Collectors.toMap(
                                Map.Entry::getKey, text -> text.getValue().getBytes(UTF_8))),
                master);
    }

    static ReadScript ofBytes(Map<String, byte[]> files, String master) {
        Notes notes = new Notes();
        return new ReadScript(OpenDssReader.read(files, master, notes), notes.list());
    }

    static Refusal refusalOf(String script) {
        return assertThrows(Refusal.class, () -> of(script));
    }

    Branch branch(String id) {
        return file.feeder().branches().stream()
                .filter(branch -> branch.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    BackgroundLoad load(String id) {
        return file.feeder().loads().stream()
                .filter(load -> load.id().equals(id))
                .findFirst()
                .orElseThrow();
    }

    Bus bus(String name) {
        return file.feeder()
                .buses()
                .get(new Topology(file.feeder()).findBus(name).orElseThrow());
    }

    /** An entry of a line's series impedance, in ohms. */
    ComplexNumber ohms(String id, int row, int column) {
        ZMatrixRMaj admittance = branch(id).admittance();
        int order = admittance.numRows / 2;
        return Admittances.get(
                Admittances.inverse(Admittances.matrix(
                        order,
                        (i, j) -> Admittances.get(admittance, i, order + j).negate())),
                row,
                column);
    }

    /** An entry of a line's whole capacitance, if it is at 60 Hz. */
    double nanofarads(String id, int row, int column) {
        ZMatrixRMaj admittance = branch(id).admittance();
        return 2e9
                * (admittance.getImag(row, column) + admittance.getImag(row, admittance.numRows / 2 + column))
                / (120 * Math.PI);
    }

    FlowState flow() {
        return Feeders.converged(PowerFlow.of(file.feeder()).solve());
    }

    /** To the ground. */
    ComplexNumber volts(String bus, int node) {
        FlowState state = flow();
        Terminal terminal = new Terminal(state.flow().topology().findBus(bus).orElseThrow(), new int[] {node});
        return Admittances.get(state.voltsAt(List.of(terminal)), 0, 0);
    }
}
