package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Argument;
import dev.flexsum.network.Terminal;
import java.util.Arrays;
import java.util.stream.IntStream;

/** A bus and some of its nodes, as in {@code main.1.2.0}. */
public record BusConnection(String bus, int[] nodes) {
    private static final int HIGHEST_NODE = 99;

    public static BusConnection of(Argument value) {
        String[] parts = value.name().split("\\.", -1);
        int[] nodes = Arrays.stream(parts)
                .skip(1)
                .map(String::strip)
                .filter(part -> !part.isEmpty())
                .mapToInt(part -> part.matches("\\d{1,2}") ? Integer.parseInt(part) : -1)
                .toArray();
        if (parts[0].isBlank() || Arrays.stream(nodes).anyMatch(node -> node < 0)) {
            throw value.refuse("must be a name and then nodes from 0 to " + HIGHEST_NODE + ", as in main.1.2");
        }
        return new BusConnection(parts[0].strip(), nodes);
    }

    /** Where none is given, a phase has the node of its own number, and any further conductor is grounded. */
    public int[] conductors(int phases, int count) {
        return IntStream.range(0, count)
                .map(k -> k < nodes.length ? nodes[k] : k < phases ? k + 1 : Terminal.GROUND)
                .toArray();
    }

    public BusConnection grounded() {
        return new BusConnection(bus, new int[CircuitElement.MOST_CONDUCTORS]);
    }
}
