package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceType;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Table;
import java.util.List;
import java.util.Optional;

/**
 * The types of a table's rows.
 *
 * @param columns those that give them
 * @param fixed the type of the rows that lack their own
 * @param knowsAppliances whether "appliance" in those columns is our type, and not a word of the file's own
 */
record RowTypes(Table table, List<Column> columns, Optional<DeviceType> fixed, boolean knowsAppliances) {

    static Optional<DeviceType> named(String word) {
        return DeviceType.named(Column.key(word));
    }

    /** The type that a row's own cell names. */
    Optional<DeviceType> own(Cell cell) {
        return named(cell.text()).filter(this::knows);
    }

    /** The type of all rows, where no column could give another. */
    Optional<DeviceType> only() {
        return columns.isEmpty() ? fixed : Optional.empty();
    }

    /** Whether any row has a type. It may take a pass over the file. */
    boolean include(DeviceType type) {
        Optional<DeviceType> wanted = Optional.of(type);
        if (columns.isEmpty() || !knows(type)) {
            return fixed.equals(wanted);
        }
        return table.anyRow(row -> own(row.cell(columns)).or(() -> fixed).equals(wanted));
    }

    private boolean knows(DeviceType type) {
        return knowsAppliances || type != DeviceType.APPLIANCE;
    }
}
