package dev.flexsum.fleet;

import dev.flexsum.device.HeapEstimate;
import dev.flexsum.device.value.Series;

/**
 * A fleet's named series.
 *
 * @param version the fleet's version when the series was last written
 */
record StoredSeries(String name, Series series, long version) {
    private static final int ENTRY_BYTES = 96;

    /** The heap that it takes, in bytes. The database holds sums of these, so it must not change without a migration. */
    long weight() {
        return ENTRY_BYTES + HeapEstimate.of(name) + HeapEstimate.of(series);
    }
}
