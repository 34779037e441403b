package dev.flexsum.fleet;

import dev.flexsum.device.DeviceInterner;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The fleets in memory. They are only a cache: each use first compares one with its row in the database. */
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

    Optional<FleetSnapshot> ifAt(FleetRow row) {
        return Optional.ofNullable(byName.get(row.name()))
                .filter(held -> held.row().equals(row));
    }

    /** The fleet at a row that the running transaction read. The caller holds the fleet's lock. */
    FleetSnapshot at(FleetRow row) {
        if (!row.present()) {
            forget(row.name());
            return FleetSnapshot.empty(row);
        }
        return ifAt(row).orElseGet(() -> load(row));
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
    private FleetSnapshot load(FleetRow row) {
        FleetRow held = Optional.ofNullable(byName.get(row.name()))
                .map(FleetSnapshot::row)
                .filter(database::continuesFrom)
                .orElse(null);
        long added = held == null ? 0 : database.weightBetween(held, row);
        if (held == null || !memory.fitsBesideFleets(added)) {
            forget(row.name());
        }
        makeRoom(row.name(), row.weight());
        FleetSnapshot base = byName.get(row.name());
        FleetSnapshot loaded = base == null
                ? replay(FleetSnapshot.empty(FleetRow.unused(row.name())), row, row.weight())
                : replay(base, row, added);
        keep(loaded);
        return loaded;
    }

    @SuppressWarnings("try")
    private FleetSnapshot replay(FleetSnapshot base, FleetRow row, long weight) {
        try (FleetMemory.Lease lease = memory.leaseToLoad(weight)) {
            return new LogReplay(base, parts).upTo(row, database);
        }
    }

    /** Where memory is short, lets go of the fleets that other replicas have changed or deleted meanwhile. */
    void makeRoom(String fleet, long weight) {
        if (memory.fits(fleet, weight)) {
            return;
        }
        Set<FleetRow> current = Set.copyOf(database.presentRows());
        byName.values().stream()
                .filter(held -> !current.contains(held.row()))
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
