package dev.flexsum.formats.series;

import java.time.OffsetDateTime;
import java.util.List;

/**
 * One row's value, placed in time.
 *
 * @param seconds how long it holds; 0 while that is not known
 * @param parts where extra rows divide its step, all the rows of that step with their lengths
 */
record Reading(OffsetDateTime start, long seconds, RowValue value, List<Reading> parts) {

    Reading(OffsetDateTime start, long seconds, RowValue value) {
        this(start, seconds, value, List.of());
    }

    int line() {
        return value.line();
    }

    boolean isMissing() {
        return value.cell().isMissing() || parts.stream().anyMatch(Reading::isMissing);
    }

    long startSecond() {
        return start.toEpochSecond();
    }

    long endSecond() {
        return startSecond() + seconds;
    }
}
