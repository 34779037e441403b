package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Series;
import java.lang.reflect.Constructor;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where the fields of a device record are, and how to build one from their values. A component with {@link Field} is a
 * field. Any other record among the components is a group of fields that several types share, such as {@link Inverter};
 * its fields count as the device's own.
 */
final class RecordLayout {

    /** Gives the argument for one component of the record. */
    @FunctionalInterface
    private interface Argument {
        @Nullable
        Object from(Source source);
    }

    /**
     * What a device is built from.
     *
     * @param values gives null for a field that is not set
     * @param groups may replace a group by an equal one
     */
    record Source(
            String id,
            Map<String, String> tags,
            Function<DeviceField, @Nullable FieldValue> values,
            UnaryOperator<Object> groups) {}

    /** One component of the record, which is a field, a group or neither. */
    private record Component(
            Method accessor,
            @Nullable DeviceField field,
            @Nullable RecordLayout group) {}

    private final Constructor<?> constructor;
    private final List<Component> components = new ArrayList<>();
    private final List<Argument> arguments = new ArrayList<>();
    private final List<DeviceField> fields = new ArrayList<>();

    /** @param group the device's component that holds this record; null for the device itself */
    RecordLayout(Class<?> record, @Nullable RecordComponent group) {
        constructor = record.getDeclaredConstructors()[0];
        for (RecordComponent component : record.getRecordComponents()) {
            Method accessor = DeviceField.accessorOf(component);
            if (component.isAnnotationPresent(Field.class)) {
                DeviceField field = new DeviceField(component, group);
                fields.add(field);
                components.add(new Component(accessor, field, null));
                arguments.add(source -> field.unwrap(source.values().apply(field)));
            } else if (component.getType().isRecord()) {
                RecordLayout inner = new RecordLayout(component.getType(), component);
                fields.addAll(inner.fields);
                components.add(new Component(accessor, null, inner));
                arguments.add(source -> source.groups().apply(inner.construct(source)));
            } else {
                components.add(new Component(accessor, null, null));
                arguments.add(component.getName().equals("id") ? Source::id : Source::tags);
            }
        }
    }

    /** In the order of their declaration. */
    List<DeviceField> fields() {
        return List.copyOf(fields);
    }

    Object construct(Source source) {
        @Nullable Object[] values = new Object[arguments.size()];
        for (int i = 0; i < values.length; i++) {
            values[i] = arguments.get(i).from(source);
        }
        try {
            return constructor.newInstance(values);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }

    /** A copy with each named series replaced, which shares all else; the record itself if nothing is. */
    @SuppressWarnings("ReferenceEquality")
    Object replaceNames(Object record, BiFunction<DeviceField, Series.Named, Series> replacement) {
        try {
            @Nullable Object[] values = new Object[components.size()];
            boolean changed = false;
            for (int i = 0; i < values.length; i++) {
                Component component = components.get(i);
                Object held = component.accessor().invoke(record);
                if (component.field() != null && held instanceof Series.Named named) {
                    values[i] = replacement.apply(component.field(), named);
                } else {
                    values[i] =
                            component.group() == null ? held : component.group().replaceNames(held, replacement);
                }
                changed |= values[i] != held;
            }
            return changed ? constructor.newInstance(values) : record;
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
