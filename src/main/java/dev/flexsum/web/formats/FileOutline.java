package dev.flexsum.web.formats;

import dev.flexsum.formats.sheet.Mapping;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;

/** What a file holds, and how its columns are taken. */
record FileOutline(
        @Schema(description = "Each column's header, or its number where it has none")
        List<String> headers,

        @Schema(description = "The headers that are read, by device field")
        Map<String, List<String>> columns,

        @Schema(description = "The first rows of data; long cells are cut")
        List<SampleRow> sample) {

    private static final int SAMPLE_ROWS = 5;
    private static final int LONGEST_CELL = 200;

    record SampleRow(
            int line,
            @Schema(description = "One for each header") List<String> cells) {}

    static FileOutline of(Table table, Mapping mapping) {
        return new FileOutline(
                table.columns().stream().map(Column::header).toList(),
                mapping.headers(),
                table.firstRows(SAMPLE_ROWS).stream()
                        .map(row -> sample(row, table))
                        .toList());
    }

    private static SampleRow sample(Row row, Table table) {
        return new SampleRow(
                row.line(),
                table.columns().stream()
                        .map(column -> cut(row.cell(column.index()).text()))
                        .toList());
    }

    private static String cut(String text) {
        return text.codePointCount(0, text.length()) <= LONGEST_CELL
                ? text
                : text.substring(0, text.offsetByCodePoints(0, LONGEST_CELL)) + "…";
    }
}
