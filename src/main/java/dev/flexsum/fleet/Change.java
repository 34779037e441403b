package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceInterner;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/** One write, measured against the version that it changes. */
final class Change {
    private static final int EMPTY_FLEET_WEIGHT = 1024;

    private final FleetSnapshot base;
    private final Map<String, StoredDevice> written = new LinkedHashMap<>();
    private final Set<String> removed;
    private int created;
    private long weightAfter;

    private Change(FleetSnapshot base, Set<String> removed) {
        this.base = base;
        this.removed = removed;
        weightAfter = base.row().present() ? base.row().weight() : EMPTY_FLEET_WEIGHT;
    }

    static Change putting(FleetSnapshot base, List<Device> devices, DeviceInterner parts) {
        Change change = new Change(base, Set.of());
        devices.forEach(device -> change.put(parts.compact(device)));
        return change;
    }

    static Change removing(FleetSnapshot base, String id) {
        Change change = new Change(base, Set.of(base.require(id).id()));
        change.weightAfter -= base.stored(id).orElseThrow().weight();
        return change;
    }

    private void put(Device device) {
        StoredDevice stored = new StoredDevice(device, base.version() + 1, 0, HeapEstimate.of(device));
        if (written.put(device.id(), stored) != null) {
            throw Refusal.invalid("", "the id " + Faults.quote(device.id()) + " is given twice");
        }
        Optional<StoredDevice> replaced = base.stored(device.id());
        created += replaced.isPresent() ? 0 : 1;
        weightAfter += stored.weight() - replaced.map(StoredDevice::weight).orElse(0L);
    }

    Collection<StoredDevice> written() {
        return written.values();
    }

    Set<String> removed() {
        return removed;
    }

    boolean touches(String id) {
        return written.containsKey(id) || removed.contains(id);
    }

    boolean addsDevices() {
        return created > 0;
    }

    int devicesAfter() {
        return base.devices().size() + created - removed.size();
    }

    long weightAfter() {
        return weightAfter;
    }

    long weightGained() {
        return weightAfter - base.row().weight();
    }

    WriteResult outcome(long version) {
        return new WriteResult(base.name(), version, created, written.size() - created);
    }
}
