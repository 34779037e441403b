package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.Unreadable;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.BitSet;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads when a row starts and, if it says so, ends; still by the clock on the wall. */
final class RowTimes {
    record Period(Stamp start, @Nullable Stamp end, ZoneId zone) {}

    private static final Pattern RANGE = Pattern.compile(" (?:[-–]|to|bis) (?=\\d)|(?<=\\d)–|(?<=[\\dZ])/(?=\\d{4}-)");
    private static final Pattern CLOCK_RANGE = Pattern.compile(" ?[-–] ?");
    private static final Pattern HOUR_NUMBER = Pattern.compile("\\d\\d?");

    private final Table table;
    private final TimeLayout layout;
    private final Times times;
    private final @Nullable OffsetDateTime from;
    private @Nullable BitSet hourNumbers;
    private boolean endsDayAt24;

    RowTimes(Table table, TimeLayout layout, @Nullable OffsetDateTime from) {
        this.table = table;
        this.layout = layout;
        this.times = new Times(table, layout.columns());
        this.from = from;
    }

    /** Whether the rows read so far have their ends for times: a day's last row is then at 24:00. */
    boolean marksEnds() {
        return layout.marksEnds() || endsDayAt24;
    }

    Period read(Row row) throws Unreadable {
        return layout.clock() == null ? ofStamps(row) : ofDayAndClock(row, layout.clock());
    }

    private Period ofStamps(Row row) throws Unreadable {
        String[] range = RANGE.split(text(row, layout.main()), 2);
        if (range.length == 2 && !range[0].contains(":") && range[1].matches("[\\d:]+")) {
            range = new String[] {range[0] + " " + range[1]};
        }
        // UTC after an interval is meant for both of its ends.
        Stamp start = times.read(
                range.length == 2 && range[1].endsWith("(UTC)") && !range[0].endsWith(")") ? range[0] + "Z" : range[0]);
        endsDayAt24 |= range[0].matches(".*[T ]24:00.*");
        String end = range.length == 2 ? range[1] : layout.end() == null ? "" : text(row, layout.end());
        ZoneId zone = zone(start, layout.main());
        if (end.isEmpty()) {
            return new Period(start, start.dateOnly() ? new Stamp(start.local().plusDays(1), null, true) : null, zone);
        }
        return new Period(start, end.matches("[\\d:]{4,8}") ? later(start, end) : times.read(end), zone);
    }

    private Period ofDayAndClock(Row row, Column column) throws Unreadable {
        LocalDate day = day(row);
        String[] range = CLOCK_RANGE.split(text(row, column), 2);
        Stamp start = times.read(day + " " + (isHourNumber(range) ? "00" : range[0]));
        ZoneId zone = zone(start, column);
        if (isHourNumber(range)) {
            return ofHourNumber(day, Integer.parseInt(range[0]), zone, column);
        }
        endsDayAt24 |= range[0].startsWith("24");
        String end = range.length == 2 ? range[1] : layout.end() == null ? "" : text(row, layout.end());
        return new Period(start, end.isEmpty() ? null : later(start, end), zone);
    }

    private static boolean isHourNumber(String[] range) {
        return range.length == 1 && HOUR_NUMBER.matcher(range[0]).matches();
    }

    /** Hours from 0 are the clock's. Hours from 1 are counted from midnight, so that a day has 23, 24 or 25. */
    private Period ofHourNumber(LocalDate day, int number, ZoneId zone, Column column) throws Unreadable {
        BitSet numbers = hourNumbers(column);
        if (numbers.get(0)) {
            Stamp start = times.read(day + " " + number);
            return new Period(start, new Stamp(start.local().plusHours(1), null, false), zone);
        }
        long hours = Duration.between(day.atStartOfDay(zone), day.plusDays(1).atStartOfDay(zone))
                .toHours();
        if (numbers.cardinality() < hours && !numbers.get(24) && !layout.marksEnds()) {
            throw new Unreadable("the file has neither an hour 0 nor an hour 24, so " + number
                    + " may be the start or the end of its hour; export whole days");
        }
        ZonedDateTime start = day.atStartOfDay(zone).plusHours(number - 1L);
        if (!start.toLocalDate().equals(day)) {
            throw new Unreadable(day + " has no hour " + number + " in " + zone);
        }
        return new Period(stamp(start), stamp(start.plusHours(1)), zone);
    }

    private BitSet hourNumbers(Column column) {
        if (hourNumbers == null) {
            BitSet found = new BitSet();
            table.forEachRow(row -> {
                if (HOUR_NUMBER.matcher(text(row, column)).matches()) {
                    found.set(Integer.parseInt(text(row, column)));
                }
            });
            hourNumbers = found;
        }
        return hourNumbers;
    }

    private LocalDate day(Row row) throws Unreadable {
        if (layout.date() != null) {
            return times.read(text(row, layout.date())).local().toLocalDate();
        }
        if (from == null) {
            throw Parameters.invalid(
                    "from",
                    "is needed to say which day is meant, as "
                            + Faults.quote(layout.main().header()) + " has only times of day");
        }
        return from.atZoneSameInstant(times.zoneOf(layout.main()).orElse(from.getOffset()))
                .toLocalDate();
    }

    /** The next time after a start at which the clock shows a time of day; or, as clocks go back, just before it. */
    private Stamp later(Stamp start, String clock) throws Unreadable {
        LocalDateTime end =
                times.read(start.local().toLocalDate() + " " + clock).local();
        return new Stamp(end.plusHours(1).isAfter(start.local()) ? end : end.plusDays(1), null, false);
    }

    private ZoneId zone(Stamp start, Column column) throws Unreadable {
        Optional<ZoneId> named = times.zoneOf(column).or(() -> times.zoneOf(layout.main()));
        if (named.isEmpty() && layout.date() == null && from != null) {
            return from.getOffset();
        }
        return named.isPresent() ? named.get() : times.zoneOf(start, column);
    }

    private static Stamp stamp(ZonedDateTime time) {
        return new Stamp(time.toLocalDateTime(), time.getOffset(), false);
    }

    private static String text(Row row, Column column) {
        Cell cell = row.cell(column.index());
        return cell.isMissing() ? "" : cell.text();
    }
}
