package dev.flexsum.network.flow;

import dev.flexsum.fault.Faults;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Node;
import dev.flexsum.network.Topology;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a feeder's limits apply to: the voltage of each phase that has a port or a load, and then each rated phase current.
 * Every one is the size of a complex linear function of the nodes' voltages, per unit of its base or its rating.
 */
public final class MonitoredQuantities {
    private static final long MOST_CACHED_BYTES = 8 << 20;

    /**
     * @param element the node of a voltage, or the branch of a current
     * @param conductor numbered as in a {@link Terminal}
     * @param places in a vector by node
     * @param factors complex, by place
     */
    private record Quantity(int element, int conductor, int[] places, double[] factors) {}

    private final Topology topology;
    private final YBus matrix;
    private final List<Quantity> quantities = new ArrayList<>();
    private final int voltages;

    /** By voltage, a leg across which it lies; negative where there is none. */
    private final int[] legOfVoltage;

    private final int legs;

    private final Map<Integer, double[]> transfers = new ConcurrentHashMap<>();

    MonitoredQuantities(Topology topology, List<Leg> legs, YBus matrix) {
        this.topology = topology;
        this.matrix = matrix;
        legs.stream()
                .flatMapToInt(leg -> IntStream.of(leg.from(), leg.to()))
                .filter(node -> node >= 0 && topology.nodes().get(node).isPhase())
                .sorted()
                .distinct()
                .forEach(this::addVoltage);
        voltages = quantities.size();
        this.legs = legs.size();
        Map<List<Integer>, Integer> byPlaces = new HashMap<>();
        for (int k = 0; k < legs.size(); k++) {
            byPlaces.putIfAbsent(
                    List.of(YBus.at(legs.get(k).from()), YBus.at(legs.get(k).to())), k);
        }
        legOfVoltage = quantities.stream()
                .mapToInt(own -> byPlaces.getOrDefault(List.of(own.places()[0], own.places()[1]), -1))
                .toArray();
        IntStream.range(0, topology.feeder().branches().size()).forEach(this::addCurrents);
    }

    private void addVoltage(int index) {
        Node node = topology.nodes().get(index);
        double perVolt = 1 / topology.baseVoltsOf(index);
        int[] places = {YBus.at(index), YBus.at(topology.neutralOf(node.bus()))};
        quantities.add(new Quantity(index, node.conductor(), places, new double[] {perVolt, 0, -perVolt, 0}));
    }

    /** A current that leaves by one end just as it came in by the other is listed once. */
    private void addCurrents(int index) {
        Branch branch = topology.feeder().branches().get(index);
        int[] places = Arrays.stream(topology.indicesOf(branch.terminals()))
                .map(YBus::at)
                .toArray();
        List<double[]> negated = new ArrayList<>();
        for (int end = 0, first = 0; end < branch.terminals().size(); end++) {
            int[] conductors = branch.terminals().get(end).conductors();
            double rated = branch.ratedAmperes()[end];
            for (int phase = 0; rated > 0 && phase < Math.min(branch.phases(), conductors.length); phase++) {
                int from = 2 * (first + phase) * places.length;
                double[] factors = Vectors.scaled(
                        1 / rated, Arrays.copyOfRange(branch.admittance().data, from, from + 2 * places.length));
                if (negated.stream()
                        .noneMatch(other -> Vectors.largestMagnitude(Vectors.plus(other, 1, factors)) == 0)) {
                    quantities.add(new Quantity(index, conductors[phase], places, factors));
                    negated.add(factors);
                }
            }
            first += conductors.length;
        }
    }

    public int count() {
        return quantities.size();
    }

    /** How many of them, from the first on, are voltages. */
    public int voltages() {
        return voltages;
    }

    public boolean isVoltage(int quantity) {
        return quantity < voltages;
    }

    /** The index of a voltage's node, or of a current's branch. */
    public int elementOf(int quantity) {
        return quantities.get(quantity).element();
    }

    /** The name of a voltage's bus, or the id of a current's branch. */
    public String nameOf(int quantity) {
        int element = elementOf(quantity);
        return isVoltage(quantity)
                ? topology.busNameOf(element)
                : topology.feeder().branches().get(element).id();
    }

    /** Null for a conductor that is no phase. */
    public @Nullable String phaseOf(int quantity) {
        Node node = new Node(0, quantities.get(quantity).conductor());
        return node.isPhase() ? node.phase() : null;
    }

    /** As in "the voltage at bus '7' on phase a". */
    public String describe(int quantity) {
        String phase = phaseOf(quantity) == null ? "" : " on phase " + phaseOf(quantity);
        return (isVoltage(quantity) ? "the voltage at bus " : "the loading of ")
                + Faults.quote(nameOf(quantity))
                + phase;
    }

    long bytes() {
        return MOST_CACHED_BYTES
                + quantities.stream()
                        .mapToLong(each -> 2 * Memory.bytesOfArray(each.factors().length))
                        .sum();
    }

    /** Writes its real and its imaginary part. */
    void phasor(int quantity, double[] volts, double[] into) {
        Quantity own = quantities.get(quantity);
        int[] places = own.places();
        double[] factors = own.factors();
        double re = 0;
        double im = 0;
        for (int k = 0; k < places.length; k++) {
            re += factors[2 * k] * volts[places[k]] - factors[2 * k + 1] * volts[places[k] + 1];
            im += factors[2 * k] * volts[places[k] + 1] + factors[2 * k + 1] * volts[places[k]];
        }
        into[0] = re;
        into[1] = im;
    }

    /** Writes the phasor of a voltage that lies across a leg, and tells whether the quantity is one. */
    boolean phasorAcrossLeg(int quantity, double[] legVolts, double[] into) {
        int leg = legOf(quantity);
        if (leg >= 0) {
            double perVolt = quantities.get(quantity).factors()[0];
            into[0] = perVolt * legVolts[2 * leg];
            into[1] = perVolt * legVolts[2 * leg + 1];
        }
        return leg >= 0;
    }

    private int legOf(int quantity) {
        return isVoltage(quantity) ? legOfVoltage[quantity] : -1;
    }

    /** By leg, the conjugate of the fall in the phasor for each ampere that the leg draws. */
    double[] transferOf(int quantity) {
        if (legOf(quantity) >= 0) {
            double[] perVolt = new double[2 * legs];
            perVolt[2 * legOf(quantity)] = quantities.get(quantity).factors()[0];
            return matrix.dropsOf(perVolt, true);
        }
        double[] transfer = transfers.get(quantity);
        if (transfer == null) {
            Quantity own = quantities.get(quantity);
            double[] gradient = matrix.zerosByNode();
            for (int k = 0; k < own.places().length; k++) {
                gradient[own.places()[k]] += own.factors()[2 * k];
                gradient[own.places()[k] + 1] -= own.factors()[2 * k + 1];
            }
            transfer = matrix.across(matrix.solveTransposed(gradient));
            if (transfers.size() * Memory.bytesOfArray(transfer.length) < MOST_CACHED_BYTES) {
                transfers.put(quantity, transfer);
            }
        }
        return transfer;
    }
}
