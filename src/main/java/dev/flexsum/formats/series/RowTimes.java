package dev.flexsum.formats.series;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.series.SeriesOptions.TimeMark;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.ParsedTime;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.TimesOfDay;
import dev.flexsum.formats.table.UnreadableCell;
import java.time.Duration;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads when a row starts and, if it says so, ends; still by the clock on the wall. */
final class RowTimes {
    record Period(ParsedTime start, @Nullable ParsedTime end, ZoneId zone) {}

    private static final Pattern RANGE = Pattern.compile(" (?:[-–]|to|bis) (?=\\d)|(?<=\\d)–|(?<=[\\dZ])/(?=\\d{4}-)");
    private static final Pattern CLOCK_RANGE = Pattern.compile(" ?(?:[-–]|to|bis) ?");
    private static final Pattern HOUR_MARK = Pattern.compile("(?i)(?<=\\d)h(?!\\d)");
    private static final Pattern CLOCK = Pattern.compile("(?i)\\d\\d?(?::\\d\\d){1,2} ?(?:[ap]m|uhr)?|\\d{4}");

    private final Table table;
    private final TimeLayout layout;
    private final Times times;
    private final DatedRanges ranges;
    private final SeriesOptions options;
    private final List<Column> timed;
    private final @Nullable String headerDate;
    private @Nullable DayParts parts;
    private LocalDateTime dayOpened = LocalDateTime.MIN;
    private LocalDateTime previous = LocalDateTime.MIN;
    private boolean endsDayAt24;

    /** @param values the column of values, whose header is their date where each day has a column */
    RowTimes(Table table, TimeLayout layout, Column values, SeriesOptions options) {
        this.table = table;
        this.layout = layout;
        this.times = new Times(table, layout.columns());
        this.ranges = new DatedRanges(table, layout.main());
        this.options = options;
        this.headerDate = ParsedTime.looksLike(values.header()) ? values.header() : null;
        this.timed = Stream.concat(Stream.ofNullable(layout.clock()), layout.date().stream())
                .toList();
    }

    /** Whether one of the rows read so far closes its day at 24:00, as only an end can. */
    boolean endsDayAt24() {
        return endsDayAt24;
    }

    /** Whether the times of day belong to no date in particular. */
    boolean isDailyPattern() {
        return layout.date().isEmpty() && headerDate == null;
    }

    Period read(Row row) throws UnreadableCell {
        Period period = layout.clock() == null ? ofStamps(row) : ofDayAndClock(row, layout.clock());
        return period.end() == null ? closingItsDay(period) : period;
    }

    /** Where one date runs from 00:15 to 23:45 and then has 00:00, that is the midnight at its end. */
    private Period closingItsDay(Period period) {
        LocalDateTime time = period.start().local();
        LocalDateTime midnight = time.toLocalDate().atStartOfDay();
        boolean closes = time.equals(midnight)
                && dayOpened.isAfter(midnight)
                && previous.isAfter(dayOpened)
                && Duration.between(midnight, dayOpened).equals(Duration.between(previous, midnight.plusDays(1)));
        dayOpened = time.toLocalDate().equals(previous.toLocalDate()) ? dayOpened : time;
        previous = time;
        endsDayAt24 |= closes;
        return closes
                ? new Period(new ParsedTime(time.plusDays(1), period.start().zone(), false), null, period.zone())
                : period;
    }

    private Period ofStamps(Row row) throws UnreadableCell {
        String text = date(row);
        Optional<DatedRanges.Range> clocks = ranges.in(text);
        if (clocks.isPresent()) {
            ParsedTime start = times.read(clocks.get().start());
            return period(start, later(start, clocks.get().end()), row);
        }
        String[] range = RANGE.split(text, 2);
        if (range.length == 2 && !range[0].contains(":") && range[1].matches("[\\d:]+")) {
            range = new String[] {range[0] + " " + range[1]};
        }
        // UTC after an interval is meant for both of its ends.
        ParsedTime start = times.read(
                range.length == 2 && range[1].endsWith("(UTC)") && !range[0].endsWith(")") ? range[0] + "Z" : range[0]);
        endsDayAt24 |= range[0].matches(".*[T ]24:00.*");
        String end = range.length == 2 ? range[1] : layout.end() == null ? "" : text(row, layout.end());
        if (end.isEmpty()) {
            return period(start, start.dateOnly() ? new ParsedTime(start.local().plusDays(1), null, true) : null, row);
        }
        return period(start, CLOCK.matcher(end).matches() ? later(start, end) : times.read(end), row);
    }

    private Period ofDayAndClock(Row row, Column column) throws UnreadableCell {
        LocalDate day = day(row);
        String text = text(row, column);
        if (TimesOfDay.number(text).isPresent()) {
            ZoneId zone = zone(new ParsedTime(day.atStartOfDay(), null, false), row);
            if (parts == null) {
                parts = new DayParts(table, layout, column, options.step(), this::day, zone);
            }
            if (parts.isNumber(text)) {
                TimeMark marks = options.timeMarks();
                Period period =
                        parts.period(row, day, zone, marks == null && layout.marksEnds() ? TimeMark.END : marks);
                endsDayAt24 |= period.end() == null
                        && period.start().local().toLocalDate().isAfter(day);
                return period;
            }
        }
        String[] range = CLOCK_RANGE.split(HOUR_MARK.matcher(text).replaceAll(""), 2);
        ParsedTime start = times.read(day + " " + range[0]);
        endsDayAt24 |= range[0].startsWith("24");
        String end = range.length == 2 ? range[1] : layout.end() == null ? "" : text(row, layout.end());
        return period(start, end.isEmpty() ? null : later(start, end), row);
    }

    /** A zone after an interval is meant for both of its ends, unless it only says how the column's clock stands. */
    private Period period(ParsedTime start, @Nullable ParsedTime end, Row row) throws UnreadableCell {
        if (start.zone() == null && end != null && end.zone() != null) {
            boolean onClock = times.zoneOf(timed, row)
                    .filter(zone -> zone.getRules().getValidOffsets(end.local()).containsAll(end.offsets(zone)))
                    .isPresent();
            if (!onClock) {
                return new Period(new ParsedTime(start.local(), end.zone(), start.dateOnly()), end, end.zone());
            }
        }
        boolean settled = start.zone() != null && (end == null || end.zone() != null);
        return new Period(start, end, settled ? times.zoneOf(start, timed, row) : zone(start, row));
    }

    private LocalDate day(Row row) throws UnreadableCell {
        String date = layout.date().isEmpty() ? headerDate : date(row);
        return date == null
                ? firstDay(row, "day", "has only times of day")
                : times.read(date).local().toLocalDate();
    }

    /** The row's date as one text. */
    private String date(Row row) throws UnreadableCell {
        List<String> texts =
                layout.date().stream().map(column -> text(row, column)).toList();
        if (texts.size() == 1) {
            return texts.get(0);
        }
        texts = texts.stream().map(text -> text.replaceFirst("\\.0$", "")).toList();
        String year = layout.lacksYear()
                ? String.valueOf(firstDay(row, "year", "comes without one").getYear())
                : texts.get(0).replaceFirst("^(?=\\d\\d$)", "00");
        String month = texts.get(texts.size() - 2);
        String day = texts.get(texts.size() - 1);
        return month.matches("\\d+") ? year + "-" + month + "-" + day : day + " " + month + " " + year;
    }

    private LocalDate firstDay(Row row, String lacking, String reason) throws UnreadableCell {
        OffsetDateTime from = options.from();
        if (from == null) {
            throw Parameters.invalid(
                    "from",
                    "is needed to say which " + lacking + " is meant, as "
                            + Faults.quote(layout.main().header()) + " " + reason);
        }
        return from.atZoneSameInstant(times.zoneOf(timed, row).orElse(from.getOffset()))
                .toLocalDate();
    }

    /** The next time after a start at which the clock shows a time of day; or, as clocks go back, just before it. */
    private ParsedTime later(ParsedTime start, String clock) throws UnreadableCell {
        ParsedTime end = times.read(start.local().toLocalDate() + " " + clock);
        LocalDateTime local = end.local();
        return new ParsedTime(local.plusHours(1).isAfter(start.local()) ? local : local.plusDays(1), end.zone(), false);
    }

    /** A year that is no year in particular cannot know when clocks change, so it keeps standard time. */
    private ZoneId zone(ParsedTime start, Row row) throws UnreadableCell {
        Optional<ZoneId> named = times.zoneOf(timed, row);
        OffsetDateTime from = options.from();
        if (from != null && named.isEmpty() && (layout.date().isEmpty() || layout.lacksYear())) {
            return from.getOffset();
        } else if (from != null && named.isPresent() && layout.lacksYear()) {
            ZoneOffset standard = named.get().getRules().getStandardOffset(from.toInstant());
            table.notes()
                    .addOnce(
                            "typical year",
                            "the file has no year, so its times were read as standard time, " + standard);
            return standard;
        }
        return named.isPresent() ? named.get() : times.zoneOf(start, timed, row);
    }

    private static String text(Row row, Column column) {
        Cell cell = row.cell(column.index());
        return cell.isMissing() ? "" : cell.text();
    }
}
