package dev.flexsum.formats.series;

import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.ParsedTime;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.TimesOfDay;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an export keeps its times. A date or a clock may hold a range, as in {@code 00:00 - 01:00}.
 *
 * @param date one column of dates, with or without a time of day; or a month and a day, with or without a year before
 *     them; or none, in a daily pattern
 * @param clock the time of day or the period's number, where it has a column of its own
 * @param withinHour beside an hour's number, the minute or the number of an interval within that hour
 * @param end when each row ends, where that has a column of its own
 */
record TimeLayout(
        List<Column> date,
        @Nullable Column clock,
        @Nullable Column withinHour,
        @Nullable Column end) {

    /** @param named the headers that the caller gives; none to look at all */
    static TimeLayout find(Table table, List<String> named) {
        List<Row> sample = table.firstRows(10);
        List<Column> candidates = candidates(table, named);
        List<Column> dates = dates(candidates, sample, !named.isEmpty());
        List<Column> clocks = holding(candidates, sample, cell -> TimesOfDay.isClock(cell.text()));
        List<Column> timed = holding(dates, sample, cell -> hasTimeOfDay(cell.text()));
        List<Column> numbers = holding(
                candidates, sample, cell -> TimesOfDay.number(cell.text()).isPresent());
        boolean sharesDates = timed.isEmpty()
                || (isAlwaysMidnight(timed, sample)
                        && (!clocks.isEmpty()
                                || (repeats(timed.get(0), sample)
                                        && numbers.stream().anyMatch(TimeLayout::isNumbering))));
        if (!sharesDates) {
            Column start = start(timed);
            return new TimeLayout(List.of(start), null, null, end(timed, start));
        }
        List<Column> date =
                dates.isEmpty() ? dateParts(candidates, named.size() > 2 && clocks.size() < 2) : List.of(start(dates));
        if (!clocks.isEmpty()) {
            return new TimeLayout(date, start(clocks), null, end(clocks, start(clocks)));
        }
        List<Column> counts =
                numbers.stream().filter(column -> !date.contains(column)).toList();
        boolean daily = date.size() == 1 && sample.size() > 1 && !repeats(date.get(0), sample);
        Optional<Column> hour = first(counts, TimeLayout::isHour)
                .or(() -> first(counts, column -> !named.isEmpty() || (!daily && isNumbering(column))));
        if (date.isEmpty() && hour.isEmpty()) {
            throw Parameters.invalid(
                    "time",
                    "no column of times was found among " + Table.headers(candidates)
                            + "; name it, and write times like 2026-06-01T14:30+02:00");
        }
        Optional<Column> within = hour.filter(column -> !countsHalfHours(column))
                .flatMap(own -> first(
                        counts, column -> !column.equals(own) && (!named.isEmpty() || dividesHour(column, sample))));
        return new TimeLayout(date, hour.orElse(null), within.orElse(null), null);
    }

    /** The times that were headers in the file have no header there for the caller to name. */
    private static List<Column> candidates(Table table, List<String> named) {
        Stream<Column> others = table.columns().stream()
                .filter(column -> !table.valueColumns().contains(column))
                .filter(column -> named.isEmpty()
                        || (!table.valueColumns().isEmpty() && column.header().matches("time|period")));
        return Stream.concat(named.stream().map(name -> table.column("time", name, true)), others)
                .distinct()
                .toList();
    }

    private static List<Column> dates(List<Column> candidates, List<Row> sample, boolean named) {
        List<Column> dates = holding(candidates, sample, cell -> ParsedTime.looksLike(cell.text()));
        if (dates.isEmpty()) {
            List<Column> likely = candidates.stream()
                    .filter(column -> named || HeaderWords.TIME.in(column))
                    .toList();
            dates = holding(likely, sample, cell -> cell.text().matches("\\d{5,14}([.,]\\d+)?"));
        }
        return prefer(dates, column -> !HeaderWords.REVISION.in(column));
    }

    /** @param inOrder whether columns without telling headers are the year, the month and the day */
    private static List<Column> dateParts(List<Column> candidates, boolean inOrder) {
        Optional<Column> month = first(candidates, HeaderWords.MONTH::is);
        Optional<Column> day = first(candidates, HeaderWords.DAY::is);
        if (month.isEmpty() || day.isEmpty()) {
            return inOrder ? candidates.subList(0, 3) : List.of();
        }
        return Stream.of(first(candidates, HeaderWords.YEAR::is), month, day)
                .flatMap(Optional::stream)
                .toList();
    }

    private static boolean isHour(Column column) {
        return column.unit() == null && (HeaderWords.HOUR.in(column) || countsHalfHours(column));
    }

    private static boolean isNumbering(Column column) {
        return isHour(column) || (column.unit() == null && HeaderWords.PERIOD.in(column));
    }

    /** A column named "Interval" may also give each row's length in minutes, or a tariff's period. */
    private static boolean dividesHour(Column column, List<Row> sample) {
        return HeaderWords.MINUTE.is(column)
                || (countsIntervals(column)
                        && sample.stream()
                                .anyMatch(row -> row.cell(column.index()).text().matches("0?[12]")));
    }

    static boolean countsIntervals(Column column) {
        return Column.key(column.header()).matches(".*(interval|quarter)");
    }

    /** Britain numbers the half hours of a day. */
    static boolean countsHalfHours(Column column) {
        return Column.key(column.header()).startsWith("settlementperiod");
    }

    /** Spreadsheets write a date as its midnight. */
    private static boolean isAlwaysMidnight(List<Column> columns, List<Row> sample) {
        return sample.stream()
                .map(row -> row.cell(columns.get(0).index()).text())
                .noneMatch(text -> ParsedTime.looksLike(text)
                        ? ParsedTime.withoutMidnight(text).equals(text)
                        : text.matches("\\d.*"));
    }

    private static boolean repeats(Column column, List<Row> sample) {
        return sample.stream().map(row -> row.cell(column.index())).distinct().count() < sample.size();
    }

    private static boolean hasTimeOfDay(String text) {
        return text.contains(":")
                || text.matches(".*\\d[T _]\\d\\d?([.h]?\\d\\d)+\\D*|\\d{10,14}|\\d+[.,]\\d+")
                || DatedRanges.mayBeOne(text);
    }

    /** The columns in which most of the sampled cells that are not missing are of one kind. */
    static List<Column> holding(List<Column> columns, List<Row> sample, Predicate<Cell> kind) {
        return columns.stream()
                .filter(column -> {
                    List<Cell> cells = sample.stream()
                            .map(row -> row.cell(column.index()))
                            .filter(cell -> !cell.isMissing())
                            .toList();
                    return !cells.isEmpty() && 2 * cells.stream().filter(kind).count() >= cells.size();
                })
                .toList();
    }

    /** Of several, the one that says that it is the start; and one in UTC, which no clock change blurs. */
    private static Column start(List<Column> columns) {
        List<Column> starts = prefer(prefer(columns, column -> !marksEnds(column)), HeaderWords.START::in);
        return prefer(starts, HeaderWords.UTC::in).get(0);
    }

    private static @Nullable Column end(List<Column> columns, Column start) {
        List<Column> ends = columns.stream()
                .filter(column -> !column.equals(start) && marksEnds(column))
                .toList();
        return ends.size() == 1 && !marksEnds(start) ? ends.get(0) : null;
    }

    private static Optional<Column> first(List<Column> columns, Predicate<Column> kind) {
        return columns.stream().filter(kind).findFirst();
    }

    private static List<Column> prefer(List<Column> columns, Predicate<Column> liked) {
        return columns.stream().anyMatch(liked) ? columns.stream().filter(liked).toList() : columns;
    }

    private static boolean marksEnds(Column column) {
        return HeaderWords.END.in(column) && !HeaderWords.START.in(column);
    }

    /** The column that errors about a row's time name. */
    Column main() {
        return columns().get(0);
    }

    List<Column> columns() {
        return Stream.concat(date.stream(), Stream.of(clock, withinHour, end).flatMap(Stream::ofNullable))
                .toList();
    }

    /** Whether the rows have a month and a day but no year, as those of a typical year do. */
    boolean lacksYear() {
        return date.size() == 2;
    }

    /** Whether a row's only time is its end, as under the header "Hour ending". */
    boolean marksEnds() {
        return marksEnds(clock == null ? main() : clock);
    }

    boolean marksStarts() {
        return HeaderWords.START.in(clock == null ? main() : clock);
    }
}
