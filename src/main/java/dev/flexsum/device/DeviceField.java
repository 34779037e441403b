package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Faults;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;

/** One field of one device type, as readers and writers of any format need to know it. */
public final class DeviceField {
    /** The shape of a field's value. */
    public enum Kind {
        /** A {@link Series.Constant}. */
        NUMBER,
        /** A {@link Series.Constant}, a {@link Series.Stepped} or a {@link Series.Named}. */
        SERIES,
        TIME,
        DURATION,
        FLAG,
        /** A {@link Series.Constant}, or {@link FieldValue.Numbers} with one for each phase of a run. */
        PHASES,
        /** A {@link FieldValue.Word} among the {@linkplain DeviceField#choices choices}. */
        CHOICE,
        /** A {@link FieldValue.Word} that is the id of another device. */
        DEVICE_ID,
        /** A {@link FieldValue.Word} that names something outside the fleet, such as a bus. */
        NAME,
        /** A {@link FieldValue.Word} of some of the letters {@code abc}. */
        PHASE_LETTERS,
        NUMBERS,
        ROWS,
        HORIZON,
        SERIES_BY_NAME
    }

    private final String name;
    private final Field declared;
    private final @Nullable Method group;
    private final Method accessor;
    private final Kind kind;
    private final boolean nullable;
    private final Series.@Nullable Constant fallback;

    DeviceField(RecordComponent component, @Nullable RecordComponent inGroup) {
        name = component.getName();
        declared = component.getAnnotation(Field.class);
        group = inGroup == null ? null : accessorOf(inGroup);
        accessor = accessorOf(component);
        kind = component.getType() == String.class ? declared.text() : kindOf(component.getType());
        nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
        fallback = Double.isNaN(declared.orElse()) ? null : new Series.Constant(declared.orElse());
    }

    static Method accessorOf(RecordComponent component) {
        Method accessor = component.getAccessor();
        // Spares an access check on every read.
        accessor.setAccessible(true);
        return accessor;
    }

    private static Kind kindOf(Class<?> type) {
        if (type == double.class || type == Double.class) {
            return Kind.NUMBER;
        } else if (type == Series.class) {
            return Kind.SERIES;
        } else if (type == OffsetDateTime.class) {
            return Kind.TIME;
        } else if (type == Duration.class) {
            return Kind.DURATION;
        } else if (type == Boolean.class) {
            return Kind.FLAG;
        } else if (type == FieldValue.class) {
            return Kind.PHASES;
        } else if (type == Horizon.class) {
            return Kind.HORIZON;
        } else if (type == FieldValue.SeriesByName.class) {
            return Kind.SERIES_BY_NAME;
        } else if (type.isEnum()) {
            return Kind.CHOICE;
        }
        return type == double[].class ? Kind.NUMBERS : Kind.ROWS;
    }

    public String name() {
        return name;
    }

    public String meaning() {
        return declared.value();
    }

    public Kind kind() {
        return kind;
    }

    public Unit unit() {
        return declared.unit();
    }

    public Range range() {
        return declared.range();
    }

    public boolean required() {
        return !nullable && fallback == null;
    }

    public OptionalDouble defaultValue() {
        return fallback == null ? OptionalDouble.empty() : OptionalDouble.of(fallback.value());
    }

    /** The words that a choice takes. */
    public List<String> choices() {
        return Arrays.stream(accessor.getReturnType().getEnumConstants())
                .map(DeviceField::word)
                .toList();
    }

    /** The field's value in a device of its type; empty where an optional field is not set. */
    public Optional<FieldValue> of(Device device) {
        return Optional.ofNullable(read(device)).map(this::wrap);
    }

    /** Why a device's series in this field does not cover a window, if it has one that does not. */
    Optional<String> gap(Device device, Horizon window) {
        Object held = read(device);
        return (held instanceof Series.Stepped series && !series.covers(window)) || held instanceof Series.Named
                ? ((Series) held).gap(window).map(gap -> name + " " + gap)
                : Optional.empty();
    }

    private @Nullable Object read(Device device) {
        try {
            return accessor.invoke(group == null ? device : group.invoke(device));
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    private FieldValue wrap(Object held) {
        return switch (kind) {
            case NUMBER -> new Series.Constant((Double) held);
            case SERIES, PHASES, HORIZON, SERIES_BY_NAME -> (FieldValue) held;
            case DURATION -> new FieldValue.Length((Duration) held);
            case FLAG -> new FieldValue.Flag((Boolean) held);
            case TIME -> new FieldValue.Time((OffsetDateTime) held);
            case CHOICE -> new FieldValue.Word(word(held));
            case DEVICE_ID, NAME, PHASE_LETTERS -> new FieldValue.Word((String) held);
            case NUMBERS -> new FieldValue.Numbers((double[]) held);
            case ROWS -> new FieldValue.Rows((double[][]) held);
        };
    }

    /** The argument for the record's constructor. */
    @Nullable
    Object unwrap(@Nullable FieldValue stated) {
        FieldValue value = stated == null ? fallback : stated;
        if (value == null) {
            return null;
        }
        return switch (kind) {
            case NUMBER -> ((Series.Constant) value).value();
            case SERIES, PHASES, HORIZON, SERIES_BY_NAME -> value;
            case DURATION -> ((FieldValue.Length) value).value();
            case FLAG -> ((FieldValue.Flag) value).value();
            case TIME -> ((FieldValue.Time) value).value();
            case CHOICE ->
                accessor.getReturnType().getEnumConstants()[choices().indexOf(((FieldValue.Word) value).value())];
            case DEVICE_ID, NAME, PHASE_LETTERS -> ((FieldValue.Word) value).value();
            case NUMBERS -> ((FieldValue.Numbers) value).values();
            case ROWS -> ((FieldValue.Rows) value).values();
        };
    }

    /** What is wrong with a value for this field, if anything. */
    public Optional<String> fault(FieldValue value) {
        if (value instanceof Series.Constant number
                && (kind == Kind.NUMBER || kind == Kind.SERIES || kind == Kind.PHASES)) {
            return range().fault(number.value());
        } else if (value instanceof Series.Stepped series && kind == Kind.SERIES) {
            return series.fault(range());
        } else if (value instanceof Series.Named && kind == Kind.SERIES) {
            return Optional.empty();
        } else if (value instanceof FieldValue.Time time && kind == Kind.TIME) {
            return Horizon.timeFault(time.value());
        } else if (value instanceof FieldValue.Length length && kind == Kind.DURATION) {
            return Horizon.stepFault(length.value());
        } else if (value instanceof FieldValue.Flag && kind == Kind.FLAG) {
            return Optional.empty();
        } else if (value instanceof Horizon horizon && kind == Kind.HORIZON) {
            return horizon.fault();
        } else if (value instanceof FieldValue.Word word && kind == Kind.CHOICE) {
            return choices().contains(word.value())
                    ? Optional.empty()
                    : Optional.of("must be " + String.join(" or ", choices()) + ", not " + Faults.quote(word.value()));
        } else if (value instanceof FieldValue.Word id && kind == Kind.DEVICE_ID) {
            return DeviceDraft.idFault(id.value());
        } else if (value instanceof FieldValue.Word text && kind == Kind.NAME) {
            return text.value().isBlank() ? Optional.of("must not be blank") : DeviceDraft.textFault(text.value());
        } else if (value instanceof FieldValue.Word letters && kind == Kind.PHASE_LETTERS) {
            return Placement.phasesFault(letters.value());
        } else if (value instanceof FieldValue.Numbers numbers && (kind == Kind.NUMBERS || kind == Kind.PHASES)) {
            return range().fault(numbers.values());
        } else if (value instanceof FieldValue.Rows rows && kind == Kind.ROWS) {
            return Arrays.stream(rows.values())
                    .flatMap(row -> range().fault(row).stream())
                    .findFirst();
        } else if (value instanceof FieldValue.SeriesByName named && kind == Kind.SERIES_BY_NAME) {
            return named.values().values().stream()
                    .flatMap(series -> series.fault(range()).stream())
                    .sorted()
                    .findFirst();
        }
        return Optional.of(
                kind == Kind.SERIES
                        ? "must be a number or {start, step, values}, or name a series; a bare array has no times, so only a query takes it"
                        : "must be a " + word(kind));
    }

    private static String word(Object constant) {
        return constant.toString().toLowerCase(Locale.ROOT);
    }
}
