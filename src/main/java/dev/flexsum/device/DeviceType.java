package dev.flexsum.device;

import dev.flexsum.device.value.Series;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.stream.Collectors;

/** The kinds of device. Each names a record whose components are {@code id}, {@code tags} and its fields. */
@SuppressWarnings("ImmutableEnumChecker")
public enum DeviceType {
    PV(Pv.class),
    BATTERY(Battery.class),
    EV(Ev.class),
    THERMAL(Thermal.class),
    LOAD(Load.class),
    POLYTOPE(PolytopeDevice.class),
    SITE(Site.class),
    APPLIANCE(Appliance.class);

    private final String word = name().toLowerCase(Locale.ROOT);
    private final RecordLayout layout;
    private final List<DeviceField> fields;
    private final List<DeviceField> seriesFields;
    private final Map<String, DeviceField> byName;

    DeviceType(Class<? extends Device> record) {
        layout = new RecordLayout(record, null);
        fields = layout.fields();
        seriesFields = fields.stream()
                .filter(field -> field.kind() == DeviceField.Kind.SERIES)
                .toList();
        byName = fields.stream().collect(Collectors.toUnmodifiableMap(DeviceField::name, field -> field));
    }

    public static Optional<DeviceType> named(String word) {
        return Arrays.stream(values()).filter(type -> type.word.equals(word)).findFirst();
    }

    /** All type names, for a message. */
    public static String words() {
        return Arrays.stream(values()).map(DeviceType::word).collect(Collectors.joining(", "));
    }

    /** The type's name in the API. */
    public String word() {
        return word;
    }

    public List<DeviceField> fields() {
        return fields;
    }

    List<DeviceField> seriesFields() {
        return seriesFields;
    }

    public Optional<DeviceField> field(String name) {
        return Optional.ofNullable(byName.get(name));
    }

    Device construct(RecordLayout.Source source) {
        return (Device) layout.construct(source);
    }

    Device replaceNames(Device device, BiFunction<DeviceField, Series.Named, Series> replacement) {
        return (Device) layout.replaceNames(device, replacement);
    }
}
