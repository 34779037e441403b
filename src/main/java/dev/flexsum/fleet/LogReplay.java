package dev.flexsum.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceInterner;
import dev.flexsum.device.HeapEstimate;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Brings a snapshot up to date by reading the segments that were added since. From an empty one, that is a full load. */
final class LogReplay {
    private final FleetSnapshot base;
    private final DeviceInterner parts;
    private final Map<String, StoredDevice> written = new HashMap<>();
    private final Set<String> removed = new HashSet<>();

    LogReplay(FleetSnapshot base, DeviceInterner parts) {
        this.base = base;
        this.parts = parts;
    }

    FleetSnapshot upTo(FleetRow row, Database database) {
        long last = base.row().lastSegment();
        while (last < row.lastSegment()) {
            List<Database.Segment> segments = database.nextSegments(row, last);
            if (segments.isEmpty()) {
                throw new IllegalStateException("the log of fleet " + row.name() + " ends early, at segment " + last);
            }
            for (Database.Segment segment : segments) {
                SegmentReader.read(
                        segment.body(), (device, version) -> put(device, version, segment.number()), this::remove);
                last = segment.number();
            }
        }
        return base.with(row, written.values(), removed, seriesAt(row, database), networkAt(row, database));
    }

    private @Nullable StoredNetwork networkAt(FleetRow row, Database database) {
        if (row.networkVersion() == base.row().networkVersion()) {
            return base.storedNetwork().orElse(null);
        }
        return row.networkVersion() == 0 ? null : database.network(row.name());
    }

    /** Reads only the named series that the base lacks in their present version. */
    private FleetSeries seriesAt(FleetRow row, Database database) {
        if (row.seriesVersion() == base.row().seriesVersion()) {
            return base.series();
        }
        return FleetSeries.of(database.seriesRows(row.name()).stream()
                .map(listed -> base.series()
                        .stored(listed.name())
                        .filter(known -> known.version() == listed.version())
                        .orElseGet(() -> database.series(row.name(), listed)))
                .toList());
    }

    private void put(Device device, long version, long segment) {
        StoredDevice stored = base.stored(device.id())
                .filter(known -> known.version() == version)
                .map(onlyMoved -> onlyMoved.in(segment))
                .orElseGet(() -> new StoredDevice(parts.compact(device), version, segment, HeapEstimate.of(device)));
        written.put(device.id(), stored);
    }

    private void remove(String id) {
        written.remove(id);
        removed.add(id);
    }
}
