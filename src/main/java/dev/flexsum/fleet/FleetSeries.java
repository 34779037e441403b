package dev.flexsum.fleet;

import dev.flexsum.device.value.Series;
import java.util.Collection;
import java.util.Collections;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;

/** The named series of one version of a fleet. They never change, and versions share those that were not written. */
public final class FleetSeries {
    static final FleetSeries NONE = new FleetSeries(new TreeMap<>());

    private static final int BYTES_PER_MAP_ENTRY = 40;

    private final SortedMap<String, StoredSeries> byName;

    private FleetSeries(SortedMap<String, StoredSeries> byName) {
        this.byName = byName;
    }

    static FleetSeries of(Collection<StoredSeries> all) {
        SortedMap<String, StoredSeries> byName = new TreeMap<>();
        all.forEach(stored -> byName.put(stored.name(), stored));
        return new FleetSeries(byName);
    }

    /** In order. */
    public Set<String> names() {
        return Collections.unmodifiableSet(byName.keySet());
    }

    /** A constant, or values on steps of their own. */
    public Optional<Series> find(String name) {
        return stored(name).map(StoredSeries::series);
    }

    Optional<StoredSeries> stored(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    FleetSeries with(StoredSeries written) {
        SortedMap<String, StoredSeries> next = new TreeMap<>(byName);
        next.put(written.name(), written);
        return new FleetSeries(next);
    }

    FleetSeries without(String name) {
        SortedMap<String, StoredSeries> next = new TreeMap<>(byName);
        next.remove(name);
        return new FleetSeries(next);
    }

    /** The heap that would come free if only those of another version were kept. */
    @SuppressWarnings("ReferenceEquality")
    long weightNotIn(FleetSeries other) {
        return this == other
                ? 0
                : byName.values().stream()
                        .mapToLong(stored ->
                                other.byName.get(stored.name()) == stored ? BYTES_PER_MAP_ENTRY : stored.weight())
                        .sum();
    }
}
