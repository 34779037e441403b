package dev.flexsum.fleet;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The snapshots that running requests read. Once outdated, they keep devices in the heap that no fleet has. Not thread-safe. */
final class PinnedSnapshots {
    private final IdentityHashMap<FleetSnapshot, Pin> pins = new IdentityHashMap<>();

    void pin(FleetSnapshot snapshot) {
        pins.computeIfAbsent(snapshot, Pin::new).readers++;
    }

    void unpin(FleetSnapshot snapshot) {
        pins.computeIfPresent(snapshot, (same, pin) -> --pin.readers == 0 ? null : pin);
    }

    /**
     * Whether they keep no more than so many bytes beside the current snapshots. Each is compared with the next newer one
     * of its fleet, so what several share counts once.
     */
    boolean keepAtMost(long bytes, Map<String, FleetSnapshot> currentByName) {
        if (pins.keySet().stream().mapToLong(pinned -> pinned.row().weight()).sum() <= bytes) {
            return true;
        }
        List<Pin> newestFirst = new ArrayList<>(pins.values());
        newestFirst.sort(Comparator.comparingLong(pin -> -pin.snapshot.version()));
        Map<String, FleetSnapshot> newer = new HashMap<>();
        long kept = 0;
        for (Pin pin : newestFirst) {
            String fleet = pin.snapshot.name();
            kept += pin.weightNotIn(newer.getOrDefault(fleet, currentByName.get(fleet)));
            newer.put(fleet, pin.snapshot);
        }
        return kept <= bytes;
    }

    /** Remembers its last comparison, which takes a pass over the fleet. */
    private static final class Pin {
        private final FleetSnapshot snapshot;
        private int readers;
        private @Nullable FleetRow comparedWith;
        private long weightNotShared;

        Pin(FleetSnapshot snapshot) {
            this.snapshot = snapshot;
        }

        long weightNotIn(@Nullable FleetSnapshot other) {
            if (other == null) {
                return snapshot.row().weight();
            }
            if (!other.row().equals(comparedWith)) {
                weightNotShared = snapshot.weightNotIn(other);
                comparedWith = other.row();
            }
            return weightNotShared;
        }
    }
}
