package dev.flexsum.formats.series;

import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.series.Timeline.Entry;
import dev.flexsum.formats.table.ParsedTime;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Lays times without a date on a day when clocks change: the hour that they repeat holds twice, the one they skip never. */
final class DailyPattern {
    private DailyPattern() {}

    /** A file that itself repeats a time is that day's own, and stays as it is. */
    static List<Entry> onItsDay(List<Entry> entries, boolean endsOnly) {
        Set<LocalDateTime> times =
                entries.stream().map(entry -> entry.period().start().local()).collect(Collectors.toSet());
        if (times.size() < entries.size()) {
            return entries;
        }
        List<Entry> laid = new ArrayList<>();
        for (Entry entry : entries) {
            Period period = entry.period();
            LocalDateTime start = period.start().local();
            ZoneOffsetTransition change =
                    period.zone().getRules().getTransition(endsOnly ? start.minusSeconds(1) : start);
            if (change == null || period.start().zone() != null) {
                laid.add(entry);
            } else if (change.isGap()) {
                ParsedTime after = new ParsedTime(change.getDateTimeAfter(), null, false);
                if (period.end() != null && period.end().local().isAfter(after.local())) {
                    laid.add(entry.at(new Period(after, period.end(), period.zone())));
                }
            } else if (liesWithin(period, change, times)) {
                laid.add(entry.at(atOffset(period, change.getOffsetBefore())));
                laid.add(entry.at(atOffset(period, change.getOffsetAfter())));
            } else {
                laid.add(entry);
            }
        }
        return laid;
    }

    /** A row that outlasts the repeated hour holds through both of its turns anyway. */
    private static boolean liesWithin(Period period, ZoneOffsetTransition change, Set<LocalDateTime> times) {
        LocalDateTime start = period.start().local();
        return period.end() != null
                ? !period.end().local().isAfter(change.getDateTimeBefore())
                : times.contains(start.plusHours(1)) || times.contains(start.minusHours(1));
    }

    private static Period atOffset(Period period, ZoneOffset offset) {
        ParsedTime end =
                period.end() == null ? null : new ParsedTime(period.end().local(), offset, false);
        return new Period(new ParsedTime(period.start().local(), offset, false), end, period.zone());
    }
}
