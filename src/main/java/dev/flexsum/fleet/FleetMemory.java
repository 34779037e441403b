package dev.flexsum.fleet;

import dev.flexsum.fault.Refusal;
import java.util.HashMap;
import java.util.Map;
import org.springframework.stereotype.Component;

/**
 * The registry's share of the heap. Fleets may fill a quarter of it, and together with the batches that are on their way
 * in, a third: a full registry still has room for telemetry.
 */
@Component
public class FleetMemory {
    private static final double FLEETS_SHARE = 0.25;
    private static final double WITH_BATCHES_SHARE = 0.33;
    private static final int LEASE_STEP = 64 << 10;

    private final long mostStored;
    private final long mostInAll;
    private final Map<String, Long> loadedByFleet = new HashMap<>();
    private long loaded;
    private long leased;

    FleetMemory() {
        this(Runtime.getRuntime().maxMemory());
    }

    FleetMemory(long heapBytes) {
        mostStored = (long) (FLEETS_SHARE * heapBytes);
        mostInAll = (long) (WITH_BATCHES_SHARE * heapBytes);
    }

    /** Room for one batch while it is read and written. Not thread-safe. */
    public final class Lease implements AutoCloseable {
        private long used;
        private long held;

        private Lease() {}

        /** Counts more bytes, or fewer, and refuses if there is no room for them. */
        public void add(long bytes) {
            used += bytes;
            if (used > held) {
                long more = used - held + LEASE_STEP;
                take(more, held);
                held += more;
            }
        }

        @Override
        public void close() {
            giveBack(held);
            held = 0;
        }
    }

    public Lease lease() {
        return new Lease();
    }

    private synchronized void take(long more, long alreadyHeld) {
        if (loaded + alreadyHeld + more > mostInAll) {
            throw Refusal.tooLarge(
                    "batch-too-large",
                    "the batch needs more than the " + megabytes(mostInAll - loaded)
                            + " that the heap has left for it; send smaller batches, or give the service more heap");
        }
        if (loaded + leased + more > mostInAll) {
            throw new Refusal(Refusal.Kind.BUSY, "busy", "other batches take up the memory; try again shortly");
        }
        leased += more;
    }

    private synchronized void giveBack(long bytes) {
        leased -= bytes;
    }

    /** Refuses a write after which all stored fleets, of this weight, would no longer fit. */
    void checkStored(long bytes) {
        if (bytes > mostStored) {
            throw Refusal.tooLarge(
                    "registry-full",
                    "the fleets would take " + megabytes(bytes) + ", and may take " + megabytes(mostStored)
                            + "; delete devices, or give the service more heap");
        }
    }

    /** Whether a fleet can join those in memory. It may pass their share a little, as replicas' writes can race. */
    synchronized boolean fits(String fleet, long bytes) {
        return loaded - loadedByFleet.getOrDefault(fleet, 0L) + bytes <= (mostStored + mostInAll) / 2;
    }

    synchronized void hold(String fleet, long bytes) {
        release(fleet);
        loadedByFleet.put(fleet, bytes);
        loaded += bytes;
    }

    synchronized void release(String fleet) {
        Long held = loadedByFleet.remove(fleet);
        loaded -= held == null ? 0 : held;
    }

    static String megabytes(long bytes) {
        return (Math.max(0, bytes) >> 20) + " MB";
    }
}
