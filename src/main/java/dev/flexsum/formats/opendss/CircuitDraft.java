package dev.flexsum.formats.opendss;

import dev.flexsum.formats.feeder.FeederFile;
import dev.flexsum.formats.opendss.circuit.CircuitElement;
import dev.flexsum.formats.opendss.circuit.DssCircuit;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.controls.ControlLoop;
import dev.flexsum.formats.opendss.customers.DssLoad;
import dev.flexsum.formats.opendss.customers.PowerElement;
import dev.flexsum.formats.opendss.equipment.VoltageSource;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.Statement;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import java.util.List;
import java.util.stream.IntStream;

/** A circuit while its script is being read, with what the script says of its buses. */
final class CircuitDraft {
    private final DssCircuit circuit;
    private final ObjectCommands objects;
    private final VoltageBases bases;
    private final BusCoordinates coordinates;
    private boolean changedSinceSolved = true;
    private boolean controlsSettled;

    CircuitDraft(DssCircuit circuit) {
        this.circuit = circuit;
        objects = new ObjectCommands(circuit);
        bases = new VoltageBases(circuit.notes());
        coordinates = new BusCoordinates(circuit.notes());
    }

    ObjectCommands objects() {
        return objects;
    }

    VoltageBases bases() {
        return bases;
    }

    BusCoordinates coordinates() {
        return coordinates;
    }

    void markChanged() {
        changedSinceSolved = true;
    }

    /** Whether the option has any bearing on the feeder. */
    boolean set(String option, Argument value) {
        switch (option) {
            case "voltagebases" -> bases.setChoices(value);
            case "element", "object" -> objects.select(value);
            case "type", "class" -> objects.selectClass(value);
            case "allocationfactors", "cfactors" -> {
                value.statement().files().work().spend(circuit.size());
                circuit.all(DssLoad.class).forEach(load -> load.allocate(option.equals("cfactors"), value));
                markChanged();
            }
            case "cktmodel", "longlinecorrection" -> {
                if (option.equals("cktmodel") ? value.initial() == 'p' : value.yes()) {
                    throw value.unsupported();
                }
            }
            case "mode" -> {
                if (value.initial() != 's') {
                    value.note("the feeder is read as one snapshot, whatever mode of solution is set");
                }
            }
            default -> {
                boolean known = circuit.options().set(option, value);
                changedSinceSolved |= known;
                return known;
            }
        }
        return true;
    }

    /** All that a solution leaves behind is where its controls have put the taps and capacitors. */
    void solve(Statement command) {
        if (changedSinceSolved) {
            command.files().work().spend(circuit.size());
            settle();
        }
    }

    private void settle() {
        controlsSettled = ControlLoop.settle(circuit);
        changedSinceSolved = false;
    }

    void calculateBases() {
        bases.calculate(new FeederAssembly(circuit));
    }

    FeederFile finish() {
        circuit.all(UnmodelledObject.class).forEach(UnmodelledObject::noteOrRefuse);
        circuit.all(CircuitElement.class)
                .filter(element -> !element.isEnabled())
                .forEach(element ->
                        circuit.notes().addItem("these elements are disabled, and were left out", element.id()));
        FeederAssembly assembly = new FeederAssembly(circuit);
        if (assembly.feederWithoutBases().sources().isEmpty()) {
            throw circuit.all(VoltageSource.class)
                    .findFirst()
                    .orElseThrow()
                    .refuse("is off, and the circuit has no other source");
        }
        double[] baseVolts = bases.of(assembly);
        if (changedSinceSolved) {
            settle();
            assembly = controlsSettled ? new FeederAssembly(circuit) : assembly;
        }
        if (controlsSettled) {
            ControlLoop.report(circuit);
        }
        List<String> names = assembly.busNames();
        Feeder feeder = assembly.feeder(IntStream.range(0, names.size())
                .mapToObj(bus -> new Bus(names.get(bus), baseVolts[bus], coordinates.of(names.get(bus))))
                .toList());
        coordinates.noteUnknownBuses(assembly);
        return new FeederFile(
                feeder,
                circuit.all(PowerElement.class)
                        .flatMap(element -> element.customer().stream())
                        .toList());
    }
}
