package dev.flexsum.fleet;

import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * The registry's share of the heap. Fleets may fill a quarter of it, and together with the batches that are on their way
 * in and the outdated versions that requests still read, a third: a full registry still has room for telemetry.
 */
@Component
public class FleetMemory {
    private static final double FLEETS_SHARE = 0.25;
    private static final double WITH_BATCHES_SHARE = 0.33;
    private static final int LEASE_STEP = 64 << 10;

    private final long mostStored;
    private final long mostInAll;
    private final Map<String, FleetSnapshot> loadedByFleet = new HashMap<>();
    private final PinnedSnapshots pinned = new PinnedSnapshots();

    @SuppressWarnings("ThreadLocalUsage") // Each registry counts its own.
    private final ThreadLocal<@Nullable Pins> pinsByThread = new ThreadLocal<>();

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

    /** Room for what a replay reads. Batches do not hold it up, as a batch may be waiting for that very fleet. */
    synchronized Lease leaseToLoad(long bytes) {
        requireRoomBesidePins(loaded + bytes);
        Lease lease = new Lease();
        lease.held = bytes;
        leased += bytes;
        return lease;
    }

    /** The snapshots that one thread is handed until it closes this. */
    public final class Pins implements AutoCloseable {
        private final List<FleetSnapshot> snapshots = new ArrayList<>();

        private Pins() {}

        @Override
        public void close() {
            pinsByThread.remove();
            snapshots.forEach(FleetMemory.this::unpin);
        }
    }

    public Pins pinsOfThisThread() {
        Pins pins = new Pins();
        pinsByThread.set(pins);
        return pins;
    }

    synchronized void pin(FleetSnapshot snapshot) {
        Pins pins = pinsByThread.get();
        if (pins != null) {
            pins.snapshots.add(snapshot);
            pinned.pin(snapshot);
        }
    }

    private synchronized void unpin(FleetSnapshot snapshot) {
        pinned.unpin(snapshot);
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
        requireRoomBesidePins(loaded + leased + more);
        leased += more;
    }

    private void requireRoomBesidePins(long bytes) {
        if (!pinned.keepAtMost(mostInAll - bytes, loadedByFleet)) {
            throw new Refusal(
                    Refusal.Kind.BUSY,
                    "busy",
                    "running requests still read devices that have since been replaced, which take up the memory;"
                            + " try again when they have ended");
        }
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
                            + "; delete devices or series, or give the service more heap");
        }
    }

    /** Whether a fleet can join those in memory. It may pass their share a little, as replicas' writes can race. */
    synchronized boolean fits(String fleet, long bytes) {
        return loaded - weightOf(loadedByFleet.get(fleet)) + bytes <= (mostStored + mostInAll) / 2;
    }

    /** Whether so much can be read while all fleets stay in memory as they are. */
    synchronized boolean fitsBesideFleets(long bytes) {
        return loaded + bytes <= mostInAll;
    }

    synchronized void hold(FleetSnapshot snapshot) {
        loaded += weightOf(snapshot) - weightOf(loadedByFleet.put(snapshot.name(), snapshot));
    }

    synchronized void release(String fleet) {
        loaded -= weightOf(loadedByFleet.remove(fleet));
    }

    private static long weightOf(@Nullable FleetSnapshot snapshot) {
        return snapshot == null ? 0 : snapshot.row().weight();
    }

    static String megabytes(long bytes) {
        return (Math.max(0, bytes) >> 20) + " MB";
    }
}
