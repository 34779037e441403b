package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Measure;
import org.jspecify.annotations.Nullable;

/**
 * What one row says of a series' value.
 *
 * @param index the row's place among the table's rows, of which a line may hold several
 * @param unit as the row itself gives it, in a column of units
 */
record RowValue(int line, int index, Cell cell, @Nullable Measure unit) {

    RowValue with(Cell other) {
        return new RowValue(line, index, other, unit);
    }
}
