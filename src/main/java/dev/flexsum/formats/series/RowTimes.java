package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.series.SeriesOptions.TimeMark;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.Unreadable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads when a row starts and, if it says so, ends; still by the clock on the wall. */
final class RowTimes {
    record Period(Stamp start, @Nullable Stamp end, ZoneId zone) {}

    private static final Pattern RANGE = Pattern.compile(" (?:[-–]|to|bis) (?=\\d)|(?<=\\d)–|(?<=[\\dZ])/(?=\\d{4}-)");
    private static final Pattern CLOCK_RANGE = Pattern.compile(" ?[-–] ?");

    private final Table table;
    private final TimeLayout layout;
    private final Times times;
    private final @Nullable OffsetDateTime from;
    private final @Nullable TimeMark marks;
    private final List<Column> timed;
    private @Nullable DayParts parts;
    private boolean endsDayAt24;

    RowTimes(Table table, TimeLayout layout, SeriesOptions options) {
        this.table = table;
        this.layout = layout;
        this.times = new Times(table, layout.columns());
        this.from = options.from();
        this.marks = options.timeMarks();
        this.timed = Stream.of(layout.clock(), layout.date())
                .flatMap(Stream::ofNullable)
                .toList();
    }

    /** Whether the rows read so far have their ends for times: a day's last row is then at 24:00. */
    boolean marksEnds() {
        return marks == null ? layout.marksEnds() || endsDayAt24 : marks == TimeMark.END;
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
        if (end.isEmpty()) {
            return period(start, start.dateOnly() ? new Stamp(start.local().plusDays(1), null, true) : null, row);
        }
        return period(start, end.matches("[\\d:]{4,8}") ? later(start, end) : times.read(end), row);
    }

    private Period ofDayAndClock(Row row, Column column) throws Unreadable {
        LocalDate day = day(row);
        String[] range = CLOCK_RANGE.split(text(row, column), 2);
        if (range.length == 1 && DayParts.isNumber(range[0])) {
            ZoneId zone = zone(new Stamp(day.atStartOfDay(), null, false), row);
            if (parts == null) {
                parts = new DayParts(table, column, this::day, zone);
            }
            return parts.period(
                    day, Integer.parseInt(range[0]), zone, marks == null && layout.marksEnds() ? TimeMark.END : marks);
        }
        Stamp start = times.read(day + " " + range[0]);
        endsDayAt24 |= range[0].startsWith("24");
        String end = range.length == 2 ? range[1] : layout.end() == null ? "" : text(row, layout.end());
        return period(start, end.isEmpty() ? null : later(start, end), row);
    }

    /** A zone after an interval is meant for both of its ends, unless it only says how the column's clock stands. */
    private Period period(Stamp start, @Nullable Stamp end, Row row) throws Unreadable {
        if (start.zone() == null && end != null && end.zone() != null) {
            boolean onClock = times.zoneOf(timed, row)
                    .filter(zone -> zone.getRules().getValidOffsets(end.local()).containsAll(end.offsets(zone)))
                    .isPresent();
            if (!onClock) {
                return new Period(new Stamp(start.local(), end.zone(), start.dateOnly()), end, end.zone());
            }
        }
        boolean settled = start.zone() != null && (end == null || end.zone() != null);
        return new Period(start, end, settled ? times.zoneOf(start, timed, row) : zone(start, row));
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
        return from.atZoneSameInstant(times.zoneOf(timed, row).orElse(from.getOffset()))
                .toLocalDate();
    }

    /** The next time after a start at which the clock shows a time of day; or, as clocks go back, just before it. */
    private Stamp later(Stamp start, String clock) throws Unreadable {
        Stamp end = times.read(start.local().toLocalDate() + " " + clock);
        LocalDateTime local = end.local();
        return new Stamp(local.plusHours(1).isAfter(start.local()) ? local : local.plusDays(1), end.zone(), false);
    }

    private ZoneId zone(Stamp start, Row row) throws Unreadable {
        Optional<ZoneId> named = times.zoneOf(timed, row);
        if (named.isEmpty() && layout.date() == null && from != null) {
            return from.getOffset();
        }
        return named.isPresent() ? named.get() : times.zoneOf(start, timed, row);
    }

    private static String text(Row row, Column column) {
        Cell cell = row.cell(column.index());
        return cell.isMissing() ? "" : cell.text();
    }
}
