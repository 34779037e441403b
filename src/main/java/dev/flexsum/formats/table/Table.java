package dev.flexsum.formats.table;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Named columns and rows of data, without the titles, units, comments and totals around them. */
public final class Table {
    private static final Set<String> TOTALS =
            Set.of("total", "totals", "grandtotal", "sum", "summe", "gesamt", "totalt", "totaal", "totale", "summa");
    private static final int MOST_HEADERS_NAMED = 40;

    private static final Pattern COLUMN_NUMBER = Pattern.compile("#\\d{1,6}");

    private final Grid file;
    private final TableHeader heading;
    private final Dialect dialect;
    private final Notes notes;
    private final List<Column> columns;
    private final List<Column> valueColumns;
    private final Grid data;

    /**
     * @param file the file's rows, which show what kind of file it is
     * @param rows those of them that may belong to this table
     */
    Table(Grid file, Grid rows, TableHeader heading, int width, Dialect dialect, Notes notes) {
        this.file = file;
        this.heading = heading;
        this.dialect = dialect;
        this.notes = notes;
        this.columns = heading.columns(width);
        this.valueColumns = valueColumns(file, columns);
        Predicate<Row> wanted = where();
        this.data = visitor -> rows.scan(row -> row.line() <= heading.lastLine()
                || !wanted.test(row)
                || (!(file instanceof ConvertedGrid) && isAside(row))
                || visitor.test(row));
        if (!heading.above().isEmpty()) {
            notes.add("the header is on line " + headerLine() + "; the lines above it were taken as titles");
        }
        heading.below().forEach(row -> notes.add("line " + row.line() + " was taken as part of the header"));
    }

    private Table(Table source, Grid data, List<Column> columns, List<Column> valueColumns) {
        this.file = source.file;
        this.heading = source.heading;
        this.dialect = source.dialect;
        this.notes = source.notes;
        this.columns = columns;
        this.valueColumns = valueColumns;
        this.data = data;
    }

    private static List<Column> valueColumns(Grid grid, List<Column> columns) {
        return grid instanceof ConvertedGrid converted
                ? converted.valueIndexes().stream().map(columns::get).toList()
                : List.of();
    }

    private Predicate<Row> where() {
        List<Predicate<Row>> filters = new ArrayList<>();
        dialect.where().forEach((header, values) -> {
            Column column = column("where." + header, header, false);
            filters.add(row -> values.stream().anyMatch(row.cell(column.index()).text()::equalsIgnoreCase));
        });
        return row -> filters.stream().allMatch(filter -> filter.test(row));
    }

    /** The same file's table in another layout. */
    Table converted(ConvertedGrid grid) {
        List<Column> converted =
                TableHeader.of(grid.headers()).columns(grid.headers().size());
        return new Table(this, grid, converted, valueColumns(grid, converted));
    }

    Table filtered(Predicate<Row> wanted) {
        return new Table(this, visitor -> scan(row -> !wanted.test(row) || visitor.test(row)), columns, valueColumns);
    }

    /** The columns in which, by the file's format, all rows of one series agree. */
    public List<Column> identifyingColumns() {
        return columns.stream()
                .filter(column -> file instanceof ConvertedGrid converted && converted.identifies(column.header()))
                .toList();
    }

    /** The columns that the file's format says are values; none in a plain table. */
    public List<Column> valueColumns() {
        return valueColumns;
    }

    public List<Column> columns() {
        return columns;
    }

    public int headerLine() {
        return Math.max(1, heading.header().line());
    }

    public Dialect dialect() {
        return dialect;
    }

    public Notes notes() {
        return notes;
    }

    /** The units that titles name for the whole table. */
    public List<Measure> titleUnits() {
        return heading.titleUnits();
    }

    boolean isCommaSeparated() {
        return file instanceof CsvGrid csv && csv.separator() == ',';
    }

    /** Whether a header is the one that a caller names, whatever its case and spacing, with or without its brackets. */
    public static boolean names(String name, String header) {
        String key = Column.key(name);
        return !key.isEmpty()
                && !isColumnNumber(name)
                && (key.equals(Column.key(header)) || key.equals(Column.key(header.replaceFirst("(?s)[(\\[（].*", ""))));
    }

    /** Whether a header starts with what a caller names, whatever its case and spacing. */
    public static boolean starts(String name, String header) {
        String key = Column.key(name);
        return !key.isEmpty() && !isColumnNumber(name) && Column.key(header).startsWith(key);
    }

    private static boolean isColumnNumber(String name) {
        return COLUMN_NUMBER.matcher(name.strip()).matches();
    }

    /**
     * The column that a parameter names, by its header or as in {@code #5}.
     *
     * @param byStart whether the start of a header is enough
     */
    public Column column(String parameter, String name, boolean byStart) {
        List<Column> found = matching(name, byStart);
        if (found.size() > 1) {
            throw Parameters.invalid(
                    parameter,
                    Faults.quote(name) + " fits several headers: " + headers(found)
                            + "; name one in full, or by its number, as in #"
                            + (found.get(1).index() + 1));
        } else if (found.isEmpty()) {
            throw Parameters.invalid(
                    parameter,
                    (isColumnNumber(name) ? "must be from #1 to #" + columns.size() + ", not " : "no header is ")
                            + Faults.quote(name) + "; line " + headerLine() + " has " + headers(columns));
        }
        return found.get(0);
    }

    /** The columns that fit a name by the closest kind of match that any does. */
    public List<Column> matching(String name, boolean byStart) {
        Stream<Predicate<Column>> matches = Stream.of(
                column -> column.header().equals(Cell.of(name).text()),
                column -> name.strip().equals("#" + (column.index() + 1)),
                column -> names(name, column.header()),
                column -> byStart && starts(name, column.header()));
        return matches.map(match -> columns.stream().filter(match).toList())
                .filter(found -> !found.isEmpty())
                .findFirst()
                .orElse(List.of());
    }

    /** Headers for a message. */
    public static String headers(List<Column> columns) {
        return columns.stream()
                        .limit(MOST_HEADERS_NAMED)
                        .map(column -> Faults.quote(column.header()))
                        .collect(Collectors.joining(", "))
                + (columns.size() > MOST_HEADERS_NAMED ? " and more" : "");
    }

    public Refusal invalidHeader(@Nullable Column column, String detail) {
        return Refusal.invalid(Fault.inFile(headerLine(), column == null ? null : column.header(), detail));
    }

    public Refusal lacksRows() {
        return invalidHeader(
                null,
                "there is no row of data to read below this header"
                        + (dialect.where().isEmpty() ? "" : " that has the values which where asks for"));
    }

    /** A row with cells beyond the last header has slipped, most often at an unquoted separator. */
    public Optional<Fault> overflow(Row row) {
        for (int i = columns.size(); i < row.cells().size(); i++) {
            if (!row.cell(i).isBlank()) {
                return Optional.of(Fault.inFile(
                        row.line(),
                        String.valueOf(i + 1),
                        "the row has more cells than the " + columns.size()
                                + " headers; a value that holds the separator needs quotes"));
            }
        }
        return Optional.empty();
    }

    /** People leave off empty cells at a row's end, but a lost cell in its middle looks the same. */
    public void noteIfShort(Row row) {
        if (file instanceof CsvGrid && row.cells().size() < columns.size()) {
            notes.addOnce(
                    "short",
                    "line " + row.line()
                            + ", and any like it, has fewer cells than headers; the last were taken as empty");
        }
    }

    public void forEachRow(Consumer<Row> action) {
        scan(row -> {
            action.accept(row);
            return true;
        });
    }

    public boolean anyRow(Predicate<Row> test) {
        boolean[] found = {false};
        scan(row -> {
            found[0] |= test.test(row);
            return !found[0];
        });
        return found[0];
    }

    /** The first rows of data; fewer where they are very long. */
    public List<Row> firstRows(int most) {
        return data.head().stream().limit(most).toList();
    }

    /** Hands over the rows of data, until the visitor answers false. */
    public void scan(Predicate<Row> visitor) {
        data.scan(visitor);
    }

    private boolean isAside(Row row) {
        Optional<String> what = aside(row);
        what.ifPresent(
                kind -> notes.addOnce(kind, "line " + row.line() + ", and any like it, was left out as " + kind));
        return what.isPresent();
    }

    private Optional<String> aside(Row row) {
        String first = row.filled().findFirst().orElseThrow().text();
        if (columns.size() > 1 && first.startsWith("#") && row.filled().count() == 1) {
            return Optional.of("a comment");
        }
        if (first.length() < 15
                && Character.isLetter(first.isEmpty() ? ' ' : first.charAt(0))
                && TOTALS.contains(Column.key(first))
                && row.filled().skip(1).allMatch(cell -> cell.isMissing() || Numbers.isNumber(cell))) {
            return Optional.of("a row of totals");
        }
        return row.repeats(heading.header()) ? Optional.of("a repeated header") : Optional.empty();
    }
}
