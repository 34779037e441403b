package dev.flexsum.formats.opendss;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.opendss.circuit.BusConnection;
import dev.flexsum.formats.opendss.circuit.FeederAssembly;
import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.formats.opendss.script.Keywords;
import dev.flexsum.formats.opendss.script.Statement;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Node;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.PowerFlow;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;

/** The buses' nominal voltages: those that the script sets or lets OpenDSS choose, and else those of the equipment's ratings. */
final class VoltageBases {
    private static final Keywords PROPERTIES = new Keywords("bus kvll kvln");
    private static final double VOLTS_PER_KV = 1000 / Math.sqrt(3);
    private static final int MOST_CHOICES = 100;
    private static final int MOST_BUSES = 200_000;

    /** A base that is further than this from the voltage without load belongs to another level. */
    private static final double WORST_FIT = 0.25;

    private final Notes notes;

    /** Phase to neutral, as are the choices. By the bus's name in lower case. */
    private final Map<String, Double> known = new HashMap<>();

    private double[] choices = {};

    VoltageBases(Notes notes) {
        this.notes = notes;
    }

    void setChoices(Argument kv) {
        choices = Arrays.stream(kv.numbers())
                .filter(base -> base > 0)
                .map(base -> base * VOLTS_PER_KV)
                .distinct()
                .toArray();
        if (choices.length > MOST_CHOICES) {
            throw kv.refuse("has more than " + MOST_CHOICES + " voltages");
        }
    }

    /** {@code SetkVBase}. */
    void setOne(Statement statement) {
        String bus = BusConnection.of(statement.argument(0, "the bus")).bus();
        Argument kv = statement.argument(1, "the base voltage");
        boolean toNeutral =
                PROPERTIES.find(kv.token().name()).filter("kvln"::equals).isPresent();
        known.put(bus.toLowerCase(Locale.ROOT), kv.positive() * (toNeutral ? 1000 : VOLTS_PER_KV));
        if (known.size() > MOST_BUSES) {
            throw Refusal.tooLarge("network-too-large", "the scripts set the bases of more than 200,000 buses");
        }
    }

    /** {@code CalcVoltageBases}. */
    void calculate(FeederAssembly assembly) {
        known.putAll(chosen(assembly));
    }

    /** For each bus that a source reaches, the choice nearest to its first phase's voltage with no loads or shunts. */
    private Map<String, Double> chosen(FeederAssembly assembly) {
        Map<String, Double> chosen = new HashMap<>();
        if (choices.length == 0) {
            return chosen;
        }
        Feeder whole = assembly.feederWithoutBases();
        List<Branch> unloaded = whole.branches().stream()
                .filter(branch -> !isShuntCapacitor(branch))
                .toList();
        FlowState state = PowerFlow.of(new Feeder(whole.buses(), whole.sources(), unloaded, List.of()))
                .solve();
        Topology topology = state.flow().topology();
        for (int node = 0; node < topology.nodes().size(); node++) {
            double volts = state.volts(node);
            if (topology.isEnergised(node) && topology.nodes().get(node).isPhase()) {
                String bus = topology.busNameOf(node).toLowerCase(Locale.ROOT);
                Arrays.stream(choices)
                        .filter(base -> Math.abs(1 - volts / base) < WORST_FIT)
                        .boxed()
                        .min(Comparator.comparingDouble(base -> Math.abs(1 - volts / base)))
                        .ifPresent(base -> chosen.putIfAbsent(bus, base));
            }
        }
        return chosen;
    }

    private static boolean isShuntCapacitor(Branch branch) {
        return branch.kind() == Branch.Kind.COMPENSATION
                && branch.admittance().getImag(0, 0) > 0
                && branch.terminals().stream()
                                .mapToInt(Terminal::bus)
                                .distinct()
                                .count()
                        == 1;
    }

    /** By bus, in volts from phase to neutral. */
    double[] of(FeederAssembly assembly) {
        List<String> names = assembly.busNames();
        List<String> keys =
                names.stream().map(name -> name.toLowerCase(Locale.ROOT)).toList();
        if (!keys.stream().allMatch(known::containsKey)) {
            chosen(assembly).forEach(known::putIfAbsent);
        }
        known.keySet().stream()
                .filter(bus -> assembly.findBus(bus).isEmpty())
                .sorted()
                .forEach(bus -> notes.addItem("these buses have a base voltage, but no element", Faults.quote(bus)));
        double[] volts =
                keys.stream().mapToDouble(bus -> known.getOrDefault(bus, 0.0)).toArray();
        if (choices.length == 0 && Arrays.stream(volts).anyMatch(base -> base == 0)) {
            notes.add(
                    "the file sets no voltagebases, so buses have the rated voltages of the source and the transformers");
        }
        for (int bus = 0; bus < volts.length; bus++) {
            if (volts[bus] == 0 && choices.length > 0) {
                notes.addItem(
                        "none of the file's voltagebases fits these buses, which have that of their neighbours or equipment",
                        names.get(bus));
            }
        }
        fillFromRatings(assembly, volts);
        return volts;
    }

    /** A bus with no base takes that of the buses to which lines join it, and failing that the first rating among them. */
    private static void fillFromRatings(FeederAssembly assembly, double[] volts) {
        Feeder feeder = assembly.feederWithoutBases();
        Map<Integer, List<Integer>> neighbours = new HashMap<>();
        for (Branch branch : feeder.branches()) {
            if (branch.kind() != Branch.Kind.TRANSFORMER && branch.terminals().size() == 2) {
                int from = branch.terminals().get(0).bus();
                int to = branch.terminals().get(1).bus();
                neighbours.computeIfAbsent(from, bus -> new ArrayList<>()).add(to);
                neighbours.computeIfAbsent(to, bus -> new ArrayList<>()).add(from);
            }
        }
        IntStream.range(0, volts.length).filter(bus -> volts[bus] > 0).forEach(bus -> spread(bus, volts, neighbours));
        BiConsumer<Integer, Double> rate = (bus, rating) -> {
            if (volts[bus] == 0) {
                volts[bus] = rating;
                spread(bus, volts, neighbours);
            }
        };
        assembly.ratedVolts().forEach(rate);
        feeder.loads()
                .forEach(load -> rate.accept(
                        load.bus(), load.ratedVolts() / (new Node(0, load.to()[0]).isPhase() ? Math.sqrt(3) : 1)));
        IntStream.range(0, volts.length).forEach(bus -> rate.accept(bus, volts[0]));
    }

    private static void spread(int start, double[] volts, Map<Integer, List<Integer>> neighbours) {
        Deque<Integer> reached = new ArrayDeque<>(List.of(start));
        while (!reached.isEmpty()) {
            for (int next : neighbours.getOrDefault(reached.pop(), List.of())) {
                if (volts[next] == 0) {
                    volts[next] = volts[start];
                    reached.push(next);
                }
            }
        }
    }
}
