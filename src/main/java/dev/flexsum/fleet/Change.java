package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceInterner;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One write, measured against the version that it changes. */
final class Change {
    static final int EMPTY_FLEET_WEIGHT = 1024;

    private final FleetSnapshot base;
    private final Map<String, StoredDevice> written = new LinkedHashMap<>();
    private final Set<String> removed;
    private FleetSeries seriesAfter;
    private @Nullable String changedSeries;
    private @Nullable StoredNetwork networkAfter;
    private long networkWeight;
    private boolean changesNetwork;
    private boolean relinks;
    private boolean none;
    private int created;
    private long weightAfter;

    private Change(FleetSnapshot base, Set<String> removed) {
        this.base = base;
        this.removed = removed;
        seriesAfter = base.series();
        networkAfter = base.storedNetwork().orElse(null);
        networkWeight = base.row().networkWeight();
        weightAfter = base.row().present() ? base.row().weight() : EMPTY_FLEET_WEIGHT;
    }

    /** No write at all, unlike an empty batch, which raises the version and may create the fleet. */
    static Change none(FleetSnapshot base) {
        Change change = new Change(base, Set.of());
        change.none = true;
        return change;
    }

    static Change putting(FleetSnapshot base, List<Device> devices, FaultPlaces places, DeviceInterner parts) {
        Change change = new Change(base, Set.of());
        devices.forEach(device -> change.put(parts.compact(device)));
        if (change.relinks) {
            Faults faults = new Faults();
            SiteHierarchy.brokenBy(devices, base)
                    .forEach((index, link) -> faults.add(places.at(index, link.field(), link.detail())));
            faults.refuseIfAny();
        }
        return change;
    }

    static Change removing(FleetSnapshot base, String id) {
        SiteHierarchy.requireUnused(base.require(id), base);
        Change change = new Change(base, Set.of(id));
        change.weightAfter -= base.stored(id).orElseThrow().weight();
        return change;
    }

    static Change puttingSeries(FleetSnapshot base, String name, Series series) {
        return ofSeries(base, name, base.series().with(new StoredSeries(name, series, base.version() + 1)));
    }

    static Change removingSeries(FleetSnapshot base, String name) {
        base.requireSeries(name);
        return ofSeries(base, name, base.series().without(name));
    }

    static Change removingNetwork(FleetSnapshot base) {
        base.requireNetwork();
        return new Change(base, Set.of()).withNetwork(null);
    }

    /** Has it replace the network too, or remove it. */
    Change withNetwork(@Nullable StoredNetwork network) {
        changesNetwork = true;
        networkAfter = network;
        networkWeight = network == null ? 0 : network.weight();
        weightAfter += networkWeight - base.row().networkWeight();
        return this;
    }

    private static Change ofSeries(FleetSnapshot base, String name, FleetSeries after) {
        Change change = new Change(base, Set.of());
        change.seriesAfter = after;
        change.changedSeries = name;
        change.weightAfter += weightIn(after, name) - weightIn(base.series(), name);
        return change;
    }

    private static long weightIn(FleetSeries series, String name) {
        return series.stored(name).map(StoredSeries::weight).orElse(0L);
    }

    private void put(Device device) {
        StoredDevice stored = new StoredDevice(device, base.version() + 1, 0, HeapEstimate.of(device));
        if (written.put(device.id(), stored) != null) {
            throw Refusal.invalid("", "the id " + Faults.quote(device.id()) + " is given twice");
        }
        Optional<StoredDevice> replaced = base.stored(device.id());
        relinks |=
                SiteHierarchy.relinks(device, replaced.map(StoredDevice::device).orElse(null));
        created += replaced.isPresent() ? 0 : 1;
        weightAfter += stored.weight() - replaced.map(StoredDevice::weight).orElse(0L);
    }

    boolean isNone() {
        return none;
    }

    Collection<StoredDevice> written() {
        return written.values();
    }

    Set<String> removed() {
        return removed;
    }

    /** The name of the series that it writes or deletes, if it does. */
    Optional<String> changedSeries() {
        return Optional.ofNullable(changedSeries);
    }

    FleetSeries seriesAfter() {
        return seriesAfter;
    }

    boolean changesNetwork() {
        return changesNetwork;
    }

    Optional<StoredNetwork> networkAfter() {
        return Optional.ofNullable(networkAfter);
    }

    long networkVersionAfter() {
        if (!changesNetwork) {
            return base.row().networkVersion();
        }
        return networkAfter == null ? 0 : base.version() + 1;
    }

    long networkWeightAfter() {
        return networkWeight;
    }

    boolean addsSeries() {
        return seriesAfter.names().size() > base.series().names().size();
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

    /** A named series that it writes counts as a device would. */
    WriteResult outcome(long version) {
        return changedSeries().flatMap(seriesAfter::stored).isPresent()
                ? new WriteResult(base.name(), version, addsSeries() ? 1 : 0, addsSeries() ? 0 : 1)
                : new WriteResult(base.name(), version, created, written.size() - created);
    }

    /** For the log. */
    String describe() {
        if (changedSeries == null) {
            String network = networkAfter == null ? "network removed, " : "network stored, ";
            return (changesNetwork ? network : "") + created + " created, " + (written.size() - created) + " updated, "
                    + removed.size() + " removed";
        }
        return "series " + changedSeries + (seriesAfter.stored(changedSeries).isPresent() ? " stored" : " removed");
    }
}
