package dev.flexsum.json;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.FieldValue;
import dev.flexsum.device.Footprint;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Faults;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What one JSON object says about a device: all of it, or a patch. Values are read by their field's name alone, as the
 * type may come last, or not at all; the checks that need it follow when the device is built.
 */
final class DeviceFields {
    private static final int OBJECT_BYTES = 256;
    private static final int MEMBER_BYTES = 48;
    private static final int TAG_START = 1000;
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
    private long bytes = OBJECT_BYTES;

    private DeviceFields(Faults at) {
        this.at = at;
    }

    /** @param pathId the id that the route names, if it does; the object then need not repeat it */
    static Optional<DeviceFields> read(ValueReader reader, Faults at, @Nullable String pathId) {
        DeviceFields fields = new DeviceFields(at);
        var names = reader.members(at, "an object", name -> fields.readMember(reader, name));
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
            case "id" -> {
                id = reader.text(place);
                bytes += id == null ? 0 : Footprint.of(id);
            }
            case "type" -> {
                type = reader.type(place);
                typeGiven = true;
            }
            case "tags" -> readTags(reader, place);
            default -> readField(reader, name, place);
        }
    }

    private void readTags(ValueReader reader, Faults place) {
        tagsCleared = reader.atNull();
        if (!tagsCleared) {
            Map<String, @Nullable String> read = new HashMap<>();
            reader.members(place, "an object of texts", name -> {
                String value = reader.atNull() ? null : reader.text(place.at(name));
                // The draft refuses a value that is too long, and needs no more than its start for that.
                value = value == null || value.length() <= TAG_START ? value : value.substring(0, TAG_START);
                read.put(name, value);
                bytes += MEMBER_BYTES + Footprint.of(name) + (value == null ? 0 : Footprint.of(value));
            });
            tags = read;
        }
    }

    private void readField(ValueReader reader, String name, Faults place) {
        DeviceField.Kind kind = KINDS.get(name);
        if (kind == null || reader.atNull()) {
            reader.skip();
            members.add(new Member(name, null, true));
            bytes += MEMBER_BYTES + Footprint.of(name);
        } else {
            FieldValue value = readValue(reader, kind, place);
            members.add(new Member(name, value, value != null));
            bytes += MEMBER_BYTES + (value == null ? 0 : Footprint.of(value));
        }
    }

    private static @Nullable FieldValue readValue(ValueReader reader, DeviceField.Kind kind, Faults place) {
        return switch (kind) {
            case NUMBER ->
                Optional.ofNullable(reader.number(place))
                        .map(Series.Constant::new)
                        .orElse(null);
            case SERIES -> reader.series(place);
            case HORIZON -> reader.horizon(place);
            case TIME ->
                Optional.ofNullable(reader.time(place))
                        .map(FieldValue.Time::new)
                        .orElse(null);
            case CHOICE ->
                Optional.ofNullable(reader.text(place))
                        .map(FieldValue.Word::new)
                        .orElse(null);
            case NUMBERS ->
                Optional.ofNullable(reader.polytopeRow(place))
                        .map(FieldValue.Numbers::new)
                        .orElse(null);
            case ROWS ->
                Optional.ofNullable(reader.polytopeRows(place))
                        .map(FieldValue.Rows::new)
                        .orElse(null);
        };
    }

    Optional<String> id() {
        return Optional.ofNullable(id);
    }

    Faults faults() {
        return at;
    }

    /** The heap that this takes. */
    long bytes() {
        return bytes;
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
