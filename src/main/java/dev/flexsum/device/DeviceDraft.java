package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** A device being read or changed, field by field. Every format fills one of these, so all share one set of checks. */
public final class DeviceDraft {
    private static final int LONGEST_NAME = 200;
    private static final int MOST_TAGS = 100;

    private final DeviceType type;
    private final String id;
    private final Map<String, String> tags = new HashMap<>();
    private final Map<DeviceField, FieldValue> values = new HashMap<>();
    private final Set<DeviceField> unreadable = new HashSet<>();

    public DeviceDraft(DeviceType type, String id) {
        this.type = type;
        this.id = id;
    }

    /** A draft that starts as a copy of a device. */
    public static DeviceDraft of(Device device) {
        DeviceDraft draft = new DeviceDraft(device.type(), device.id());
        draft.tags.putAll(device.tags());
        for (DeviceField field : device.type().fields()) {
            field.of(device).ifPresent(value -> draft.set(field, value));
        }
        return draft;
    }

    /** What is wrong with a device's id, if anything. */
    static Optional<String> idFault(String id) {
        if (id.isEmpty() || id.equals(".") || id.equals("..")) {
            return Optional.of("must not be empty, '.' or '..'");
        }
        return textFault(id);
    }

    static Optional<String> textFault(String text) {
        if (text.codePointCount(0, text.length()) > LONGEST_NAME) {
            return Optional.of("must have at most " + LONGEST_NAME + " characters");
        }
        return text.codePoints().anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)
                ? Optional.of("must be printable text, not " + Faults.quote(text))
                : Optional.empty();
    }

    public DeviceType type() {
        return type;
    }

    /** Sets a field; null unsets it, which brings back its default. */
    public DeviceDraft set(DeviceField field, @Nullable FieldValue value) {
        values.compute(field, (key, old) -> value);
        return this;
    }

    /** Sets a field that the type is known to have. */
    public DeviceDraft set(String field, FieldValue value) {
        return set(type.field(field).orElseThrow(), value);
    }

    public DeviceDraft set(String field, double value) {
        return set(field, new Series.Constant(value));
    }

    /** Puts the device behind a site. */
    public DeviceDraft behind(String site) {
        return set("site", new FieldValue.Word(site));
    }

    /** Connects the device as another one is. */
    public DeviceDraft placeAs(Device other) {
        for (String name : List.of("site", "bus", "phases")) {
            other.valueOf(name).ifPresent(value -> set(name, value));
        }
        return this;
    }

    /** Sets a tag; null removes it. */
    public DeviceDraft tag(String name, @Nullable String value) {
        tags.compute(name, (key, old) -> value);
        return this;
    }

    /** Notes that the reader has already reported this field, so that it is not also called missing. */
    public void markUnreadable(DeviceField field) {
        unreadable.add(field);
    }

    /** The device, or nothing after telling of every fault. */
    public Optional<Device> build(FieldFaults faults) {
        List<String> faulty = new ArrayList<>();
        FieldFaults noting = (field, detail) -> {
            faulty.add(field);
            faults.add(field, detail);
        };
        idFault(id).ifPresent(fault -> noting.add("id", fault));
        checkTags(noting);
        for (DeviceField field : type.fields()) {
            FieldValue value = values.get(field);
            if (value != null) {
                field.fault(value).ifPresent(fault -> noting.add(field.name(), fault));
            } else if (field.required() && !unreadable.contains(field)) {
                noting.add(field.name(), "is required for type " + type.word());
            }
        }
        if (!faulty.isEmpty() || !unreadable.isEmpty()) {
            return Optional.empty();
        }
        Device device = restore();
        device.check(noting);
        return faulty.isEmpty() ? Optional.of(device) : Optional.empty();
    }

    /** The device, unchecked: for one that was checked when it was stored, perhaps by milder rules. */
    public Device restore() {
        return type.construct(new RecordLayout.Source(id, Map.copyOf(tags), values::get, group -> group));
    }

    private void checkTags(FieldFaults faults) {
        if (tags.size() > MOST_TAGS) {
            faults.add("tags", "must be at most " + MOST_TAGS + ", not " + tags.size());
            return;
        }
        tags.forEach((name, value) -> {
            Optional<String> fault = name.isEmpty() ? Optional.of("must have a name") : textFault(name);
            fault.or(() -> textFault(value))
                    .ifPresent(why -> faults.add("tags", "tag " + Faults.quote(name) + " " + why));
        });
    }
}
