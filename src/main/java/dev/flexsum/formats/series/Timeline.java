package dev.flexsum.formats.series;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.ParsedTime;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneRules;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Places rows in absolute time, across clock changes. A time that the clock shows twice is the earlier moment when it
 * first occurs and the later one after that. A row for an hour that the clock skips is dropped if it has no value.
 */
final class Timeline {
    /** @param seconds how long the row is, where a column of lengths says so; else 0 */
    record Entry(Period period, long seconds, RowValue value) {
        Entry at(Period other) {
            return new Entry(other, seconds, value);
        }
    }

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

    static boolean runBackwards(List<Entry> entries) {
        return local(entries.get(0))
                        .isAfter(local(entries.get(entries.size() - 1)).plusHours(1))
                || (entries.size() > 2
                        && IntStream.range(1, entries.size())
                                .allMatch(i -> local(entries.get(i)).isBefore(local(entries.get(i - 1)))));
    }

    /** Whether no row gives both its start and its end. */
    static boolean haveLoneTimes(List<Entry> entries) {
        return entries.stream().allMatch(entry -> entry.period().end() == null);
    }

    /** In order of time, each with its length. */
    List<Reading> place(List<Entry> entries) {
        List<Entry> forward = new ArrayList<>(entries);
        if (!forward.isEmpty() && runBackwards(forward)) {
            Collections.reverse(forward);
        }
        List<Reading> readings = new ArrayList<>();
        if (marksEnds) {
            endByOldClock(forward);
        }
        forward.forEach(entry -> place(entry, readings));
        readings.sort(Comparator.comparingLong(Reading::startSecond));
        return RowLengths.measure(readings, marksEnds && haveLoneTimes(entries), time);
    }

    /** Where clocks go back at 02:00 and two rows end at 02:00, the first of them ends at the change itself. */
    private static void endByOldClock(List<Entry> forward) {
        Map<LocalDateTime, Integer> firstAt = new HashMap<>();
        for (int i = 0; i < forward.size(); i++) {
            Period period = forward.get(i).period();
            LocalDateTime local = period.start().local();
            List<ZoneOffset> before =
                    new ParsedTime(local.minusSeconds(1), period.start().zone(), false).offsets(period.zone());
            if (period.end() == null
                    && before.size() > period.start().offsets(period.zone()).size()
                    && before.size() > 1) {
                Integer first = firstAt.putIfAbsent(local, i);
                if (first != null) {
                    Period atChange = new Period(new ParsedTime(local, before.get(0), false), null, period.zone());
                    forward.set(first, forward.get(first).at(atChange));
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
            if (entry.value().cell().isMissing()) {
                return;
            } else if (marksEnds || period.start().dateOnly()) {
                readings.add(new Reading(shifted, seconds(shifted, entry), entry.value()));
            } else if (wanted.test(shifted)) {
                throw Refusal.invalid(Fault.inFile(
                        entry.value().line(),
                        time.header(),
                        local + " does not exist in " + period.zone() + ", where clocks skip that hour; if the file"
                                + " keeps one offset all year, give that, as in zone=UTC or zone=Etc/GMT-1"));
            }
            return;
        }
        OffsetDateTime start = local.atOffset(offsets.get(offsets.size() > 1 && !repeated.add(local) ? 1 : 0));
        readings.add(new Reading(start, seconds(start, entry), entry.value()));
    }

    /**
     * The shortest length that the row's end allows; failing that, the one that the row states. Exports write the end at a
     * clock change by the old clock, by the new one, or wrongly. A row that reaches past a change has its true length.
     */
    private static long seconds(OffsetDateTime start, Entry entry) {
        Period period = entry.period();
        if (period.end() == null) {
            return entry.seconds();
        }
        LocalDateTime end = period.end().local();
        boolean hasOffsets =
                period.start().zone() instanceof ZoneOffset && period.end().zone() instanceof ZoneOffset;
        ZoneRules rules = period.zone().getRules();
        boolean withinRepeatedHour = rules.getValidOffsets(local(entry)).size() > 1
                && rules.getValidOffsets(end.minusSeconds(1)).size() > 1;
        List<Long> lengths = new ArrayList<>();
        period.end()
                .offsets(period.zone())
                .forEach(offset -> lengths.add(end.toEpochSecond(offset) - start.toEpochSecond()));
        if (lengths.isEmpty() || (!hasOffsets && withinRepeatedHour)) {
            lengths.add(Duration.between(local(entry), end).toSeconds());
        }
        long shortest =
                lengths.stream().filter(length -> length > 0).min(Long::compare).orElse(0L);
        // Some exports name the last second or minute within the row.
        return shortest % 300 == 299
                ? shortest + 1
                : shortest > 300 && shortest % 300 == 240 ? shortest + 60 : shortest;
    }
}
