package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.Footprint;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Limits;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads devices and patches from a stream, one at a time, and refuses a document with all of its faults at once. Each
 * method tells a listener of the bytes of heap that it comes to hold; the listener may refuse.
 */
public final class DeviceReader {
    /** What the registry needs per device while it writes a batch. */
    private static final int BOOKKEEPING_BYTES = 200;

    private final Limits limits;
    private final JsonFactory factory;

    public DeviceReader(Limits limits) {
        this.limits = limits;
        // NaN and Infinity are let in so that they can be reported among the other faults.
        factory = JsonFactory.builder()
                .streamReadConstraints(StrictJson.constraints(limits).build())
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .build();
    }

    /** The devices of {@code {"devices": [...]}}. */
    public List<Device> devices(InputStream body, LongConsumer holding) {
        Faults faults = new Faults();
        List<Device> devices = new ArrayList<>();
        batch(body, faults, fields -> {
            Optional<Device> device = fields.toDevice();
            holding.accept(BOOKKEEPING_BYTES + device.map(Footprint::of).orElse(fields.bytes()));
            device.ifPresent(devices::add);
        });
        faults.refuseIfAny();
        return devices;
    }

    /** The patches of {@code {"devices": [...]}}. Their faults are refused when they are applied. */
    public Patches patches(InputStream body, LongConsumer holding) {
        Faults faults = new Faults();
        List<DeviceFields> patches = new ArrayList<>();
        batch(body, faults, fields -> {
            holding.accept(BOOKKEEPING_BYTES + fields.bytes());
            fields.id().ifPresent(id -> patches.add(fields));
        });
        return new Patches(patches, faults);
    }

    public Device device(InputStream body, String id, LongConsumer holding) {
        Faults faults = new Faults();
        Optional<Device> device =
                single(body, id, faults, holding).stream().findFirst().flatMap(DeviceFields::toDevice);
        faults.refuseIfAny();
        return device.orElseThrow();
    }

    public Patches patch(InputStream body, String id, LongConsumer holding) {
        Faults faults = new Faults();
        return new Patches(single(body, id, faults, holding), faults);
    }

    /** The object's fields; none, if the document is no object. */
    private List<DeviceFields> single(InputStream body, String id, Faults faults, LongConsumer holding) {
        List<DeviceFields> read = new ArrayList<>();
        document(body, (json, reader) -> DeviceFields.read(reader, faults, id).ifPresent(read::add));
        read.forEach(fields -> holding.accept(fields.bytes()));
        return read;
    }

    private void batch(InputStream body, Faults faults, Consumer<DeviceFields> each) {
        document(body, (json, reader) -> {
            Set<String> names = reader.members(faults, "an object such as {\"devices\": [...]}", name -> {
                if (!name.equals("devices")) {
                    reader.skip(faults.at(name), JsonErrors.unknownField(name, List.of("devices")));
                } else if (reader.expect(
                        json.hasToken(JsonToken.START_ARRAY), faults.at(name), "an array of devices")) {
                    items(json, reader, faults.at(name), each);
                }
            });
            if (names != null && !names.contains("devices")) {
                faults.at("devices").add("is required");
            }
        });
    }

    private void items(JsonParser json, ValueReader reader, Faults at, Consumer<DeviceFields> each) {
        Map<String, Integer> indexById = new HashMap<>();
        for (int index = 0; json.nextToken() != JsonToken.END_ARRAY; index++) {
            if (index == limits.devicesPerBatch()) {
                throw reader.tooLarge("batch-too-large", "a batch may have at most " + index + " devices");
            }
            DeviceFields fields = DeviceFields.read(reader, at.at(index), null).orElse(null);
            if (fields != null) {
                String id = fields.id().orElse(null);
                Integer first = id == null ? null : indexById.putIfAbsent(id, index);
                if (first != null) {
                    fields.faults().at("id").add("is also the id of /devices/" + first);
                }
                each.accept(fields);
            }
        }
    }

    private void document(InputStream body, BiConsumer<JsonParser, ValueReader> read) {
        try (JsonParser json = factory.createParser(ObjectReadContext.empty(), body)) {
            if (json.nextToken() == null) {
                throw Refusal.invalid("", "the body is empty, and must be a JSON object");
            }
            read.accept(json, new ValueReader(json, limits));
            if (json.nextToken() != null) {
                throw Refusal.invalid("", JsonErrors.TRAILING);
            }
        } catch (JacksonException e) {
            throw JsonErrors.refusal(e);
        }
    }
}
