package dev.flexsum.fleet;

import dev.flexsum.device.HeapEstimate;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ThreadLocalRandom;

/**
 * Adds one write to a fleet's log, within the transaction that holds the fleet's row.
 *
 * <p>A batch becomes a few large rows at the log's end, not one update per device all over a table and its indexes.
 * Once the log outweighs the fleet threefold, each write also drops the oldest segments, and carries forward the
 * devices in them that are still current. That work is in proportion to the write, so none waits for a whole fleet
 * to be rewritten. Segments go only from the front: a removal is thus never dropped before what it removed.
 */
final class LogAppend {
    private static final int SEGMENT_BYTES = 128 << 10;
    private static final int SEGMENT_WEIGHT = 256;
    private static final int SLACK_WEIGHT = 4 << 20;
    private static final int LOG_TO_FLEET = 3;
    private static final int MOST_CLEANINGS_PER_PASS = 64;
    private static final int WEIGHTS_AT_ONCE = 16;
    private static final int LARGE_DEVICE_WEIGHT = 1 << 20;

    /** Encoding and sending a device takes a few times its size, so large ones take turns, whatever their fleet. */
    private static final Object LARGE_DEVICE_LOCK = new Object();

    private final Database database;
    private final FleetSnapshot base;
    private final Change change;
    private final long stamp = ThreadLocalRandom.current().nextLong();
    private final List<StoredDevice> placed = new ArrayList<>();
    private SegmentWriter segment = new SegmentWriter();
    private long segmentWeight = SEGMENT_WEIGHT;
    private long lastSegment;
    private long logWeight;

    LogAppend(Database database, FleetSnapshot base, Change change) {
        this.database = database;
        this.base = base;
        this.change = change;
        lastSegment = base.row().lastSegment();
        logWeight = base.row().logWeight();
    }

    /** The fleet as it will be once the transaction commits. */
    FleetSnapshot run() {
        database.dropLeftovers(base.row());
        if (logWeight > LOG_TO_FLEET * change.weightAfter() + SLACK_WEIGHT) {
            base.storedUpTo(dropOldest()).stream()
                    .filter(stored -> !change.touches(stored.id()))
                    .forEach(this::add);
        }
        change.written().forEach(this::add);
        for (String id : change.removed()) {
            segment.removal(id);
            segmentWeight += HeapEstimate.of(id);
        }
        flush();
        // H2 may commit the segments ahead, but a series or a network must be committed with the fleet's row.
        change.changedSeries().ifPresent(this::saveSeries);
        if (change.changesNetwork()) {
            database.dropNetwork(base.name());
            change.networkAfter().ifPresent(network -> database.addNetwork(base.name(), network));
        }
        FleetRow next = new FleetRow(
                base.name(),
                true,
                base.version() + 1,
                stamp,
                change.devicesAfter(),
                change.weightAfter(),
                logWeight,
                lastSegment,
                change.changedSeries().isPresent()
                        ? base.version() + 1
                        : base.row().seriesVersion(),
                change.networkVersionAfter(),
                change.networkWeightAfter());
        database.save(next);
        return base.with(
                next,
                placed,
                change.removed(),
                change.seriesAfter(),
                change.networkAfter().orElse(null));
    }

    private void saveSeries(String name) {
        database.dropSeries(base.name(), name);
        change.seriesAfter().stored(name).ifPresent(stored -> database.addSeries(base.name(), stored));
    }

    /** Returns the number of the last segment dropped. The newest stays, for replicas to continue from. */
    private long dropOldest() {
        long written = change.written().stream().mapToLong(StoredDevice::weight).sum();
        long goal = logWeight - Math.min(logWeight, Math.max(2 * written, logWeight / MOST_CLEANINGS_PER_PASS));
        long dropped = 0;
        Queue<Database.SegmentWeight> oldest = new ArrayDeque<>();
        while (logWeight > goal) {
            if (oldest.isEmpty()) {
                oldest.addAll(database.weightsAfter(base.name(), dropped, WEIGHTS_AT_ONCE));
            }
            Database.SegmentWeight next = oldest.remove();
            if (next.number() == lastSegment) {
                break;
            }
            dropped = next.number();
            logWeight -= next.weight();
        }
        database.dropOutdated(base.name(), dropped);
        return dropped;
    }

    private void add(StoredDevice stored) {
        if (stored.weight() < LARGE_DEVICE_WEIGHT) {
            encode(stored);
        } else {
            synchronized (LARGE_DEVICE_LOCK) {
                encode(stored);
                flush();
            }
        }
    }

    private void encode(StoredDevice stored) {
        if (segment.size() >= SEGMENT_BYTES) {
            flush();
        }
        segment.device(stored.device(), stored.version());
        segmentWeight += stored.weight();
        placed.add(stored.in(lastSegment + 1));
    }

    private void flush() {
        database.append(base.name(), ++lastSegment, stamp, segmentWeight, segment.bytes());
        logWeight += segmentWeight;
        segment = new SegmentWriter();
        segmentWeight = SEGMENT_WEIGHT;
    }
}
