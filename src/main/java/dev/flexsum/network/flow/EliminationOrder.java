package dev.flexsum.network.flow;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Terminal;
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
 * A minimum-degree order of a feeder's buses. Those that only pass current on go first, which is a Kron reduction without
 * fill-in: what is left of a radial feeder has at most twice as many buses as inject.
 */
final class EliminationOrder {
    /** The sum of the squared degrees, to which the work of the factorisation is proportional. */
    private static final long MOST_WORK = 5_000_000;

    private record Candidate(int rank, int bus) {}

    private EliminationOrder() {}

    static int[] of(Feeder feeder, BitSet injecting) {
        List<Set<Integer>> neighbours = Stream.<Set<Integer>>generate(HashSet::new)
                .limit(feeder.buses().size())
                .toList();
        feeder.branches()
                .forEach(branch ->
                        link(branch.terminals().stream().map(Terminal::bus).toList(), neighbours));
        IntUnaryOperator rank = bus -> {
            int degree = neighbours.get(bus).size();
            return degree <= 2 && !injecting.get(bus) ? degree - 3 : degree;
        };
        PriorityQueue<Candidate> queue =
                new PriorityQueue<>(Comparator.comparingInt(Candidate::rank).thenComparingInt(Candidate::bus));
        IntStream.range(0, neighbours.size()).forEach(bus -> queue.add(new Candidate(rank.applyAsInt(bus), bus)));
        int[] order = new int[neighbours.size()];
        BitSet done = new BitSet();
        long fill = 0;
        for (int placed = 0; placed < order.length; ) {
            Candidate next = queue.remove();
            if (done.get(next.bus()) || next.rank() != rank.applyAsInt(next.bus())) {
                continue;
            }
            done.set(next.bus());
            order[placed++] = next.bus();
            Set<Integer> around = neighbours.get(next.bus());
            fill += (long) around.size() * around.size();
            if (fill > MOST_WORK) {
                throw Refusal.tooLarge(
                        "network-too-large",
                        "the network is too densely meshed for its admittance matrix to be factored");
            }
            around.forEach(bus -> neighbours.get(bus).remove(next.bus()));
            link(around, neighbours);
            around.forEach(bus -> queue.add(new Candidate(rank.applyAsInt(bus), bus)));
        }
        return order;
    }

    private static void link(Collection<Integer> buses, List<Set<Integer>> neighbours) {
        for (Integer bus : buses) {
            neighbours.get(bus).addAll(buses);
            neighbours.get(bus).remove(bus);
        }
    }
}
