package dev.flexsum.fleet;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceInterner;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Limits;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.ReentrantLock;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.springframework.stereotype.Service;

/**
 * Stores fleets, and hands out snapshots of them.
 *
 * <p>The database alone holds the truth, so any number of instances can share it. A read checks the fleet's version
 * there and loads what it lacks. A write locks the fleet's row, catches up in the same way, and only then computes its
 * change: no update is lost, and a batch is one transaction. Readers of the version in memory never wait for it.
 */
@Service
public class Registry {
    /** What a fleet's name may be. */
    public static final String NAME_PATTERN = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$";

    private static final Logger log = LoggerFactory.getLogger(Registry.class);
    private static final Pattern NAME = Pattern.compile(NAME_PATTERN);
    private static final int LONGEST_WAIT_SECONDS = 60;

    private final LoadingCache<String, ReentrantLock> locks =
            Caffeine.newBuilder().weakValues().build(fleet -> new ReentrantLock(true));
    private final DeviceInterner parts = new DeviceInterner();
    private final Database database;
    private final FleetMemory memory;
    private final SnapshotCache snapshots;
    private final Limits limits;

    Registry(Database database, FleetMemory memory, Limits limits) {
        this.database = database;
        this.memory = memory;
        this.snapshots = new SnapshotCache(database, memory, parts);
        this.limits = limits;
    }

    /** The fleet, with every write that any instance has acknowledged. */
    public FleetSnapshot snapshot(String fleet) {
        FleetSnapshot snapshot = current(row(fleet));
        requirePresent(snapshot.row());
        memory.pin(snapshot);
        return snapshot;
    }

    /** The ids of a fleet's sites; none if there is no such fleet. */
    public Set<String> siteIds(String fleet) {
        return current(row(fleet)).devices().stream()
                .filter(device -> device.type() == DeviceType.SITE)
                .map(Device::id)
                .collect(Collectors.toSet());
    }

    public FleetSummary summary(String fleet) {
        return requirePresent(row(fleet)).summary();
    }

    public long fleetCount() {
        return database.presentFleets();
    }

    /** The fleets whose names pass a test, ordered by name. */
    public List<FleetSummary> fleets(Predicate<String> named) {
        return database.presentRows().stream()
                .filter(row -> named.test(row.name()))
                .sorted(Comparator.comparing(FleetRow::name))
                .map(FleetRow::summary)
                .toList();
    }

    /** Adds or replaces devices, all or nothing. Creates the fleet. */
    public WriteResult put(String fleet, List<Device> devices) {
        return updateOrCreate(fleet, FaultPlaces.BATCH, current -> devices);
    }

    /** What {@link #put} would answer or refuse, with the version as it is now. Stores nothing. */
    public WriteResult preview(String fleet, List<Device> devices) {
        return preview(fleet, FaultPlaces.BATCH, current -> devices);
    }

    /** The same for {@link #updateOrCreate}. */
    public WriteResult preview(String fleet, FaultPlaces places, Function<FleetSnapshot, List<Device>> edit) {
        checkName(fleet);
        FleetSnapshot base = current(row(fleet));
        Change change = Change.putting(base, edit.apply(base), places, parts);
        checkLimits(change);
        return change.outcome(base.version());
    }

    /**
     * Reads, modifies and writes, with no other write in between.
     *
     * @param edit gives the devices to add or replace, or throws a refusal, which leaves all as it was
     */
    public WriteResult update(String fleet, FaultPlaces places, Function<FleetSnapshot, List<Device>> edit) {
        return writeToPresent(fleet, current -> Change.putting(current, edit.apply(current), places, parts));
    }

    /** As {@link #update}, but an edit that gives no device is no write, and leaves the version as it is. */
    public WriteResult updateIfAny(String fleet, FaultPlaces places, Function<FleetSnapshot, List<Device>> edit) {
        return writeToPresent(fleet, current -> {
            List<Device> devices = edit.apply(current);
            return devices.isEmpty() ? Change.none(current) : Change.putting(current, devices, places, parts);
        });
    }

    /** As {@link #update}, but a fleet that does not exist is edited as an empty one, and created. */
    public WriteResult updateOrCreate(String fleet, FaultPlaces places, Function<FleetSnapshot, List<Device>> edit) {
        checkName(fleet);
        return write(fleet, current -> Change.putting(current, edit.apply(current), places, parts));
    }

    /** Removes a device, unless it is a site in use or the precondition throws a refusal. */
    public void remove(String fleet, String id, Consumer<FleetSnapshot> precondition) {
        writeToPresent(fleet, current -> {
            Change change = Change.removing(current, id);
            precondition.accept(current);
            return change;
        });
    }

    /**
     * Adds or replaces a named series, which the result counts as created or updated. Creates the fleet.
     *
     * @param series a constant, or values on steps of their own
     */
    public WriteResult putSeries(String fleet, String name, Series series) {
        checkName(fleet);
        return write(fleet, current -> Change.puttingSeries(current, name, series));
    }

    /** Removes a named series, whether or not devices name it. */
    public void removeSeries(String fleet, String name) {
        writeToPresent(fleet, current -> Change.removingSeries(current, name));
    }

    /** Adds or replaces the network and some devices, all or nothing. The result counts the devices. Creates the fleet. */
    public WriteResult putNetwork(String fleet, StoredNetwork network, List<Device> devices, FaultPlaces places) {
        checkName(fleet);
        return write(
                fleet,
                current -> Change.putting(current, devices, places, parts).withNetwork(network));
    }

    /** Removes the network, and leaves the devices as they are. */
    public void removeNetwork(String fleet) {
        writeToPresent(fleet, Change::removingNetwork);
    }

    /** Deletes a fleet with its devices, series and network. A new one of the same name goes on from its version. */
    public void delete(String fleet) {
        requirePresent(row(fleet));
        FleetRow last = locked(fleet, () -> {
            FleetRow deleted = database.write(() -> {
                FleetRow row = requirePresent(database.lock(fleet));
                database.dropNetwork(fleet);
                database.save(row.deleted());
                return row;
            });
            snapshots.forget(fleet);
            return deleted;
        });
        audit(fleet, last.version() + 1, "deleted with its " + last.devices() + " devices");
        database.dropDeletedLog(fleet);
    }

    /** It looks before it locks too, since the lock makes a row for a name that has none. */
    private WriteResult writeToPresent(String fleet, Function<FleetSnapshot, Change> edit) {
        requirePresent(row(fleet));
        return write(fleet, current -> {
            requirePresent(current.row());
            return edit.apply(current);
        });
    }

    private WriteResult write(String fleet, Function<FleetSnapshot, Change> edit) {
        record Commit(Change change, FleetSnapshot after) {}
        Commit commit = locked(fleet, () -> {
            Commit done = database.write(() -> {
                FleetSnapshot base = snapshots.at(database.lock(fleet));
                Change change = edit.apply(base);
                if (change.isNone()) {
                    return new Commit(change, base);
                }
                checkLimits(change);
                snapshots.makeRoom(fleet, change.weightAfter());
                return new Commit(change, new LogAppend(database, base, change).run());
            });
            snapshots.keep(done.after());
            return done;
        });
        if (!commit.change().isNone()) {
            audit(fleet, commit.after().version(), commit.change().describe());
        }
        return commit.change().outcome(commit.after().version());
    }

    private static void audit(String fleet, long version, String what) {
        String caller = Objects.requireNonNullElse(MDC.get("caller"), "anonymous");
        log.info("Fleet {}, version {}, by {}: {}", fleet, version, Faults.quote(caller), what);
    }

    private FleetSnapshot current(FleetRow seen) {
        String fleet = seen.name();
        if (!seen.present()) {
            snapshots.forget(fleet);
            return FleetSnapshot.empty(seen);
        }
        return snapshots
                .ifAt(seen)
                .orElseGet(() -> locked(fleet, () -> database.read(() -> snapshots.at(database.row(fleet)))));
    }

    private FleetRow row(String fleet) {
        return NAME.matcher(fleet).matches() ? database.row(fleet) : FleetRow.unused(fleet);
    }

    private void checkLimits(Change change) {
        if (change.written().size() > limits.devicesPerBatch()) {
            throw Refusal.tooLarge(
                    "batch-too-large", "a batch may have at most " + limits.devicesPerBatch() + " devices");
        }
        if (change.addsDevices() && change.devicesAfter() > limits.devicesPerFleet()) {
            throw Refusal.tooLarge(
                    "fleet-too-large",
                    "the fleet would have " + change.devicesAfter() + " devices, and may have at most "
                            + limits.devicesPerFleet());
        }
        if (change.addsSeries() && change.seriesAfter().names().size() > limits.seriesPerFleet()) {
            throw Refusal.tooLarge(
                    "fleet-too-large",
                    "a fleet may have at most " + limits.seriesPerFleet() + " named series; delete one first");
        }
        if (change.weightGained() > 0) {
            memory.checkStored(database.weightOfAllFleets() + change.weightGained());
        }
    }

    /** Within this instance, writers wait here and not at the fleet's row, where each would take a connection. */
    private <T> T locked(String fleet, Supplier<T> work) {
        ReentrantLock lock = locks.get(fleet);
        try {
            if (lock.tryLock(LONGEST_WAIT_SECONDS, TimeUnit.SECONDS)) {
                try {
                    return work.get();
                } finally {
                    lock.unlock();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
        throw new Refusal(Refusal.Kind.BUSY, "busy", "other writes hold fleet " + Faults.quote(fleet));
    }

    private static void checkName(String fleet) {
        if (!NAME.matcher(fleet).matches()) {
            throw new Refusal(
                    Refusal.Kind.INVALID,
                    "invalid-fleet-name",
                    "a fleet's name has 1 to 100 of the characters A-Z, a-z, 0-9, '.', '_' and '-', and starts with a"
                            + " letter or digit; " + Faults.quote(fleet) + " does not");
        }
    }

    private static FleetRow requirePresent(FleetRow row) {
        if (!row.present()) {
            throw new Refusal(
                    Refusal.Kind.NOT_FOUND, "fleet-not-found", "there is no fleet " + Faults.quote(row.name()));
        }
        return row;
    }
}
