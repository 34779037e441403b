package dev.flexsum.network;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalInt;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A feeder's nodes, and which of them a source reaches. A line joins each conductor to the same one at its other end, and a
 * transformer joins all that its matrix couples.
 */
public final class Topology {
    private final Feeder feeder;
    private final Map<String, Integer> busesByName = new HashMap<>();

    /** By bus and conductor, the node's index; negative where there is none. */
    private final int[][] indices;

    private final List<Node> nodes;
    private final BitSet withNeutral = new BitSet();
    private final BitSet energised = new BitSet();

    public Topology(Feeder feeder) {
        this.feeder = feeder;
        List<BitSet> conductors =
                Stream.generate(BitSet::new).limit(feeder.buses().size()).toList();
        Consumer<Terminal> mark = end -> Arrays.stream(end.conductors()).forEach(conductors.get(end.bus())::set);
        feeder.sources().forEach(source -> mark.accept(source.terminal()));
        for (Branch branch : feeder.branches()) {
            branch.terminals().forEach(mark);
            for (Terminal end : branch.terminals()) {
                if (branch.kind() == Branch.Kind.LINE
                        && Arrays.stream(end.conductors()).anyMatch(c -> c == Terminal.NEUTRAL)) {
                    withNeutral.set(end.bus());
                }
            }
        }
        for (BackgroundLoad load : feeder.loads()) {
            mark.accept(new Terminal(load.bus(), load.from()));
            mark.accept(new Terminal(load.bus(), load.to()));
        }
        List<Node> found = new ArrayList<>();
        indices = new int[conductors.size()][];
        for (int bus = 0; bus < indices.length; bus++) {
            busesByName.put(feeder.buses().get(bus).name().toLowerCase(Locale.ROOT), bus);
            indices[bus] = new int[conductors.get(bus).length()];
            for (int conductor = 0; conductor < indices[bus].length; conductor++) {
                boolean exists =
                        conductor != Terminal.GROUND && conductors.get(bus).get(conductor);
                indices[bus][conductor] = exists ? found.size() : -1;
                if (exists) {
                    found.add(new Node(bus, conductor));
                }
            }
        }
        nodes = List.copyOf(found);
        energise();
    }

    private void energise() {
        int[] parents = IntStream.range(0, nodes.size()).toArray();
        for (Branch branch : feeder.branches()) {
            int[] own = indicesOf(branch.terminals());
            int perEnd = branch.terminals().get(0).conductors().length;
            boolean byConductor = branch.kind() == Branch.Kind.LINE;
            for (int i = 0; i < own.length; i++) {
                for (int j = i + 1; j < own.length; j++) {
                    boolean coupled = branch.admittance().getReal(i, j) != 0
                            || branch.admittance().getImag(i, j) != 0;
                    if (own[i] >= 0 && own[j] >= 0 && coupled && (!byConductor || j == i + perEnd)) {
                        parents[rootOf(own[i], parents)] = rootOf(own[j], parents);
                    }
                }
            }
        }
        BitSet fed = new BitSet();
        Arrays.stream(indicesOf(feeder.sources().stream().map(Source::terminal).toList()))
                .filter(node -> node >= 0)
                .forEach(node -> fed.set(rootOf(node, parents)));
        IntStream.range(0, nodes.size())
                .filter(node -> fed.get(rootOf(node, parents)))
                .forEach(energised::set);
    }

    private static int rootOf(int node, int[] parents) {
        int root = node;
        while (parents[root] != root) {
            parents[root] = parents[parents[root]];
            root = parents[root];
        }
        return root;
    }

    public Feeder feeder() {
        return feeder;
    }

    /** By bus, and then by conductor. */
    public List<Node> nodes() {
        return nodes;
    }

    /** Negative for the ground, and for a conductor that the bus lacks. */
    public int indexOf(int bus, int conductor) {
        return conductor < indices[bus].length ? indices[bus][conductor] : -1;
    }

    /** Those of some terminals' conductors, one terminal after the other. */
    public int[] indicesOf(List<Terminal> terminals) {
        return terminals.stream()
                .flatMapToInt(end -> Arrays.stream(end.conductors()).map(conductor -> indexOf(end.bus(), conductor)))
                .toArray();
    }

    /** The node against which a bus's phases are measured; negative for the ground. */
    public int neutralOf(int bus) {
        return withNeutral.get(bus) ? indexOf(bus, Terminal.NEUTRAL) : -1;
    }

    /** Names are matched without regard to case. */
    public OptionalInt findBus(String name) {
        Integer bus = busesByName.get(name.toLowerCase(Locale.ROOT));
        return bus == null ? OptionalInt.empty() : OptionalInt.of(bus);
    }

    /** The letters of the phases that a bus has. Where a source reaches some of them, a dead wire beside those is none. */
    public String phasesOf(int bus) {
        int[] present = IntStream.rangeClosed(1, Terminal.PHASES)
                .filter(conductor -> indexOf(bus, conductor) >= 0)
                .toArray();
        boolean live = Arrays.stream(present).anyMatch(conductor -> isEnergised(indexOf(bus, conductor)));
        return Arrays.stream(present)
                .filter(conductor -> !live || isEnergised(indexOf(bus, conductor)))
                .mapToObj(conductor -> new Node(bus, conductor).phase())
                .collect(Collectors.joining());
    }

    public boolean isEnergised(int node) {
        return energised.get(node);
    }

    /** Whether a source reaches every phase that a load is connected to. */
    public boolean isEnergised(BackgroundLoad load) {
        return IntStream.concat(Arrays.stream(load.from()), Arrays.stream(load.to()))
                .filter(conductor -> new Node(load.bus(), conductor).isPhase())
                .allMatch(conductor -> isEnergised(indexOf(load.bus(), conductor)));
    }

    /** The names of the buses that have a phase which no source reaches. */
    public List<String> islandedBuses() {
        return IntStream.range(0, nodes.size())
                .filter(node -> nodes.get(node).isPhase() && !isEnergised(node))
                .mapToObj(this::busNameOf)
                .distinct()
                .toList();
    }

    public String busNameOf(int node) {
        return feeder.buses().get(nodes.get(node).bus()).name();
    }

    public double baseVoltsOf(int node) {
        return feeder.buses().get(nodes.get(node).bus()).baseVolts();
    }
}
