package dev.flexsum.formats.table;

import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.CsvRecord;
import de.siegmar.fastcsv.reader.CsvRecordHandler;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * A text file of separated values.
 *
 * @param strict whether a quote that is never closed is an error; it is not while the separator is only being tried
 */
record CsvGrid(Path file, Charset charset, char separator, boolean strict) implements Grid {
    /** In order of preference: a comma is the likeliest to stand in every row for another reason. */
    private static final String SEPARATORS = "\t;|,";

    private static final int LONGEST_ROW = 16 << 20;

    /** Takes the separator that splits the longest run of rows; a header breaks the run of a decimal comma. */
    static CsvGrid detect(Path file, Charset charset) {
        char best = ',';
        int bestScore = 0;
        for (int i = 0; i < SEPARATORS.length(); i++) {
            int score = new CsvGrid(file, charset, SEPARATORS.charAt(i), false).score();
            if (score > bestScore) {
                best = SEPARATORS.charAt(i);
                bestScore = score;
            }
        }
        return new CsvGrid(file, charset, best, true);
    }

    private int score() {
        List<Row> rows = new ArrayList<>();
        try {
            readHead(rows);
        } catch (Refusal unsplittable) {
            // The rows before the fault still count: if this separator is the right one, the fault is reported later.
        }
        int longest = 0;
        int run = 0;
        int even = 0;
        for (int i = 0; i < rows.size(); i++) {
            int width = rows.get(i).cells().size();
            // A title such as "Latitude:" is often set off from its value by another mark than the table's.
            run = width > 1 && !rows.get(i).cell(0).text().endsWith(":") ? run + 1 : 0;
            even += run > 1 && width == rows.get(i - 1).cells().size() ? 1 : 0;
            longest = Math.max(longest, run);
        }
        return longest * HEAD_ROWS + even;
    }

    @Override
    public void scan(Predicate<Row> visitor) {
        int line = 0;
        try (CsvReader<CsvRecord> records = CsvReader.builder()
                .fieldSeparator(separator)
                .skipEmptyLines(false)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .trimWhitespacesAroundQuotes(true)
                .allowUnclosedQuote(!strict)
                .maxBufferSize(LONGEST_ROW)
                .build(
                        CsvRecordHandler.of(
                                limits -> limits.maxFieldSize(LONGEST_ROW).maxRecordSize(LONGEST_ROW)),
                        Encodings.open(file, charset))) {
            for (CsvRecord record : records) {
                line = (int) record.getStartingLineNumber();
                Row row =
                        new Row(line, record.getFields().stream().map(Cell::of).toList());
                if (!row.isBlank() && !isDecoration(row) && !visitor.test(row)) {
                    return;
                }
            }
        } catch (CsvParseException e) {
            throw Refusal.invalid(
                    Fault.inFile(
                            line + 1,
                            null,
                            "cannot be split into cells: a quote is not closed or is followed by more text, or the row is too long"));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Excel's hint at the separator, or the fence around text that was copied from a page. */
    private static boolean isDecoration(Row row) {
        String first = row.cell(0).raw();
        return (row.line() == 1 && first.startsWith("sep=")) || (row.cells().size() == 1 && first.startsWith("```"));
    }
}
