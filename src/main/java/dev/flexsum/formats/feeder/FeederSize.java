package dev.flexsum.formats.feeder;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.EliminationOrder;
import java.util.Locale;

/** How large a feeder may be. */
public final class FeederSize {
    private static final int MOST_NODES = 50_000;

    private FeederSize() {}

    /** Refuses one that has too many nodes, or is too densely meshed. */
    public static void requireSolvable(Topology topology) {
        requireNodes(topology.nodes().size());
        EliminationOrder.of(topology);
    }

    /** A node is one conductor of one bus. */
    public static void requireNodes(long nodes) {
        if (nodes > MOST_NODES) {
            throw Refusal.tooLarge(
                    "network-too-large",
                    String.format(
                            Locale.ROOT,
                            "the feeder has more than %,d nodes, counting each conductor of each bus",
                            MOST_NODES));
        }
    }
}
