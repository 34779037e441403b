package dev.flexsum.formats.sheet;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Durations;
import dev.flexsum.formats.table.Measure;
import dev.flexsum.formats.table.Numbers;
import dev.flexsum.formats.table.ParsedTime;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Times;
import dev.flexsum.formats.table.UnreadableCell;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** A field's value from a cell, read with the units, decimal mark and dates of its table. */
final class CellValues {
    private static final Set<String> STARTS = Set.of("arrival", "earliestStart", "startedAt");

    private final Table table;
    private final Mapping mapping;
    private final FieldText fieldText;
    private final Numbers numbers;
    private final Times times;

    CellValues(Table table, Mapping mapping, FieldText fieldText) {
        this.table = table;
        this.mapping = mapping;
        this.fieldText = fieldText;
        List<Column> words = columnsOf(name ->
                FieldNames.field(name).isEmpty() || name.equals(FieldNames.SITE) || name.equals(FieldNames.BUS));
        this.numbers = new Numbers(table, words.stream().map(Column::index).collect(Collectors.toSet()));
        this.times = new Times(
                table,
                columnsOf(name -> FieldNames.field(name)
                        .filter(field -> field.kind() == DeviceField.Kind.TIME)
                        .isPresent()));
    }

    private List<Column> columnsOf(Predicate<String> fields) {
        return mapping.fields().stream()
                .filter(fields)
                .flatMap(name -> mapping.columns(name).stream())
                .toList();
    }

    FieldValue ofCell(DeviceField field, Cell cell, Row row) throws UnreadableCell {
        Column column = mapping.columns(field.name()).get(0);
        if (field.kind() == DeviceField.Kind.TIME) {
            return new FieldValue.Time(time(field, cell.text(), row));
        }
        Optional<Measure> unit = mapping.unit(field);
        if (field.kind() == DeviceField.Kind.DURATION) {
            return new FieldValue.Length(Durations.read(
                    cell,
                    unit.orElse(null),
                    number -> numbers.read(new Cell(number, cell.stored()), column)
                            .value(),
                    ", or give unit." + field.name()));
        }
        FieldText.refuseBareName(field, cell.text());
        return FieldText.isNumber(field, cell.text())
                ? FieldText.number(field, numbers.read(cell, column), unit)
                : fieldText.structured(field, cell.text(), unit);
    }

    /** In the hour that clocks repeat, the reading that shortens the stay or the window is the one that is sure to hold. */
    private OffsetDateTime time(DeviceField field, String text, Row row) throws UnreadableCell {
        ParsedTime stamp = times.read(text);
        if (stamp.dateOnly()) {
            throw new UnreadableCell(Faults.quote(text) + " has no time of day; if another column has it, give column."
                    + field.name() + " twice, first for the date and then for the time");
        }
        ZoneId zone = times.zoneOf(stamp, mapping.columns(field.name()), row);
        List<ZoneOffset> offsets = stamp.offsets(zone);
        if (offsets.isEmpty()) {
            throw new UnreadableCell(
                    Faults.quote(text) + " does not exist in " + zone + ", where clocks skip that hour");
        }
        if (offsets.size() > 1) {
            String taken = FieldNames.isOnlyOf(DeviceType.APPLIANCE, field.name())
                    ? "an earliestStart or a startedAt was taken as the later moment and a latestEnd as the earlier"
                    : "an arrival was taken as the later moment and a departure as the earlier";
            table.notes()
                    .addOnce(
                            taken,
                            "line " + row.line() + ", and any like it, has a time in the hour that clocks repeat; "
                                    + taken);
        }
        return stamp.local().atOffset(offsets.get(STARTS.contains(field.name()) ? offsets.size() - 1 : 0));
    }
}
