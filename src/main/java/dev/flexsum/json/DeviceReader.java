package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.HeapEstimate;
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
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.UnaryOperator;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.ObjectReadContext;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.core.json.JsonReadFeature;

/**
 * Reads devices and patches from a stream, one at a time, and refuses a document with all of its faults at once. Each
 * method tells a listener of the bytes of heap that it comes to hold, or lets go; the listener may refuse.
 */
public final class DeviceReader {
    /** What the registry needs per device while it writes a batch. */
    private static final int BOOKKEEPING_BYTES = 300;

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
        Map<String, String> pointerById = new HashMap<>();
        document(
                body,
                holding,
                reader -> batch(reader, faults, UnaryOperator.identity(), fields -> {
                    fields.claimId(pointerById);
                    fields.toDevice().ifPresent(device -> {
                        reader.tokens().settle(BOOKKEEPING_BYTES + HeapEstimate.of(device));
                        devices.add(device);
                    });
                }));
        faults.refuseIfAny();
        return devices;
    }

    /**
     * The patches of {@code {"devices": [...]}}. Their faults are refused when they are applied.
     *
     * @param skipBad whether a patch with a fault is left out instead
     */
    public Patches patches(InputStream body, boolean skipBad, LongConsumer holding) {
        Faults faults = new Faults();
        List<DeviceFields> patches = new ArrayList<>();
        List<Faults> ofEach = new ArrayList<>();
        Map<String, String> pointerById = new HashMap<>();
        UnaryOperator<Faults> apart = place -> {
            holding.accept(2 * BOOKKEEPING_BYTES);
            ofEach.add(place.apart());
            return ofEach.get(ofEach.size() - 1);
        };
        document(
                body,
                holding,
                reader -> batch(reader, faults, skipBad ? apart : UnaryOperator.identity(), fields -> {
                    if (!skipBad) {
                        fields.claimId(pointerById);
                    }
                    reader.tokens().hold(2 * BOOKKEEPING_BYTES);
                    fields.id().ifPresent(id -> patches.add(fields));
                }));
        return new Patches(patches, faults, ofEach, holding);
    }

    /** One device, which need not repeat its id. */
    public Device device(InputStream body, String id, LongConsumer holding) {
        Faults faults = new Faults();
        Optional<Device> device =
                single(body, id, faults, holding).stream().findFirst().flatMap(DeviceFields::toDevice);
        faults.refuseIfAny();
        return device.orElseThrow();
    }

    /** One patch, which need not repeat its id. */
    public Patches patch(InputStream body, String id, LongConsumer holding) {
        Faults faults = new Faults();
        return new Patches(single(body, id, faults, holding), faults, List.of(), holding);
    }

    /** The object's fields; none, if the document is no object. */
    private List<DeviceFields> single(InputStream body, String id, Faults faults, LongConsumer holding) {
        List<DeviceFields> read = new ArrayList<>();
        document(body, holding, reader -> DeviceFields.read(reader, faults, id).ifPresent(read::add));
        return read;
    }

    /** @param collector gives what hears of an item's faults, from its place */
    private void batch(
            ValueReader reader, Faults faults, UnaryOperator<Faults> collector, Consumer<DeviceFields> each) {
        Set<String> names = reader.tokens().members(faults, "an object such as {\"devices\": [...]}", name -> {
            if (name.equals("devices")) {
                items(reader, faults.at(name), collector, each);
            } else {
                reader.tokens().skip(faults.at(name), JsonErrors.unknownField(name, List.of("devices")));
            }
        });
        if (names != null && !names.contains("devices")) {
            faults.at("devices").add("is required");
        }
    }

    private void items(ValueReader reader, Faults at, UnaryOperator<Faults> collector, Consumer<DeviceFields> each) {
        TokenReader.Most most = new TokenReader.Most(limits.devicesPerBatch(), "batch-too-large", "a batch");
        reader.tokens()
                .items(
                        at,
                        "an array of devices",
                        most,
                        index -> DeviceFields.read(reader, collector.apply(at.at(index)), null)
                                .ifPresent(each));
    }

    private void document(InputStream body, LongConsumer holding, Consumer<ValueReader> read) {
        try (JsonParser json = factory.createParser(ObjectReadContext.empty(), body)) {
            if (json.nextToken() == null) {
                throw Refusal.invalid("", "the body is empty, and must be a JSON object");
            }
            read.accept(new ValueReader(new TokenReader(json, holding), limits));
            if (json.nextToken() != null) {
                throw Refusal.invalid("", JsonErrors.TRAILING);
            }
        } catch (JacksonException e) {
            throw JsonErrors.refusal(e);
        }
    }
}
