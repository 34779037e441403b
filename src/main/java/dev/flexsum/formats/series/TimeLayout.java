package dev.flexsum.formats.series;

import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Stamp;
import dev.flexsum.formats.table.Table;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Where an export keeps its times. Each part may hold a range, as in {@code 00:00 - 01:00}.
 *
 * @param date dates, with or without a time of day; none in a profile of one day
 * @param clock the time of day or the hour's number, where it has a column of its own
 * @param end when each row ends, where that has a column of its own
 */
record TimeLayout(
        @Nullable Column date,
        @Nullable Column clock,
        @Nullable Column end) {
    private static final Pattern CLOCK = Pattern.compile(
            "(?i)\\d\\d?:\\d\\d(:\\d\\d)? ?([ap]m|uhr)?( ?[-–] ?\\d\\d?:\\d\\d.{0,6})?|\\d\\d? ?[-–] ?\\d\\d?");
    /** What may follow a word for start or end without a space, as in Sluttid. */
    private static final String JOINED =
            "(?:time|date|datetime|tid|tidpunkt|tidspunkt|dato|datum|tijd|zeit|zeitpunkt|aika)?";

    /** The Australian market's SETTLEMENTDATE is the end of its interval. */
    private static final Pattern END = words(
            "(?:end|ende|eind|einde|slutt?|stopp?|loppu)" + JOINED
                    + "|ends|ending|bis|to|until|till|til|tot|fin|fine|fim|hasta|koniec|he|(?:interval|period|hour)end(?:ing)?|settlementdate");

    private static final Pattern START =
            words("(?:start|begin|beginn|anfangs?|alku)" + JOINED + "|starting|beginning|von|from|fra|van|début");
    private static final Pattern HOUR = words("hour|hours|hr|he|stunde|heure|hora|ora|uur|godzina|timme");
    private static final Pattern TIME =
            words("time|timestamp|datetime|date|datum|zeit|epoch|unix|ts|mtu|start|day|data");

    private static Pattern words(String choices) {
        return Pattern.compile("(?<!\\p{L})(" + choices + ")(?!\\p{L})");
    }

    /** @param named the headers that the caller gives; none to look at all */
    static TimeLayout find(Table table, List<String> named) {
        List<Row> sample = table.firstRows(10);
        List<Column> candidates = named.isEmpty()
                ? table.columns()
                : named.stream().map(name -> table.column("time", name, true)).toList();
        List<Column> dates = holding(candidates, sample, cell -> Stamp.looksLike(cell.text()));
        List<Column> clocks =
                holding(candidates, sample, cell -> CLOCK.matcher(cell.text()).matches());
        List<Column> counts = holding(candidates, sample, Numbers::isNumber);
        if (dates.isEmpty()) {
            dates = holding(counts, sample, cell -> cell.text().matches("\\d{5,14}([.,]\\d+)?")).stream()
                    .filter(column -> !named.isEmpty() || says(column, TIME))
                    .toList();
        }
        if (dates.isEmpty() && clocks.isEmpty()) {
            throw Parameters.invalid(
                    "time",
                    "no column of times was found among " + Table.headers(candidates)
                            + "; name it, and write times like 2026-06-01T14:30+02:00");
        }
        List<Column> timed = holding(dates, sample, cell -> hasTimeOfDay(cell.text()));
        if (!timed.isEmpty() && !(isAlwaysMidnight(timed, sample) && !clocks.isEmpty())) {
            Column start = start(timed);
            return new TimeLayout(start, null, end(timed, start));
        }
        Column date = dates.isEmpty() ? null : start(dates);
        if (clocks.isEmpty()) {
            Optional<Column> hour = counts.stream()
                    .filter(column -> !column.equals(date) && (!named.isEmpty() || isHourHeader(column)))
                    .findFirst();
            return new TimeLayout(date, hour.orElse(null), null);
        }
        return new TimeLayout(date, start(clocks), end(clocks, start(clocks)));
    }

    private static boolean isHourHeader(Column column) {
        return column.unit() == null && (says(column, HOUR) || countsHalfHours(column));
    }

    /** Britain numbers the half hours of a day. */
    static boolean countsHalfHours(Column column) {
        return Column.key(column.header()).startsWith("settlementperiod");
    }

    /** Spreadsheets write a date as its midnight. */
    private static boolean isAlwaysMidnight(List<Column> columns, List<Row> sample) {
        return sample.stream()
                .allMatch(row -> row.cell(columns.get(0).index()).text().matches(".*[T ]00:00(:00)?"));
    }

    private static boolean hasTimeOfDay(String text) {
        return text.contains(":") || text.matches(".*\\d[T ]\\d\\d?([.h]?\\d\\d)+\\D*|\\d{10,14}|\\d+[.,]\\d+");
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
        List<Column> starts = prefer(prefer(columns, column -> !marksEnds(column)), column -> says(column, START));
        return prefer(starts, column -> says(column, words("utc|gmt"))).get(0);
    }

    private static @Nullable Column end(List<Column> columns, Column start) {
        List<Column> ends = columns.stream()
                .filter(column -> !column.equals(start) && marksEnds(column))
                .toList();
        return ends.size() == 1 && !marksEnds(start) ? ends.get(0) : null;
    }

    private static List<Column> prefer(List<Column> columns, Predicate<Column> liked) {
        return columns.stream().anyMatch(liked) ? columns.stream().filter(liked).toList() : columns;
    }

    private static boolean marksEnds(Column column) {
        return says(column, END) && !says(column, START);
    }

    private static boolean says(Column column, Pattern words) {
        String spaced = column.header().replaceAll("(?<=\\p{Ll})(?=\\p{Lu})", " ");
        return words.matcher(spaced.toLowerCase(Locale.ROOT)).find();
    }

    /** The column that errors about a row's time name. */
    Column main() {
        return columns().get(0);
    }

    List<Column> columns() {
        return Stream.of(date, clock, end).flatMap(Stream::ofNullable).toList();
    }

    /** Whether a row's only time is its end, as under the header "Hour ending". */
    boolean marksEnds() {
        return marksEnds(clock == null ? main() : clock);
    }
}
