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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Named columns and rows of data, without the titles, units, comments and totals around them. */
public final class Table {
    private static final Set<String> TOTALS =
            Set.of("total", "totals", "grandtotal", "sum", "summe", "gesamt", "totalt", "totaal", "totale", "summa");
    private static final int MOST_HEADERS_NAMED = 40;

    private final Grid grid;
    private final Heading heading;
    private final Dialect dialect;
    private final Notes notes;
    private final List<Column> columns;
    private final List<Predicate<Row>> filters = new ArrayList<>();

    Table(Grid grid, List<Row> head, Heading heading, Dialect dialect, Notes notes) {
        this.grid = grid;
        this.heading = heading;
        this.dialect = dialect;
        this.notes = notes;
        this.columns = heading.columns(width(head));
        dialect.where().forEach((header, values) -> {
            Column column = column("where." + header, header, false);
            filters.add(row -> values.stream().anyMatch(row.cell(column.index()).text()::equalsIgnoreCase));
        });
        if (!heading.above().isEmpty()) {
            notes.add("the header is on line " + headerLine() + "; the lines above it were taken as titles");
        }
        heading.below().forEach(row -> notes.add("line " + row.line() + " was taken as part of the header"));
    }

    /** Blank headers at the end are a trailing separator, unless the first row of data fills their columns. */
    private int width(List<Row> head) {
        List<Cell> headers = heading.header().cells();
        Row first = head.stream()
                .filter(row -> row.line() > heading.lastLine())
                .findFirst()
                .orElse(heading.header());
        int width = headers.size();
        while (width > 1
                && headers.get(width - 1).isBlank()
                && first.cell(width - 1).isBlank()) {
            width--;
        }
        return width;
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
        return grid instanceof CsvGrid csv && csv.separator() == ',';
    }

    /** Whether a header is the one that a caller names, whatever its case and spacing, with or without its brackets. */
    public static boolean names(String name, String header) {
        String key = Column.key(name);
        return !key.isEmpty()
                && (key.equals(Column.key(header)) || key.equals(Column.key(header.replaceFirst("(?s)[(\\[（].*", ""))));
    }

    /** Whether a header starts with what a caller names, whatever its case and spacing. */
    public static boolean starts(String name, String header) {
        String key = Column.key(name);
        return !key.isEmpty() && Column.key(header).startsWith(key);
    }

    /**
     * The column that a parameter names. The closest kind of match counts, and must be the only one of its kind.
     *
     * @param byStart whether the start of a header is enough
     */
    public Column column(String parameter, String name, boolean byStart) {
        List<Predicate<String>> matches = List.of(
                header -> header.equals(Cell.of(name).text()),
                header -> names(name, header),
                header -> byStart && starts(name, header));
        for (Predicate<String> match : matches) {
            List<Column> found = columns.stream()
                    .filter(column -> match.test(column.header()))
                    .toList();
            if (found.size() == 1) {
                return found.get(0);
            } else if (found.size() > 1) {
                throw Parameters.invalid(parameter, Faults.quote(name) + " fits several headers: " + headers(found));
            }
        }
        throw Parameters.invalid(
                parameter,
                "no header is " + Faults.quote(name) + "; line " + headerLine() + " has " + headers(columns));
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
        if (grid instanceof CsvGrid && row.cells().size() < columns.size()) {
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

    /** The first rows of data; fewer where they are very long. */
    public List<Row> firstRows(int most) {
        Grid data = this::scan;
        return data.head().stream().limit(most).toList();
    }

    private void scan(Predicate<Row> visitor) {
        grid.scan(row -> row.line() <= heading.lastLine()
                || !filters.stream().allMatch(filter -> filter.test(row))
                || isAside(row)
                || visitor.test(row));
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
        return row.cells().equals(heading.header().cells()) ? Optional.of("a repeated header") : Optional.empty();
    }
}
