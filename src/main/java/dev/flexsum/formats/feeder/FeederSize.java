package dev.flexsum.formats.feeder;

import dev.flexsum.fault.Refusal;

/** How large a feeder may be. */
public final class FeederSize {
    public static final int MOST_NODES = 50_000;

    private FeederSize() {}

    /** A node is one conductor of one bus. */
    public static void requireNodes(long nodes) {
        if (nodes > MOST_NODES) {
            throw Refusal.tooLarge(
                    "network-too-large",
                    "the feeder has more than " + MOST_NODES + " nodes, counting each conductor of each bus");
        }
    }
}
