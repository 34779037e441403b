package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.settings.Limits;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonGenerator;
import tools.jackson.core.JsonParser;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.SerializationContext;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.ValueSerializer;
import tools.jackson.databind.module.SimpleModule;

/** Lets the records of requests and answers hold the API's values, read by the same rules as in a device. */
final class ValuesModule {
    private final SimpleModule module = new SimpleModule("flexsum");
    private final Limits limits;

    @FunctionalInterface
    private interface Read<T> {
        @Nullable
        T from(ValueReader reader, Faults at);
    }

    private ValuesModule(Limits limits) {
        this.limits = limits;
    }

    static SimpleModule of(Limits limits) {
        ValuesModule values = new ValuesModule(limits);
        values.addReaders();
        values.addWriters();
        return values.module.setDeserializerModifier(new UnwrappedRecordReader.Installer());
    }

    private void addReaders() {
        reads(Series.class, ValueReader::series);
        reads(Horizon.class, ValueReader::horizon);
        reads(FieldValue.SeriesByName.class, ValueReader::seriesByName);
        reads(OffsetDateTime.class, ValueReader::time);
        reads(Duration.class, ValueReader::duration);
        reads(DeviceType.class, ValueReader::type);
        reads(String.class, (reader, at) -> reader.tokens().text(at, "text"));
        reads(Double.class, (reader, at) -> reader.tokens().number(at));
        reads(double.class, (reader, at) -> reader.tokens().number(at));
        reads(Integer.class, (reader, at) -> reader.tokens().wholeNumber(at));
        reads(int.class, (reader, at) -> reader.tokens().wholeNumber(at));
        reads(double[].class, ValueReader::numbers);
    }

    private void addWriters() {
        writes(Device.class, ValueWriter::device);
        writes(Series.class, ValueWriter::value);
        writes(Horizon.class, ValueWriter::value);
        writes(FieldValue.SeriesByName.class, ValueWriter::value);
        writes(OffsetDateTime.class, (time, json) -> json.writeString(Horizon.format(time)));
        writes(Duration.class, (duration, json) -> json.writeString(duration.toString()));
        writes(DeviceType.class, (type, json) -> json.writeString(type.word()));
    }

    private <T> void reads(Class<T> type, Read<T> read) {
        module.addDeserializer(type, new ValueDeserializer<T>() {
            @Override
            public T deserialize(JsonParser json, DeserializationContext context) {
                Faults faults = new Faults();
                T value = read.from(new ValueReader(new TokenReader(json, bytes -> {}), limits), faults);
                if (value == null || faults.count() > 0) {
                    throw new ValueFaults(json, faults.list());
                }
                return value;
            }
        });
    }

    private <T> void writes(Class<T> type, BiConsumer<T, JsonGenerator> write) {
        module.addSerializer(type, new ValueSerializer<T>() {
            @Override
            public void serialize(T value, JsonGenerator json, SerializationContext context) {
                write.accept(value, json);
            }
        });
    }
}
