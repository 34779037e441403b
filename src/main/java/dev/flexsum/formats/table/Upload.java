package dev.flexsum.formats.table;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Notes;
import dev.flexsum.formats.Parameters;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * A CSV file, a workbook, JSON or XML, told apart by its first bytes. It is kept on disk until closed, since what a late row shows
 * can decide how an early one is read, and the heap is not to hold it.
 */
public final class Upload implements AutoCloseable {
    private static final int MOST_SHEETS_SEARCHED = 30;
    private static final int START_LENGTH = 1024;
    /** About how long a row of a series is when it is written out. */
    private static final int ROW_BYTES = 50;

    private static final Pattern XML = Pattern.compile("\\s*<(?:[?!]|[\\w:.-]+(?:\\s+[\\w:]+\\s*=|>\\s*<))");
    private static final Pattern JSON = Pattern.compile("\\s*(?:\\[\\s*[\\[{\\]]|\\{\\s*[\"}])");

    private final Path file;
    private final long mostUnpackedBytes;
    private @Nullable ReadableWorkbook workbook;

    /** @param mostUnpackedBytes how large a workbook may be once unzipped */
    public Upload(InputStream body, long mostUnpackedBytes) throws IOException {
        this.file = Files.createTempFile("flexsum-", ".upload");
        this.mostUnpackedBytes = mostUnpackedBytes;
        try (OutputStream out = Files.newOutputStream(file)) {
            body.transferTo(out);
        } catch (IOException | RuntimeException e) {
            Files.delete(file);
            throw e;
        }
    }

    /**
     * Finds the table in the file. This or {@link #seriesTable} is to be called once.
     *
     * @param expects whether a text is a header that the caller looks for
     * @param reserve hears how much more heap the reading may take, and may refuse it
     */
    public Table table(Dialect dialect, Predicate<String> expects, LongConsumer reserve) throws IOException {
        Notes notes = new Notes();
        Grid grid = grid(dialect, expects, reserve, notes);
        if (grid instanceof ConvertedGrid converted) {
            return table(converted, dialect, notes);
        }
        List<Row> head = grid.head();
        TableHeader heading = heading(head, expects);
        return new Table(grid, grid, heading, heading.width(head), dialect, notes);
    }

    /**
     * Finds the table among any others in the file, and gives it with a row for each time.
     *
     * @param column the start of the values' header or, where rows have labels instead, of their label
     */
    public Table seriesTable(Dialect dialect, Predicate<String> expects, @Nullable String column, LongConsumer reserve)
            throws IOException {
        Notes notes = new Notes();
        Grid grid = grid(dialect, expects, reserve, notes);
        if (grid instanceof ConvertedGrid converted) {
            Table table = table(converted, dialect, notes);
            return table.valueColumns().isEmpty() ? table : RowLabels.pick(table, column);
        }
        List<Row> head = Sections.headOfExpected(grid, expects);
        TableHeader heading = heading(head, expects);
        Table table = new Table(
                grid, new Sections(grid, heading, expects, notes), heading, heading.width(head), dialect, notes);
        Optional<DayColumns> day = Unpivot.columnsOf(table, heading);
        if (day.isEmpty() || (column != null && !table.matching(column, true).isEmpty())) {
            return table;
        }
        reserveForRows(reserve);
        Table wide = RowLabels.pick(table, column);
        return wide.converted(Unpivot.of(wide, heading, day.get()));
    }

    private static Table table(ConvertedGrid grid, Dialect dialect, Notes notes) {
        return new Table(
                grid, grid, TableHeader.of(grid.headers()), grid.headers().size(), dialect, notes);
    }

    private static TableHeader heading(List<Row> head, Predicate<String> expects) {
        return TableHeader.find(head, expects)
                .orElseThrow(() -> Refusal.invalid(Fault.inFile(1, null, "the file is empty")));
    }

    private Grid grid(Dialect dialect, Predicate<String> expects, LongConsumer reserve, Notes notes)
            throws IOException {
        byte[] start = new byte[START_LENGTH];
        try (InputStream in = Files.newInputStream(file)) {
            in.readNBytes(start, 0, start.length);
        }
        if (ReadableWorkbook.isOLE2Header(start)) {
            throw Refusal.invalid("", "the file is an xls workbook or has a password; save it as plain xlsx or as CSV");
        }
        // Without byte-order marks and the zero bytes of UTF-16, the signs that open XML and JSON are plain ASCII.
        String opening = new String(start, StandardCharsets.ISO_8859_1).replaceAll("[^\\t-~]", "");
        Grid grid;
        if (ReadableWorkbook.isOOXMLZipHeader(start)) {
            grid = sheet(open(reserve), dialect.sheet(), expects, notes);
        } else if (XML.matcher(opening).lookingAt()) {
            reserve.accept(MarketDocument.HEAP_BYTES_PER_BYTE * Files.size(file));
            MarketDocumentGrid document = new MarketDocumentGrid(MarketDocument.read(file));
            reserve.accept(Grid.heapBytes(ROW_BYTES * document.rows()));
            return document;
        } else {
            reserve.accept(Grid.heapBytes(Files.size(file)));
            Charset charset = Encodings.detect(file, dialect.encoding(), notes);
            if (JSON.matcher(opening).lookingAt()) {
                return new JsonGrid(file, charset, dialect.sheet(), notes);
            }
            grid = CsvGrid.detect(file, charset);
        }
        if (!Nem12Grid.opens(grid.head())) {
            return grid;
        }
        reserveForRows(reserve);
        return new Nem12Grid(grid, notes);
    }

    /** A value of two bytes becomes a row, so the file's size says too little. What was reserved for that counts. */
    private void reserveForRows(LongConsumer reserve) throws IOException {
        long size = Files.size(file);
        reserve.accept(Grid.heapBytes(size / 2 * ROW_BYTES) - Grid.heapBytes(size));
    }

    private ReadableWorkbook open(LongConsumer reserve) {
        WorkbookBudget budget = WorkbookBudget.of(file, mostUnpackedBytes);
        reserve.accept(budget.heapBytes());
        workbook = SheetGrid.guarded(
                () -> new ReadableWorkbook(file.toFile(), new ReadingOptions(budget.hasStyles(), true)));
        return workbook;
    }

    private static Grid sheet(ReadableWorkbook book, @Nullable String name, Predicate<String> expects, Notes notes) {
        List<SheetGrid> sheets = book.getSheets()
                .filter(sheet -> sheet.getName() != null)
                .map(sheet -> new SheetGrid(sheet, book.isDate1904()))
                .toList();
        if (name != null) {
            return sheets.stream()
                    .filter(grid -> grid.sheet().getName().equalsIgnoreCase(name))
                    .findFirst()
                    .orElseThrow(() -> Parameters.invalid("sheet", "must be one of " + names(sheets)));
        }
        SheetGrid chosen = likeliest(sheets, expects);
        if (sheets.size() > 1) {
            notes.add("of the sheets " + names(sheets) + ", only " + names(List.of(chosen)) + " was read");
        }
        return chosen;
    }

    /** The one visible sheet with a table that has expected headers, or else the one with any table. */
    private static SheetGrid likeliest(List<SheetGrid> sheets, Predicate<String> expects) {
        record Ranked(SheetGrid grid, int rank) {}
        List<Ranked> ranked = sheets.stream()
                .filter(grid -> isShown(grid.sheet()))
                .limit(MOST_SHEETS_SEARCHED)
                .map(grid -> new Ranked(grid, rank(grid.head(), expects)))
                .sorted(Comparator.comparingInt(Ranked::rank).reversed())
                .toList();
        if (ranked.isEmpty()) {
            throw SheetGrid.damaged();
        }
        int best = ranked.get(0).rank();
        List<SheetGrid> tied = ranked.stream()
                .filter(sheet -> sheet.rank() == best)
                .map(Ranked::grid)
                .toList();
        if (tied.size() > 1 && best > 0) {
            throw Parameters.invalid("sheet", "is needed, as several sheets hold a table: " + names(tied));
        }
        return tied.get(0);
    }

    private static boolean isShown(Sheet sheet) {
        return sheet.getVisibility() != SheetVisibility.HIDDEN && sheet.getVisibility() != SheetVisibility.VERY_HIDDEN;
    }

    private static int rank(List<Row> head, Predicate<String> expects) {
        return TableHeader.find(head, expects)
                .filter(heading -> head.get(head.size() - 1).line() > heading.lastLine())
                .map(heading -> heading.expected() > 0 ? 3 : head.stream().anyMatch(Row::hasValue) ? 2 : 1)
                .orElse(0);
    }

    private static String names(List<SheetGrid> sheets) {
        return sheets.stream()
                .limit(MOST_SHEETS_SEARCHED)
                .map(grid -> Faults.quote(grid.sheet().getName()))
                .collect(Collectors.joining(", "));
    }

    @Override
    public void close() throws IOException {
        try {
            if (workbook != null) {
                workbook.close();
            }
        } finally {
            Files.deleteIfExists(file);
        }
    }
}
