package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Cell;
import java.time.OffsetDateTime;

/**
 * One row's value, placed in time.
 *
 * @param seconds how long it holds; 0 while that is not known
 */
record Reading(int line, OffsetDateTime start, long seconds, Cell value) {

    long startSecond() {
        return start.toEpochSecond();
    }

    long endSecond() {
        return startSecond() + seconds;
    }

    Reading lasting(long length) {
        return new Reading(line, start, length, value);
    }
}
