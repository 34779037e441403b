package dev.flexsum.web.formats;

import dev.flexsum.fault.Fault;
import dev.flexsum.formats.sheet.Mapping;
import dev.flexsum.formats.table.Table;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How a file was read. */
record FileReport(
        FileOutline file,

        @Schema(description = "The headers of the columns that give no field")
        List<String> ignoredColumns,

        @Schema(description = "What the reader decided or left out")
        List<String> notes,

        @Schema(description = "With onError=skip: every row that was left out") @Nullable
        List<Fault> skipped) {

    static FileReport of(Table table, Mapping mapping, @Nullable List<Fault> skipped) {
        return new FileReport(
                FileOutline.of(table, mapping),
                mapping.ignoredHeaders(),
                table.notes().list(),
                skipped);
    }
}
