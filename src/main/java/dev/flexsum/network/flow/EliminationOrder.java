package dev.flexsum.network.flow;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Terminal;
import dev.flexsum.network.Topology;
import java.util.BitSet;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A minimum-degree order of a feeder's buses, and what factoring in it takes. Buses that only pass current on go first, which is a
 * Kron reduction without fill-in: what is left of a radial feeder has at most twice as many buses as inject.
 *
 * @param work in complex multiplications
 * @param entries the complex ones of one factor
 */
public record EliminationOrder(int[] buses, long work, long entries) {
    private static final long MOST_WORK = 100_000_000;

    // A radial feeder has about 9 entries for each node.
    private static final long MOST_ENTRIES = 250_000;
    private static final long MORE_ENTRIES_PER_NODE = 20;

    /** Four real numbers with their indices, in each of the matrix, its factors and their copies. */
    private static final long BYTES_PER_ENTRY = 400;

    private record Candidate(int rank, int bus) {}

    /** Refuses a feeder that is too densely meshed. */
    public static EliminationOrder of(Topology topology) {
        return of(topology, new BitSet());
    }

    static EliminationOrder of(Topology topology, BitSet injecting) {
        Feeder feeder = topology.feeder();
        int[] sizes = new int[feeder.buses().size()];
        topology.nodes().forEach(node -> sizes[node.bus()]++);
        List<Set<Integer>> neighbours =
                Stream.<Set<Integer>>generate(HashSet::new).limit(sizes.length).toList();
        feeder.branches()
                .forEach(branch ->
                        link(branch.terminals().stream().map(Terminal::bus).toList(), neighbours));
        IntUnaryOperator rank = bus -> {
            int degree = neighbours.get(bus).size();
            return degree <= 2 && !injecting.get(bus) ? degree - 3 : degree;
        };
        PriorityQueue<Candidate> queue =
                new PriorityQueue<>(Comparator.comparingInt(Candidate::rank).thenComparingInt(Candidate::bus));
        IntStream.range(0, sizes.length).forEach(bus -> queue.add(new Candidate(rank.applyAsInt(bus), bus)));
        int[] order = new int[sizes.length];
        BitSet done = new BitSet();
        long work = 0;
        long entries = 0;
        for (int placed = 0; placed < order.length; ) {
            Candidate next = queue.remove();
            if (done.get(next.bus()) || next.rank() != rank.applyAsInt(next.bus())) {
                continue;
            }
            done.set(next.bus());
            order[placed++] = next.bus();
            Set<Integer> around = neighbours.get(next.bus());
            long own = Math.max(1, sizes[next.bus()]);
            long front = own
                    + around.stream().mapToLong(bus -> Math.max(1, sizes[bus])).sum();
            // Keeping the graph costs as much as a few conductors do.
            work += Math.max(own * front * front, 27L * around.size() * around.size());
            entries += own * front;
            if (work > MOST_WORK
                    || entries
                            > MOST_ENTRIES
                                    + MORE_ENTRIES_PER_NODE * topology.nodes().size()) {
                throw Refusal.tooLarge(
                        "network-too-large",
                        "the network is too densely meshed for its admittance matrix to be factored");
            }
            around.forEach(bus -> neighbours.get(bus).remove(next.bus()));
            link(around, neighbours);
            around.forEach(bus -> queue.add(new Candidate(rank.applyAsInt(bus), bus)));
        }
        return new EliminationOrder(order, work, entries);
    }

    private static void link(Collection<Integer> buses, List<Set<Integer>> neighbours) {
        for (Integer bus : buses) {
            neighbours.get(bus).addAll(buses);
            neighbours.get(bus).remove(bus);
        }
    }

    /** The heap that the factorisation takes while it runs. */
    long bytes() {
        return BYTES_PER_ENTRY * entries;
    }
}
