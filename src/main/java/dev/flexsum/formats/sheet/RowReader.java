package dev.flexsum.formats.sheet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Row;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.UnreadableCell;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Makes one device of one row. */
final class RowReader {
    private static final int MOST_TYPES_NOTED = 30;

    private final Table table;
    private final Mapping mapping;
    private final ImportOptions options;
    private final CellValues values;
    private final List<String> tags;
    private final List<String> deviceFields;
    private final Map<String, FieldValue> fixed = new HashMap<>();
    private final Optional<DeviceType> fixedType;
    private final boolean minimumIsOfLoads;
    private final Set<String> otherTypes = new HashSet<>();

    RowReader(Table table, Mapping mapping, ImportOptions options, FieldText fieldText) {
        this.table = table;
        this.mapping = mapping;
        this.options = options;
        this.values = new CellValues(table, mapping, fieldText);
        this.tags = Stream.concat(mapping.fields().stream(), options.fixed().keySet().stream())
                .filter(FieldNames::isTag)
                .distinct()
                .toList();
        this.deviceFields = mapping.fields().stream()
                .filter(name -> FieldNames.field(name).isPresent())
                .toList();
        this.fixedType = Optional.ofNullable(options.fixed().get(FieldNames.TYPE))
                .map(word -> RowTypes.named(word).orElseThrow(() -> Parameters.invalid("set.type", noType(word))));
        options.fixed()
                .forEach((name, text) -> FieldNames.field(name)
                        .ifPresent(field -> fixed.put(
                                name,
                                fieldText.ofParameter(
                                        field, text, table.dialect().zone()))));
        this.minimumIsOfLoads =
                fixed.containsKey(FieldNames.MIN_KW) && mapping.types().include(DeviceType.LOAD);
    }

    private static String noType(String word) {
        return "must be one of " + DeviceType.words() + ", not " + Faults.quote(word);
    }

    /** The device, or nothing after telling of every fault in the row. */
    Optional<Device> read(Row row, Consumer<Fault> faults) {
        table.noteIfShort(row);
        Optional<Fault> overflow = table.overflow(row);
        overflow.ifPresent(faults);
        return overflow.isPresent() ? Optional.empty() : type(row, faults).flatMap(type -> read(row, type, faults));
    }

    private Optional<Device> read(Row row, DeviceType type, Consumer<Fault> faults) {
        DeviceDraft draft = new DeviceDraft(type, id(row));
        for (String tag : tags) {
            Cell cell = cell(row, tag);
            draft.tag(
                    tag.substring(FieldNames.TAG.length()),
                    cell.isMissing() ? options.fixed().get(tag) : cell.text());
        }
        for (DeviceField field : type.fields()) {
            Cell cell = cell(row, type, field.name());
            try {
                draft.set(field, cell.isMissing() ? fixed(type, field.name()) : values.ofCell(field, cell, row));
            } catch (UnreadableCell e) {
                draft.markUnreadable(field);
                faults.accept(fault(row, field.name(), e.detail()));
            }
        }
        noteUnused(row, type);
        return draft.build((field, detail) -> faults.accept(
                fault(row, field, (field.equals("tags") ? "" : field + " ") + detail + advice(row, field))));
    }

    /** A load needs a minKw, so one that is set for a file with loads is theirs. */
    private @Nullable FieldValue fixed(DeviceType type, String field) {
        if (minimumIsOfLoads && type == DeviceType.THERMAL && field.equals(FieldNames.MIN_KW)) {
            table.notes().add("set.minKw was given to the file's loads, and not to its thermal devices");
            return null;
        }
        return fixed.get(field);
    }

    private String id(Row row) {
        Cell cell = cell(row, FieldNames.ID);
        return cell.isBlank()
                ? options.fixed().getOrDefault(FieldNames.ID, "").replace("{line}", String.valueOf(row.line()))
                : cell.text();
    }

    /** Other people's tables often have a column named "type" with words of their own; those rows lack a type of ours. */
    private Optional<DeviceType> type(Row row, Consumer<Fault> faults) {
        Cell cell = cell(row, FieldNames.TYPE);
        Optional<DeviceType> own = mapping.types().own(cell);
        if (own.isPresent()) {
            return own;
        }
        if (fixedType.isEmpty() || (!cell.isMissing() && options.columns().containsKey(FieldNames.TYPE))) {
            faults.accept(
                    fault(row, FieldNames.TYPE, "type " + noType(cell.text()) + "; set.type gives one to such rows"));
            return Optional.empty();
        }
        if (!cell.isMissing() && otherTypes.size() < MOST_TYPES_NOTED && otherTypes.add(cell.text())) {
            table.notes()
                    .add("rows of type " + Faults.quote(cell.text()) + " were read as "
                            + fixedType.get().word());
        }
        return fixedType;
    }

    private void noteUnused(Row row, DeviceType type) {
        for (String name : deviceFields) {
            if (type.field(name).isEmpty() && !cell(row, name).isMissing()) {
                table.notes()
                        .addOnce(
                                type.word() + name,
                                "type " + type.word() + " has no " + name + ", so its value on line " + row.line()
                                        + " was not used");
            }
        }
    }

    private String advice(Row row, String field) {
        if (FieldNames.field(field).isEmpty() || !cell(row, field).isMissing()) {
            return "";
        } else if (fixed.containsKey(field)) {
            return " (from set." + field + ")";
        }
        return mapping.columns(field).isEmpty() ? "; give column." + field + " or set." + field : "";
    }

    private Cell cell(Row row, DeviceType type, String field) {
        Cell cell = cell(row, field);
        Optional<String> whyNot = cell.isMissing() ? Optional.empty() : mapping.whyNotFromColumn(type, field);
        whyNot.ifPresent(table.notes()::add);
        return whyNot.isPresent() ? Cell.EMPTY : cell;
    }

    private Cell cell(Row row, String field) {
        List<Column> columns = mapping.columns(field);
        return columns.isEmpty() ? Cell.EMPTY : row.cell(columns);
    }

    Fault fault(Row row, String field, String detail) {
        return mapping.fault(row.line(), field, detail);
    }
}
