package dev.flexsum.formats.series;

import dev.flexsum.device.Horizon;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Stamp;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;

/**
 * Places rows in absolute time, across clock changes. A time that the clock shows twice is the earlier moment when it
 * first occurs and the later one after that. A row for an hour that the clock skips is dropped if it has no value.
 */
final class Timeline {
    record Entry(int line, Period period, Cell value) {}

    /** So many equal distances in a row are a resolution, and not a run of gaps. */
    private static final int STEADY = 12;

    private static final int DAY_SECONDS = 86_400;

    private final Column time;
    private final boolean marksEnds;
    private final Predicate<OffsetDateTime> wanted;
    private final Set<LocalDateTime> repeated = new HashSet<>();

    /** @param wanted whether a time is among those asked for; faults at other times do not count */
    Timeline(Column time, boolean marksEnds, Predicate<OffsetDateTime> wanted) {
        this.time = time;
        this.marksEnds = marksEnds;
        this.wanted = wanted;
    }

    /** In order of time, each with its length. */
    List<Reading> place(List<Entry> entries) {
        List<Entry> forward = new ArrayList<>(entries);
        if (local(forward.get(0)).isAfter(local(forward.get(forward.size() - 1)).plusHours(1))) {
            Collections.reverse(forward);
        }
        List<Reading> readings = new ArrayList<>();
        if (marksEnds) {
            endByOldClock(forward);
        }
        forward.forEach(entry -> place(entry, readings));
        readings.sort(Comparator.comparingLong(Reading::startSecond));
        boolean endsOnly =
                marksEnds && entries.stream().allMatch(entry -> entry.period().end() == null);
        return withLengths(readings, endsOnly);
    }

    /** Where clocks go back at 02:00 and two rows end at 02:00, the first of them ends at the change itself. */
    private static void endByOldClock(List<Entry> forward) {
        Map<LocalDateTime, Integer> firstAt = new HashMap<>();
        for (int i = 0; i < forward.size(); i++) {
            Period period = forward.get(i).period();
            LocalDateTime local = period.start().local();
            List<ZoneOffset> before =
                    new Stamp(local.minusSeconds(1), period.start().zone(), false).offsets(period.zone());
            if (period.end() == null
                    && before.size() > period.start().offsets(period.zone()).size()
                    && before.size() > 1) {
                Integer first = firstAt.putIfAbsent(local, i);
                if (first != null) {
                    Entry early = forward.get(first);
                    Period atChange = new Period(new Stamp(local, before.get(0), false), null, period.zone());
                    forward.set(first, new Entry(early.line(), atChange, early.value()));
                }
            }
        }
    }

    private static LocalDateTime local(Entry entry) {
        return entry.period().start().local();
    }

    private void place(Entry entry, List<Reading> readings) {
        Period period = entry.period();
        LocalDateTime local = local(entry);
        List<ZoneOffset> offsets = period.start().offsets(period.zone());
        if (offsets.isEmpty()) {
            OffsetDateTime shifted = local.atZone(period.zone()).toOffsetDateTime();
            if (entry.value().isMissing()) {
                return;
            } else if (marksEnds || period.start().dateOnly()) {
                readings.add(new Reading(entry.line(), shifted, seconds(shifted, period), entry.value()));
            } else if (wanted.test(shifted)) {
                throw Refusal.invalid(Fault.inFile(
                        entry.line(),
                        time.header(),
                        local + " does not exist in " + period.zone() + ", where clocks skip that hour; if the file"
                                + " keeps one offset all year, give that, as in zone=UTC or zone=Etc/GMT-1"));
            }
            return;
        }
        OffsetDateTime start = local.atOffset(offsets.get(offsets.size() > 1 && !repeated.add(local) ? 1 : 0));
        readings.add(new Reading(entry.line(), start, seconds(start, period), entry.value()));
    }

    /**
     * The shortest length that the row's end allows, or 0. Exports write the end at a clock change by the old clock, by
     * the new one, or wrongly.
     */
    private static long seconds(OffsetDateTime start, Period period) {
        if (period.end() == null) {
            return 0;
        }
        LocalDateTime end = period.end().local();
        long byClock = Duration.between(period.start().local(), end).toSeconds();
        boolean hasOffsets =
                period.start().zone() instanceof ZoneOffset && period.end().zone() instanceof ZoneOffset;
        List<Long> lengths = new ArrayList<>();
        period.end()
                .offsets(period.zone())
                .forEach(offset -> lengths.add(end.toEpochSecond(offset) - start.toEpochSecond()));
        if (lengths.isEmpty() || (!hasOffsets && byClock < DAY_SECONDS)) {
            lengths.add(byClock);
        }
        long shortest =
                lengths.stream().filter(length -> length > 0).min(Long::compare).orElse(0L);
        // Some exports name the last second or minute within the row.
        return shortest % 300 == 299
                ? shortest + 1
                : shortest > 300 && shortest % 300 == 240 ? shortest + 60 : shortest;
    }

    /** A row that does not say how long it is lasts for the resolution in force, so that a missing row leaves a gap. */
    private List<Reading> withLengths(List<Reading> readings, boolean endsOnly) {
        long[] distances = new long[readings.size()];
        long step = Long.MAX_VALUE;
        for (int i = 0; i < distances.length; i++) {
            int other = endsOnly ? i - 1 : i + 1;
            if (other >= 0 && other < distances.length) {
                distances[i] = Math.abs(
                        readings.get(other).startSecond() - readings.get(i).startSecond());
                step = distances[i] > 0 ? Math.min(step, distances[i]) : step;
            }
        }
        List<Reading> measured = new ArrayList<>();
        for (int i = 0; i < distances.length; i++) {
            Reading reading = readings.get(i);
            step = reading.seconds() > 0 ? reading.seconds() : isSteady(distances, i) ? distances[i] : step;
            if (step == Long.MAX_VALUE) {
                throw Refusal.invalid(Fault.inFile(
                        reading.line(),
                        time.header(),
                        "the only time is " + Horizon.format(reading.start()) + ", so the step is not known"));
            }
            long seconds = reading.seconds() == 0 && distances[i] > 0 ? Math.min(step, distances[i]) : step;
            measured.add(
                    endsOnly
                            ? new Reading(
                                    reading.line(), reading.start().minusSeconds(seconds), seconds, reading.value())
                            : reading.lasting(seconds));
        }
        return measured;
    }

    private static boolean isSteady(long[] distances, int from) {
        int to = from;
        while (to < distances.length && to < from + STEADY && distances[to] == distances[from]) {
            to++;
        }
        return distances[from] > 0 && to == from + STEADY;
    }
}
