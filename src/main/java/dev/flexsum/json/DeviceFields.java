package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.fault.Faults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/**
 * What one JSON object says about a device: all of it, or a patch. Values are read by their field's name alone, as the
 * type may come last, or not at all; the checks that need it follow when the device is built.
 */
final class DeviceFields {
    private static final Map<String, DeviceField.Kind> KINDS = Arrays.stream(DeviceType.values())
            .flatMap(type -> type.fields().stream())
            .collect(Collectors.toUnmodifiableMap(
                    DeviceField::name,
                    DeviceField::kind,
                    (one, other) -> one == other ? one : DeviceField.Kind.SERIES));

    /** A value is null where it is unset, and where it could not be read. */
    private record Member(String name, @Nullable FieldValue value, boolean readable) {}

    private final Faults at;
    private final List<Member> members = new ArrayList<>(2);
    private @Nullable String id;
    private @Nullable DeviceType type;
    private boolean typeGiven;
    private @Nullable Map<String, @Nullable String> tags;
    private boolean tagsCleared;

    private DeviceFields(Faults at) {
        this.at = at;
    }

    /** @param pathId the id that the route names, if it does; the object then need not repeat it */
    static Optional<DeviceFields> read(ValueReader reader, Faults at, @Nullable String pathId) {
        DeviceFields fields = new DeviceFields(at);
        Set<String> names = reader.tokens().members(at, "an object", name -> fields.readMember(reader, name));
        if (names == null) {
            return Optional.empty();
        }
        if (pathId != null) {
            if (fields.id != null && !fields.id.equals(pathId)) {
                at.at("id").add("must be left out or equal the path's, " + Faults.quote(pathId));
            }
            fields.id = pathId;
        } else if (!names.contains("id")) {
            at.at("id").add("is required");
        }
        return Optional.of(fields);
    }

    private void readMember(ValueReader reader, String name) {
        Faults place = at.at(name);
        switch (name) {
            case "id" -> id = reader.tokens().text(place, "text");
            case "type" -> {
                type = reader.type(place);
                typeGiven = true;
            }
            case "tags" -> readTags(reader.tokens(), place);
            default -> readField(reader, name, place);
        }
    }

    private void readTags(TokenReader tokens, Faults place) {
        tagsCleared = tokens.at(JsonToken.VALUE_NULL);
        if (!tagsCleared) {
            Map<String, @Nullable String> read = new HashMap<>();
            tokens.members(
                    place,
                    "an object of texts",
                    name -> read.put(
                            name, tokens.at(JsonToken.VALUE_NULL) ? null : tokens.text(place.at(name), "text")));
            tags = read;
        }
    }

    private void readField(ValueReader reader, String name, Faults place) {
        DeviceField.Kind kind = KINDS.get(name);
        if (kind == null || reader.tokens().at(JsonToken.VALUE_NULL)) {
            reader.tokens().skip();
            members.add(new Member(name, null, true));
        } else {
            FieldValue value = reader.value(kind, place);
            members.add(new Member(name, value, value != null));
        }
    }

    Optional<String> id() {
        return Optional.ofNullable(id);
    }

    Faults faults() {
        return at;
    }

    /** Takes its id among those of a batch, or reports where another object has taken it. */
    void claimId(Map<String, String> pointerById) {
        id().map(own -> pointerById.putIfAbsent(own, at.pointer()))
                .ifPresent(first -> at.at("id").add("is also the id of " + first));
    }

    /** The device that the object describes, or nothing after reporting why not. */
    Optional<Device> toDevice() {
        if (type == null) {
            if (!typeGiven) {
                at.at("type").add("is required: one of " + DeviceType.words());
            }
            return Optional.empty();
        }
        // Without an id the fields are checked all the same, so that their faults are heard of too.
        return fill(new DeviceDraft(type, id == null ? "?" : id)).filter(device -> id != null);
    }

    /** The device with these fields merged in, or nothing after reporting why not. */
    Optional<Device> mergeInto(Device device) {
        if (type != null && type != device.type()) {
            at.at("type").add("is " + device.type().word() + ", which a patch cannot change; replace the device");
            return Optional.empty();
        }
        DeviceDraft draft = DeviceDraft.of(device);
        if (tagsCleared) {
            device.tags().keySet().forEach(name -> draft.tag(name, null));
        }
        return fill(draft);
    }

    private Optional<Device> fill(DeviceDraft draft) {
        if (tags != null) {
            tags.forEach(draft::tag);
        }
        for (Member member : members) {
            DeviceField field = draft.type().field(member.name()).orElse(null);
            if (field == null) {
                at.at(member.name()).add(unknown(member.name(), draft.type()));
            } else if (member.readable()) {
                draft.set(field, member.value());
            } else {
                draft.markUnreadable(field);
            }
        }
        return draft.build((field, detail) -> at.at(field).add(detail));
    }

    private static String unknown(String name, DeviceType type) {
        List<String> known = Stream.concat(
                        Stream.of("id", "type", "tags"), type.fields().stream().map(DeviceField::name))
                .toList();
        return "is not a known field of type " + type.word() + "; " + Spelling.hint(name, known);
    }
}
