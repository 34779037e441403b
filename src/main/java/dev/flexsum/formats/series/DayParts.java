package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.series.RowTimes.Period;
import dev.flexsum.formats.series.SeriesOptions.TimeMark;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.ParsedTime;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.TimesOfDay;
import dev.flexsum.formats.table.UnreadableCell;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.BitSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A column that numbers the hours or shorter periods of a day; the highest number tells which. Hours from 0 are the
 * clock's. Numbers from 1 are counted from midnight, so that a day has 23, 24 or 25 hours, unless a long day repeats a
 * number or a day on which clocks change has the numbers of any other day.
 */
final class DayParts {
    @FunctionalInterface
    interface Days {
        LocalDate of(Row row) throws UnreadableCell;
    }

    private static final int MOST_HALF_HOURS = 50;
    private static final Duration HOUR = Duration.ofHours(1);

    private final Table table;
    private final TimeLayout layout;
    private final Column column;
    private final @Nullable Duration given;
    private final BitSet numbers = new BitSet();
    private final Map<LocalDate, Integer> highestAtClockChange = new HashMap<>();
    private final Set<LocalDate> repeating = new HashSet<>();
    private int previous = -1;
    private int highestWithinHour;
    private boolean quarters;
    private @Nullable Duration length;

    /** @param given the length of a period, where the caller gives it */
    DayParts(Table table, TimeLayout layout, Column column, @Nullable Duration given, Days days, ZoneId zone) {
        this.table = table;
        this.layout = layout;
        this.column = column;
        this.given = given;
        table.forEachRow(row -> survey(row, days, zone));
    }

    /** Whether a cell of the column is a period's number, and not a time such as 130 for 01:30. */
    boolean isNumber(String text) {
        return !text.matches("\\d{3}") || numbers.get(99);
    }

    private void survey(Row row, Days days, ZoneId zone) {
        String text = row.cell(column.index()).text();
        int number = TimesOfDay.number(text).orElse(-1);
        if (number < 0) {
            return;
        }
        boolean repeats = number == previous && layout.withinHour() == null;
        if (repeats || number >= 24) {
            dayOf(row, days).filter(day -> hours(day, zone) != 24).ifPresent(day -> {
                highestAtClockChange.merge(day, number, Math::max);
                if (repeats) {
                    repeating.add(day);
                }
            });
        }
        highestWithinHour = Math.max(highestWithinHour, withinHour(row));
        quarters |= TimesOfDay.isQuarter(text);
        numbers.set(number);
        previous = number;
    }

    private int withinHour(Row row) {
        Column within = layout.withinHour();
        return within == null
                ? -1
                : TimesOfDay.number(row.cell(within.index()).text()).orElse(-1);
    }

    /** A bad date is reported when its own row is read. */
    private static Optional<LocalDate> dayOf(Row row, Days days) {
        try {
            return Optional.of(days.of(row));
        } catch (UnreadableCell e) {
            return Optional.empty();
        }
    }

    /** @param marks which end of its hour a number is, if the caller or the header says */
    Period period(Row row, LocalDate day, ZoneId zone, @Nullable TimeMark marks) throws UnreadableCell {
        int number = TimesOfDay.number(row.cell(column.index()).text()).orElseThrow();
        Column within = layout.withinHour();
        if (within != null && !TimeLayout.countsIntervals(within)) {
            return atMinute(day, number, withinHour(row), zone);
        }
        if (length == null) {
            length = length(zone);
        }
        Period whole = period(day, number, length, zone, marks);
        return within == null ? whole : partOf(whole, withinHour(row));
    }

    private Duration length(ZoneId zone) throws UnreadableCell {
        String header = Faults.quote(column.header());
        int count = numbers.length() - (numbers.get(0) ? 0 : 1);
        if (given != null || quarters) {
            return given != null ? given : Duration.ofMinutes(15);
        } else if (TimeLayout.countsHalfHours(column)) {
            if (numbers.get(0) || count > MOST_HALF_HOURS) {
                throw new UnreadableCell(header + " is read as half hours from 1 to at most 50; for others give step");
            }
            table.notes().add(header + " was read as half hours, counted from midnight in " + zone);
            return Duration.ofMinutes(30);
        }
        int minutes = IntStream.of(60, 30, 15, 10, 5)
                .filter(choice -> count <= 25 * 60 / choice && (choice == 60 || count >= 23 * 60 / choice))
                .findFirst()
                .orElseThrow(
                        () -> new UnreadableCell(
                                header + " counts up to " + (numbers.length() - 1)
                                        + ", which is no day's number of hours, half hours or quarters; give their length, as in step=PT15M"));
        if (minutes != 60 || (count < 23 && !HeaderWords.HOUR.in(column))) {
            table.notes()
                    .add("the numbers in " + header + " were read as periods of " + minutes
                            + " minutes from midnight; if they have another length, give step");
        }
        return Duration.ofMinutes(minutes);
    }

    private Period period(LocalDate day, int number, Duration step, ZoneId zone, @Nullable TimeMark marks)
            throws UnreadableCell {
        if (TimeLayout.countsHalfHours(column)) {
            return counted(day, number, step, zone);
        }
        boolean hours = step.equals(HOUR);
        if (numbers.get(0) || (hours && marks == TimeMark.START)) {
            return byClock(day, marks == TimeMark.END ? number - 1 : number, step, zone);
        }
        if (hours
                && marks == null
                && !numbers.get(24)
                && numbers.cardinality() < hours(day, zone)
                && HeaderWords.HOUR.in(column)) {
            String doubt = "the file has neither an hour 0 nor an hour 24, so ";
            if (layout.date().size() < 2) {
                throw new UnreadableCell(doubt + number
                        + " may be the start or the end of its hour; give timeMarks=start or timeMarks=end");
            }
            table.notes().add(doubt + "each hour was read as the clock's; if it is the hour's end, give timeMarks=end");
            return byClock(day, number, step, zone);
        }
        long usual = Duration.ofDays(1).dividedBy(step);
        int highest = highestAtClockChange.getOrDefault(day, 0);
        boolean onClock = highest == usual || (highest < usual && repeating.contains(day) && hours(day, zone) > 24);
        return onClock ? byClock(day, number - 1, step, zone) : counted(day, number, step, zone);
    }

    private static Period byClock(LocalDate day, int passed, Duration step, ZoneId zone) throws UnreadableCell {
        if (step.multipliedBy(passed).toHours() > 24) {
            throw new UnreadableCell(
                    "a clock has no hour " + step.multipliedBy(passed).toHours());
        }
        LocalDateTime start = day.atStartOfDay().plus(step.multipliedBy(passed));
        return new Period(new ParsedTime(start, null, false), new ParsedTime(start.plus(step), null, false), zone);
    }

    private static Period counted(LocalDate day, int number, Duration step, ZoneId zone) throws UnreadableCell {
        ZonedDateTime start = day.atStartOfDay(zone).plus(step.multipliedBy(number - 1L));
        if (!start.toLocalDate().equals(day)) {
            throw new UnreadableCell(
                    day + " has no " + (step.equals(HOUR) ? "hour " : "period ") + number + " in " + zone);
        }
        return new Period(stamp(start), stamp(start.plus(step)), zone);
    }

    private static Period atMinute(LocalDate day, int hour, int minute, ZoneId zone) throws UnreadableCell {
        if (minute < 0 || minute > 59 || 60 * hour + minute > 24 * 60) {
            throw new UnreadableCell("the hour must be from 0 to 23 and the minute from 0 to 59, or the time 24:00");
        }
        return new Period(
                new ParsedTime(day.atStartOfDay().plusHours(hour).plusMinutes(minute), null, false), null, zone);
    }

    private Period partOf(Period hour, int number) throws UnreadableCell {
        if (number < 1 || !Set.of(1, 2, 4, 6, 12).contains(highestWithinHour)) {
            throw new UnreadableCell("the intervals within an hour must be numbered from 1 to 2, 4, 6 or 12");
        }
        long minutes = 60 / highestWithinHour;
        ParsedTime first = hour.start();
        return new Period(
                new ParsedTime(first.local().plusMinutes((number - 1) * minutes), first.zone(), false),
                new ParsedTime(first.local().plusMinutes(number * minutes), first.zone(), false),
                hour.zone());
    }

    private static long hours(LocalDate day, ZoneId zone) {
        return Duration.between(day.atStartOfDay(zone), day.plusDays(1).atStartOfDay(zone))
                .toHours();
    }

    private static ParsedTime stamp(ZonedDateTime time) {
        return new ParsedTime(time.toLocalDateTime(), time.getOffset(), false);
    }
}
