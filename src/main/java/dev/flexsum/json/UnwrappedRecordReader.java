package dev.flexsum.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.BeanDescription;
import tools.jackson.databind.BeanProperty;
import tools.jackson.databind.DeserializationConfig;
import tools.jackson.databind.DeserializationContext;
import tools.jackson.databind.PropertyMetadata;
import tools.jackson.databind.PropertyName;
import tools.jackson.databind.ValueDeserializer;
import tools.jackson.databind.deser.ValueDeserializerModifier;
import tools.jackson.databind.exc.UnrecognizedPropertyException;

/**
 * Reads a record some of whose components are {@link JsonUnwrapped} records, so that requests can share groups of fields.
 * Jackson reads such a record too, but lets unknown members pass, and a misspelt limit must not be ignored. Every
 * member may be missing, so none may be a primitive.
 */
final class UnwrappedRecordReader extends ValueDeserializer<Object> {
    @FunctionalInterface
    private interface Assembly {
        @Nullable
        Object from(Map<String, Object> values);
    }

    private final Class<?> type;
    private final Assembly assembly;
    private final Map<String, ValueDeserializer<Object>> readers = new ConcurrentHashMap<>();
    private final Map<String, RecordComponent> members = new LinkedHashMap<>();

    private UnwrappedRecordReader(Class<?> type) {
        this.type = type;
        assembly = assemblyOf(type);
        addMembersOf(type);
    }

    /** Puts one in place of Jackson's reader for every record that needs it. */
    static final class Installer extends ValueDeserializerModifier {
        private static final long serialVersionUID = 1L;

        @Override
        public ValueDeserializer<?> modifyDeserializer(
                DeserializationConfig config, BeanDescription.Supplier bean, ValueDeserializer<?> usual) {
            Class<?> type = bean.getBeanClass();
            return type.isRecord() && Arrays.stream(type.getRecordComponents()).anyMatch(UnwrappedRecordReader::isGroup)
                    ? new UnwrappedRecordReader(type)
                    : usual;
        }
    }

    private static boolean isGroup(RecordComponent component) {
        return component.getAccessor().isAnnotationPresent(JsonUnwrapped.class);
    }

    private void addMembersOf(Class<?> record) {
        for (RecordComponent component : record.getRecordComponents()) {
            if (isGroup(component)) {
                addMembersOf(component.getType());
            } else {
                members.put(component.getName(), component);
            }
        }
    }

    /** Jackson would otherwise make one anew for every request. */
    @Override
    public boolean isCachable() {
        return true;
    }

    @Override
    public Object deserialize(JsonParser json, DeserializationContext context) {
        if (!json.hasToken(JsonToken.START_OBJECT)) {
            return context.handleUnexpectedToken(type, json);
        }
        Map<String, Object> values = new HashMap<>();
        for (String name = json.nextName(); name != null; name = json.nextName()) {
            RecordComponent member = members.get(name);
            if (member == null) {
                throw UnrecognizedPropertyException.from(json, type, name, List.<Object>copyOf(members.keySet()));
            }
            try {
                if (json.nextToken() != JsonToken.VALUE_NULL) {
                    values.put(
                            name,
                            readers.computeIfAbsent(name, any -> readerOf(member, context))
                                    .deserialize(json, context));
                }
            } catch (JacksonException e) {
                throw e.prependPath(type, name);
            }
        }
        return Objects.requireNonNull(assembly.from(values));
    }

    /** Read as a property, since Jackson cannot refuse the nulls in a list that stands alone. */
    private static ValueDeserializer<Object> readerOf(RecordComponent member, DeserializationContext context) {
        BeanProperty property = new BeanProperty.Std(
                PropertyName.construct(member.getName()),
                context.constructType(member.getGenericType()),
                null,
                null,
                PropertyMetadata.STD_OPTIONAL.withNulls(Nulls.DEFAULT, Nulls.FAIL));
        return context.findContextualValueDeserializer(property.getType(), property);
    }

    /** How a record is made from its members' values. It is worked out once, as reflection on a record is slow. */
    private static Assembly assemblyOf(Class<?> record) {
        RecordComponent[] components = record.getRecordComponents();
        List<Assembly> parts = Arrays.stream(components)
                .<Assembly>map(component -> isGroup(component)
                        ? assemblyOf(component.getType())
                        : values -> values.get(component.getName()))
                .toList();
        Class<?>[] types =
                Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
        Constructor<?> constructor = Arrays.stream(record.getConstructors())
                .filter(candidate -> Arrays.equals(candidate.getParameterTypes(), types))
                .findFirst()
                .orElseThrow();
        return values -> {
            @Nullable Object[] arguments = new Object[parts.size()];
            Arrays.setAll(arguments, i -> parts.get(i).from(values));
            try {
                return constructor.newInstance(arguments);
            } catch (ReflectiveOperationException e) {
                throw new IllegalStateException(e);
            }
        };
    }
}
