package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.series.SeriesOptions.TimeMark;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Unreadable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.BitSet;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A column that numbers the hours or half hours of a day. Hours from 0 are the clock's. Numbers from 1 are counted from
 * midnight, so that a day has 23, 24 or 25 hours, unless a long day repeats an hour or a short day still reaches 24.
 */
final class DayParts {
    @FunctionalInterface
    interface Days {
        LocalDate of(Row row) throws Unreadable;
    }

    private static final Pattern NUMBER = Pattern.compile("\\d\\d?");
    private static final int MOST_HALF_HOURS = 50;

    private final Column column;
    private final boolean halfHours;
    private final BitSet numbers = new BitSet();
    private final Set<LocalDate> daysByClock = new HashSet<>();
    private int previous = -1;

    DayParts(Table table, Column column, Days days, ZoneId zone) {
        this.column = column;
        this.halfHours = TimeLayout.countsHalfHours(column);
        table.forEachRow(row -> survey(row, days, zone));
        if (halfHours) {
            table.notes()
                    .add(Faults.quote(column.header()) + " was read as half hours, counted from midnight in " + zone);
        }
    }

    static boolean isNumber(String text) {
        return NUMBER.matcher(text).matches();
    }

    private void survey(Row row, Days days, ZoneId zone) {
        String text = row.cell(column.index()).text();
        if (!isNumber(text)) {
            return;
        }
        int number = Integer.parseInt(text);
        boolean repeats = number == previous;
        if (repeats || number == 24) {
            dayOf(row, days)
                    .filter(day -> hours(day, zone) > 24 ? repeats : hours(day, zone) < 24 && number == 24)
                    .ifPresent(daysByClock::add);
        }
        numbers.set(number);
        previous = number;
    }

    /** A bad date is reported when its own row is read. */
    private static Optional<LocalDate> dayOf(Row row, Days days) {
        try {
            return Optional.of(days.of(row));
        } catch (Unreadable e) {
            return Optional.empty();
        }
    }

    /** @param marks which end of its hour a number is, if the caller or the header says */
    Period period(LocalDate day, int number, ZoneId zone, @Nullable TimeMark marks) throws Unreadable {
        if (halfHours) {
            if (numbers.get(0) || numbers.length() > MOST_HALF_HOURS + 1) {
                throw new Unreadable(Faults.quote(column.header())
                        + " is read only as half hours from 1 to at most 50; export a time for each row");
            }
            return counted(day, number, Duration.ofMinutes(30), zone);
        }
        if (numbers.get(0) || marks == TimeMark.START) {
            return byClock(day, number, marks == TimeMark.END ? -1 : 0, zone);
        }
        if (numbers.cardinality() < hours(day, zone) && !numbers.get(24) && marks == null) {
            throw new Unreadable("the file has neither an hour 0 nor an hour 24, so " + number
                    + " may be the start or the end of its hour; give timeMarks=start or timeMarks=end");
        }
        return daysByClock.contains(day) && !(numbers.get(25) && hours(day, zone) > 24)
                ? byClock(day, number, -1, zone)
                : counted(day, number, Duration.ofHours(1), zone);
    }

    private static Period byClock(LocalDate day, int number, int shiftHours, ZoneId zone) throws Unreadable {
        if (number > 24) {
            throw new Unreadable("a clock has no hour " + number);
        }
        LocalDateTime start = day.atStartOfDay().plusHours((long) number + shiftHours);
        return new Period(new Stamp(start, null, false), new Stamp(start.plusHours(1), null, false), zone);
    }

    private Period counted(LocalDate day, int number, Duration length, ZoneId zone) throws Unreadable {
        ZonedDateTime start = day.atStartOfDay(zone).plus(length.multipliedBy(number - 1L));
        if (!start.toLocalDate().equals(day)) {
            throw new Unreadable(day + " has no " + (halfHours ? "half hour " : "hour ") + number + " in " + zone);
        }
        return new Period(stamp(start), stamp(start.plus(length)), zone);
    }

    private static long hours(LocalDate day, ZoneId zone) {
        return Duration.between(day.atStartOfDay(zone), day.plusDays(1).atStartOfDay(zone))
                .toHours();
    }

    private static Stamp stamp(ZonedDateTime time) {
        return new Stamp(time.toLocalDateTime(), time.getOffset(), false);
    }
}
