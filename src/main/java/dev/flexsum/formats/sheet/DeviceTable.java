package dev.flexsum.formats.sheet;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.formats.table.Cell;
import dev.flexsum.work.LazyList;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import tools.jackson.databind.json.JsonMapper;

/**
 * Devices as a table that an import reads back unchanged, with a column for each field of the types that occur. The fields
 * about networks have one only where a device sets them.
 */
public final class DeviceTable {
    private final List<Device> devices;
    private final JsonMapper json;
    private final List<String> fields;
    private final SortedSet<String> tags = new TreeSet<>();

    public DeviceTable(List<Device> devices, JsonMapper json) {
        this.devices = devices;
        this.json = json;
        Set<DeviceType> types = EnumSet.noneOf(DeviceType.class);
        for (Device device : devices) {
            types.add(device.type());
            tags.addAll(device.tags().keySet());
        }
        this.fields = FieldNames.ALL.stream()
                .filter(name -> types.stream().anyMatch(type -> type.field(name).isPresent()))
                .filter(name -> !FieldNames.isAboutNetworks(name)
                        || devices.stream()
                                .anyMatch(device -> device.valueOf(name).isPresent()))
                .toList();
    }

    /** The header, and then a row for each device, which starts with its id. Rows are made as they are read. */
    List<List<Cell>> rows() {
        return new LazyList<>(1 + devices.size(), i -> i == 0 ? header() : row(devices.get(i - 1)));
    }

    private List<Cell> header() {
        List<Cell> cells = new ArrayList<>(List.of(Cell.of(FieldNames.ID), Cell.of(FieldNames.TYPE)));
        fields.forEach(name -> cells.add(Cell.of(name)));
        tags.forEach(tag -> cells.add(text(FieldNames.TAG + tag)));
        return cells;
    }

    private List<Cell> row(Device device) {
        List<Cell> cells =
                new ArrayList<>(List.of(text(device.id()), Cell.of(device.type().word())));
        fields.forEach(name -> cells.add(device.valueOf(name).map(this::spell).orElse(Cell.EMPTY)));
        tags.forEach(tag ->
                cells.add(device.tags().containsKey(tag) ? text(device.tags().get(tag)) : Cell.EMPTY));
        return cells;
    }

    private Cell spell(FieldValue value) {
        if (value instanceof Series.Constant number) {
            return Cell.of(number.value());
        } else if (value instanceof FieldValue.Time time) {
            return Cell.of(Horizon.format(time.value()));
        } else if (value instanceof FieldValue.Length length) {
            return Cell.of(length.value().toString());
        } else if (value instanceof FieldValue.Flag flag) {
            return Cell.of(Boolean.toString(flag.value()));
        } else if (value instanceof FieldValue.Word word) {
            return text(word.value());
        } else if (value instanceof FieldValue.Numbers numbers) {
            return Cell.of(json.writeValueAsString(numbers.values()));
        }
        return Cell.of(json.writeValueAsString(value instanceof FieldValue.Rows rows ? rows.values() : value));
    }

    private static Cell text(String text) {
        return Cell.of(Cell.shield(text));
    }
}
