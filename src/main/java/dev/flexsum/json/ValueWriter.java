package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.util.TreeMap;
import tools.jackson.core.JsonGenerator;

/** Writes devices and their values, as they are read. Defaults are written out. */
final class ValueWriter {
    private ValueWriter() {}

    static void device(Device device, JsonGenerator json) {
        json.writeStartObject();
        json.writeStringProperty("id", device.id());
        json.writeStringProperty("type", device.type().word());
        json.writeObjectPropertyStart("tags");
        new TreeMap<>(device.tags()).forEach(json::writeStringProperty);
        json.writeEndObject();
        for (DeviceField field : device.type().fields()) {
            field.of(device).ifPresent(value -> value(value, json.writeName(field.name())));
        }
        json.writeEndObject();
    }

    static void value(FieldValue value, JsonGenerator json) {
        if (value instanceof Series.Constant number) {
            json.writeNumber(number.value());
        } else if (value instanceof Series.PerStep series) {
            numbers(series.values(), json);
        } else if (value instanceof Series.Stepped series) {
            beginGrid(series.span(), json);
            // A copy of the values would be held for as long as a slow client takes to read them.
            json.writeArrayPropertyStart("values");
            for (int k = 0; k < series.samples().length(); k++) {
                json.writeNumber(series.samples().get(k));
            }
            json.writeEndArray();
            json.writeEndObject();
        } else if (value instanceof Series.Named named) {
            json.writeStartObject();
            json.writeStringProperty("name", named.name());
            json.writeNumberProperty("scale", named.scale());
            json.writeNumberProperty("offset", named.offset());
            json.writeEndObject();
        } else if (value instanceof Horizon horizon) {
            beginGrid(horizon, json);
            json.writeNumberProperty("steps", horizon.steps());
            if (!horizon.hasEqualSteps()) {
                json.writeStringProperty("firstStep", horizon.firstStep().toString());
            }
            json.writeEndObject();
        } else if (value instanceof FieldValue.Time time) {
            json.writeString(Horizon.format(time.value()));
        } else if (value instanceof FieldValue.Length length) {
            json.writeString(length.value().toString());
        } else if (value instanceof FieldValue.Flag flag) {
            json.writeBoolean(flag.value());
        } else if (value instanceof FieldValue.Word word) {
            json.writeString(word.value());
        } else if (value instanceof FieldValue.Numbers numbers) {
            numbers(numbers.values(), json);
        } else if (value instanceof FieldValue.SeriesByName named) {
            json.writeStartObject();
            new TreeMap<>(named.values()).forEach((name, series) -> value(series, json.writeName(name)));
            json.writeEndObject();
        } else if (value instanceof FieldValue.Rows rows) {
            json.writeStartArray();
            for (double[] row : rows.values()) {
                numbers(row, json);
            }
            json.writeEndArray();
        }
    }

    private static void beginGrid(Horizon grid, JsonGenerator json) {
        json.writeStartObject();
        json.writeStringProperty("start", Horizon.format(grid.start()));
        json.writeStringProperty("step", grid.step().toString());
    }

    private static void numbers(double[] values, JsonGenerator json) {
        json.writeArray(values, 0, values.length);
    }
}
