package dev.flexsum.fleet;

import dev.flexsum.device.DeviceInterner;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The fleets in memory. They are only a cache: each use first compares one with its head in the database. */
final class SnapshotCache {
    private final Map<String, FleetSnapshot> byName = new ConcurrentHashMap<>();
    private final Database database;
    private final FleetMemory memory;
    private final DeviceInterner parts;

    SnapshotCache(Database database, FleetMemory memory, DeviceInterner parts) {
        this.database = database;
        this.memory = memory;
        this.parts = parts;
    }

    Optional<FleetSnapshot> ifAt(FleetRow head) {
        return Optional.ofNullable(byName.get(head.name()))
                .filter(held -> held.head().equals(head));
    }

    /** The fleet at a head that the running transaction read. The caller holds the fleet's lock. */
    FleetSnapshot at(FleetRow head) {
        if (!head.present()) {
            forget(head.name());
            return FleetSnapshot.empty(head);
        }
        return ifAt(head).orElseGet(() -> load(head));
    }

    void keep(FleetSnapshot snapshot) {
        byName.compute(snapshot.name(), (name, old) -> {
            memory.hold(snapshot);
            return snapshot;
        });
    }

    void forget(String fleet) {
        byName.compute(fleet, (name, old) -> {
            memory.release(name);
            return null;
        });
    }

    /** A replay keeps its base until it ends, so where there is no room for both, the fleet is read afresh. */
    private FleetSnapshot load(FleetRow head) {
        FleetRow held = Optional.ofNullable(byName.get(head.name()))
                .map(FleetSnapshot::head)
                .filter(database::continuesFrom)
                .orElse(null);
        long added = held == null ? 0 : database.weightBetween(held, head);
        if (held == null || !memory.fitsBesideFleets(added)) {
            forget(head.name());
        }
        makeRoom(head.name(), head.weight());
        FleetSnapshot base = byName.get(head.name());
        FleetSnapshot loaded = base == null
                ? replay(FleetSnapshot.empty(FleetRow.unused(head.name())), head, head.weight())
                : replay(base, head, added);
        keep(loaded);
        return loaded;
    }

    @SuppressWarnings("try")
    private FleetSnapshot replay(FleetSnapshot base, FleetRow head, long weight) {
        try (FleetMemory.Lease lease = memory.leaseToLoad(weight)) {
            return new LogReplay(base, parts).upTo(head, database);
        }
    }

    /** Where memory is short, lets go of the fleets that other replicas have changed or deleted meanwhile. */
    void makeRoom(String fleet, long weight) {
        if (memory.fits(fleet, weight)) {
            return;
        }
        Set<FleetRow> current = Set.copyOf(database.presentHeads());
        byName.values().stream()
                .filter(held -> !current.contains(held.head()))
                .forEach(outdated -> forget(outdated.name()));
        if (!memory.fits(fleet, weight)) {
            throw new Refusal(
                    Refusal.Kind.UNAVAILABLE,
                    "heap-too-small",
                    "fleet " + Faults.quote(fleet) + " takes " + FleetMemory.megabytes(weight)
                            + ", for which this instance has no room; give it more heap, or delete a fleet");
        }
    }
}
