package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Feeder;
import java.util.AbstractList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.RandomAccess;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One version of a fleet. It never changes, and shares with the next version every device that was not written. */
public final class FleetSnapshot {
    private final FleetRow row;
    private final StoredDevice[] storedDevices;
    private final FleetSeries series;
    private final @Nullable StoredNetwork network;
    private final List<Device> devices = new Devices();

    FleetSnapshot(FleetRow row, StoredDevice[] byId, FleetSeries series, @Nullable StoredNetwork network) {
        this.network = network;
        this.series = series;
        this.row = row;
        this.storedDevices = byId;
    }

    static FleetSnapshot empty(FleetRow row) {
        return new FleetSnapshot(row, new StoredDevice[0], FleetSeries.NONE, null);
    }

    public String name() {
        return row.name();
    }

    public long version() {
        return row.version();
    }

    /** Immutable, with random access, ordered by id. */
    public List<Device> devices() {
        return devices;
    }

    /** The devices whose ids come after the given one. */
    public List<Device> devicesAfter(String id) {
        int index = indexOf(id);
        return devices.subList(index >= 0 ? index + 1 : -index - 1, storedDevices.length);
    }

    public Optional<Device> device(String id) {
        return stored(id).map(StoredDevice::device);
    }

    /** The device, or a refusal that says that there is none. */
    public Device require(String id) {
        return device(id)
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.NOT_FOUND,
                        "device-not-found",
                        "fleet " + Faults.quote(name()) + " has no device " + Faults.quote(id)));
    }

    /** The fleet's version when the device was last written. */
    public OptionalLong versionOf(String id) {
        int index = indexOf(id);
        return index < 0 ? OptionalLong.empty() : OptionalLong.of(storedDevices[index].version());
    }

    public FleetSeries series() {
        return series;
    }

    /** The named series, or a refusal that says that there is none. */
    public Series requireSeries(String name) {
        return series.find(name)
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.NOT_FOUND,
                        "series-not-found",
                        "fleet " + Faults.quote(name()) + " has no series " + Faults.quote(name)));
    }

    /** Versions of a fleet share the same instance until its network is written again. */
    public Optional<Feeder> network() {
        return storedNetwork().map(StoredNetwork::feeder);
    }

    /** The network with its notes, or a refusal that says that there is none. */
    public StoredNetwork requireNetwork() {
        return storedNetwork()
                .orElseThrow(() -> new Refusal(
                        Refusal.Kind.NOT_FOUND,
                        "network-not-found",
                        "fleet " + Faults.quote(name()) + " has no network"));
    }

    Optional<StoredNetwork> storedNetwork() {
        return Optional.ofNullable(network);
    }

    FleetRow row() {
        return row;
    }

    Optional<StoredDevice> stored(String id) {
        int index = indexOf(id);
        return index < 0 ? Optional.empty() : Optional.of(storedDevices[index]);
    }

    List<StoredDevice> storedUpTo(long segment) {
        return Arrays.stream(storedDevices)
                .filter(stored -> stored.segment() <= segment)
                .toList();
    }

    /** The heap that would come free if only another version of the fleet were kept. */
    @SuppressWarnings("ReferenceEquality")
    long weightNotIn(FleetSnapshot other) {
        long bytes = storedDevices == other.storedDevices ? 0 : (long) Integer.BYTES * storedDevices.length;
        int next = 0;
        for (StoredDevice stored : storedDevices) {
            if (next < other.storedDevices.length && other.storedDevices[next] == stored) {
                next++;
            } else {
                int index = other.indexOf(stored.id());
                bytes += index < 0
                        ? stored.weight()
                        : HeapEstimate.beside(stored.device(), other.storedDevices[index].device());
                next = index < 0 ? -index - 1 : index + 1;
            }
        }
        return bytes + series.weightNotIn(other.series) + (network == other.network ? 0 : row.networkWeight());
    }

    /** The next version. Only references are copied, in runs between the ids that are named. */
    FleetSnapshot with(
            FleetRow next,
            Collection<StoredDevice> written,
            Set<String> removed,
            FleetSeries nextSeries,
            @Nullable StoredNetwork nextNetwork) {
        StoredDevice[] changes = written.toArray(StoredDevice[]::new);
        Arrays.sort(changes, Comparator.comparing(StoredDevice::id));
        FleetSnapshot kept = without(removed);
        StoredDevice[] merged = new StoredDevice[next.devices()];
        int from = 0;
        int to = 0;
        for (StoredDevice change : changes) {
            int index = kept.indexOf(change.id());
            int run = (index >= 0 ? index : -index - 1) - from;
            System.arraycopy(kept.storedDevices, from, merged, to, run);
            to += run;
            merged[to++] = change;
            from += index >= 0 ? run + 1 : run;
        }
        if (to + kept.storedDevices.length - from != merged.length) {
            throw new IllegalStateException(
                    "the log of fleet " + name() + " does not give " + merged.length + " devices");
        }
        System.arraycopy(kept.storedDevices, from, merged, to, merged.length - to);
        return new FleetSnapshot(next, merged, nextSeries, nextNetwork);
    }

    private FleetSnapshot without(Set<String> removed) {
        int[] gone = removed.stream()
                .mapToInt(this::indexOf)
                .filter(index -> index >= 0)
                .sorted()
                .toArray();
        if (gone.length == 0) {
            return this;
        }
        StoredDevice[] kept = new StoredDevice[storedDevices.length - gone.length];
        for (int k = 0, from = 0; k <= gone.length; k++) {
            int end = k < gone.length ? gone[k] : storedDevices.length;
            System.arraycopy(storedDevices, from, kept, from - k, end - from);
            from = end + 1;
        }
        return new FleetSnapshot(row, kept, series, network);
    }

    /** As {@link Arrays#binarySearch}: where the id is absent, minus one minus the place where it would go. */
    private int indexOf(String id) {
        int low = 0;
        int high = storedDevices.length - 1;
        while (low <= high) {
            int middle = (low + high) >>> 1;
            int order = storedDevices[middle].id().compareTo(id);
            if (order == 0) {
                return middle;
            } else if (order < 0) {
                low = middle + 1;
            } else {
                high = middle - 1;
            }
        }
        return -low - 1;
    }

    private final class Devices extends AbstractList<Device> implements RandomAccess {
        @Override
        public Device get(int index) {
            return storedDevices[index].device();
        }

        @Override
        public int size() {
            return storedDevices.length;
        }
    }
}
