package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.UnreadableCell;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Predicate;

/**
 * Tells whether a column means our {@code bus}, {@code phases} or {@code powerFactor}. In other people's files "Bus" may be a
 * vehicle, "Phases" their number and "Power factor" a signed reading, so such a header alone is not enough.
 */
record NetworkColumns(Table table, RowTypes types, ImportOptions options) {

    /** Whether the columns whose headers name a field hold it. Where they do not, a note says why. */
    boolean hold(String name, List<Column> columns) {
        if (name.equals(FieldNames.POWER_FACTOR)
                && !types.include(DeviceType.SITE)
                && !types.include(DeviceType.LOAD)) {
            return false;
        }
        Optional<String> doubt = doubt(FieldNames.field(name).orElseThrow(), columns);
        doubt.ifPresent(why -> table.notes()
                .add("%s was not read as %s, since %s; column.%s reads it all the same"
                        .formatted(Table.headers(columns), name, why, name)));
        return doubt.isEmpty();
    }

    /** The field's own spelling needs only one value that fits, so that a typo among the others is an error of its row. */
    private Optional<String> doubt(DeviceField field, List<Column> columns) {
        if (columns.size() > 1) {
            return Optional.of("only one column can be");
        }
        Column column = columns.get(0);
        boolean spelledAsOurs = column.header().equals(field.name());
        if (!spelledAsOurs
                && field.name().equals(FieldNames.BUS)
                && types.fixed().equals(Optional.of(DeviceType.EV))) {
            return Optional.of("in a list of charging sessions it may be the vehicle");
        }
        Predicate<Row> filled = row -> !row.cell(columns).isMissing();
        Predicate<Row> fits = row -> fits(field, column, row.cell(columns).text());
        return table.anyRow(filled.and(fits.negate())) && !(spelledAsOurs && table.anyRow(filled.and(fits)))
                ? Optional.of("it holds values that the field does not take")
                : Optional.empty();
    }

    private boolean fits(DeviceField field, Column column, String text) {
        if (field.kind() != DeviceField.Kind.NUMBER) {
            return field.fault(new FieldValue.Word(text.toLowerCase(Locale.ROOT)))
                    .isEmpty();
        }
        Optional<Measure> unit = Optional.ofNullable(options.units().getOrDefault(field.name(), column.unit()));
        try {
            return field.fault(FieldText.number(field, Numbers.ofParameter(text.replace(',', '.')), unit))
                    .isEmpty();
        } catch (UnreadableCell e) {
            return false;
        }
    }
}
