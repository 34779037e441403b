package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.feeder.FeederSize;
import dev.flexsum.formats.opendss.script.Allowance;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.EliminationOrder;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.ejml.data.ZMatrixRMaj;

/** The circuit as it stands, as buses, sources, branches and loads. */
public final class FeederAssembly {
    private static final int LEAST_COST = 20_000;

    /** So many multiplications of a factorisation cost as much as assembling one entry. */
    private static final int FACTORING_PER_ENTRY = 50;

    private final Map<String, Integer> busIndices = new HashMap<>();
    private final List<String> busNames = new ArrayList<>();
    private final List<BitSet> nodes = new ArrayList<>();
    private final List<Source> sources = new ArrayList<>();
    private final Map<String, Branch> branches = new LinkedHashMap<>();
    private final List<BackgroundLoad> loads = new ArrayList<>();
    private final Map<Integer, Double> ratedVolts = new LinkedHashMap<>();
    private int nodeCount;
    private final Allowance entries =
            new Allowance(2_500_000, "the elements' admittance matrices have more than 2,500,000 entries in all");
    private final Allowance work;

    public FeederAssembly(DssCircuit circuit) {
        work = circuit.limits().assembly();
        work.spend(LEAST_COST + circuit.size());
        circuit.all(CircuitElement.class).filter(CircuitElement::isEnabled).forEach(element -> element.addTo(this));
    }

    public Terminal terminal(BusConnection connection, int phases, int conductors) {
        int bus = busIndices.computeIfAbsent(connection.bus().toLowerCase(Locale.ROOT), key -> {
            busNames.add(connection.bus());
            nodes.add(new BitSet());
            return busNames.size() - 1;
        });
        Terminal terminal = new Terminal(bus, connection.conductors(phases, conductors));
        for (int node : terminal.conductors()) {
            if (node != Terminal.GROUND && !nodes.get(bus).get(node)) {
                nodes.get(bus).set(node);
                FeederSize.requireNodes(++nodeCount);
            }
        }
        return terminal;
    }

    /** Says what voltage a source or a winding is made for, phase to neutral. The first word on a bus holds. */
    public void rate(Terminal terminal, double volts) {
        ratedVolts.putIfAbsent(terminal.bus(), volts);
    }

    public void add(Source source) {
        count(source.admittance().getNumElements());
        sources.add(source);
    }

    public void add(BackgroundLoad load) {
        count(4 * load.from().length);
        loads.add(load);
    }

    /** The element's open conductors are taken out of the branch's matrix. */
    public void add(CircuitElement element, Branch branch) {
        ZMatrixRMaj admittance = branch.admittance();
        count(admittance.getNumElements());
        if (!Admittances.isFinite(admittance)) {
            throw element.refuse("has an impedance of zero, or one that cannot be computed");
        }
        int conductors = branch.terminals().get(0).conductors().length;
        Admittances.open(
                admittance,
                IntStream.range(0, admittance.numRows)
                        .filter(row -> element.isOpen(row / conductors, row % conductors))
                        .toArray());
        branches.put(branch.id(), branch);
    }

    private void count(int matrixEntries) {
        entries.spend(matrixEntries);
        work.spend(matrixEntries);
    }

    public List<String> busNames() {
        return Collections.unmodifiableList(busNames);
    }

    public OptionalInt findBus(String name) {
        Integer bus = busIndices.get(name.toLowerCase(Locale.ROOT));
        return bus == null ? OptionalInt.empty() : OptionalInt.of(bus);
    }

    public Optional<Branch> branchOf(CircuitElement element) {
        return Optional.ofNullable(branches.get(element.id()));
    }

    /** By bus, for those that have a source or a winding. */
    public Map<Integer, Double> ratedVolts() {
        return Collections.unmodifiableMap(ratedVolts);
    }

    public Feeder feeder(List<Bus> buses) {
        Feeder feeder = new Feeder(buses, sources, List.copyOf(branches.values()), loads);
        work.spend(EliminationOrder.of(new Topology(feeder)).work() / FACTORING_PER_ENTRY);
        return feeder;
    }

    /** For flows that are read in volts, before the buses have their bases. */
    public Feeder feederWithoutBases() {
        return feeder(busNames.stream().map(name -> new Bus(name, 1, null)).toList());
    }
}
