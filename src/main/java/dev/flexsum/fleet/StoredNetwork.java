package dev.flexsum.fleet;

import dev.flexsum.device.HeapEstimate;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Source;
import dev.flexsum.work.Memory;
import java.util.List;

/**
 * A fleet's network.
 *
 * @param notes what the reader of its file decided or left out
 */
public record StoredNetwork(Feeder feeder, List<String> notes) {
    private static final int BUS_BYTES = 72;
    private static final int ELEMENT_BYTES = 136;
    private static final int TERMINAL_BYTES = 64;
    private static final int LOAD_BYTES = 256;

    public StoredNetwork {
        notes = List.copyOf(notes);
    }

    /** The heap that it takes, in bytes. */
    public long weight() {
        long bytes = notes.stream().mapToLong(HeapEstimate::of).sum();
        for (Bus bus : feeder.buses()) {
            bytes += BUS_BYTES + HeapEstimate.of(bus.name());
        }
        for (Source source : feeder.sources()) {
            bytes += element(source.id(), 1, source.admittance().data.length + source.volts().data.length);
        }
        for (Branch branch : feeder.branches()) {
            bytes += element(branch.id(), branch.terminals().size(), branch.admittance().data.length);
        }
        for (BackgroundLoad load : feeder.loads()) {
            bytes += LOAD_BYTES + HeapEstimate.of(load.id());
        }
        return bytes;
    }

    private static long element(String id, int terminals, int numbers) {
        return ELEMENT_BYTES + HeapEstimate.of(id) + (long) terminals * TERMINAL_BYTES + Memory.bytesOfArray(numbers);
    }
}
