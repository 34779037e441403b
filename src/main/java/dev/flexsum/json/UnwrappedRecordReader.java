package dev.flexsum.json;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import com.fasterxml.jackson.annotation.Nulls;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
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
    private final Class<?> type;
    private final Map<String, RecordComponent> members = new LinkedHashMap<>();

    private UnwrappedRecordReader(Class<?> type) {
        this.type = type;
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
                    values.put(name, read(member, json, context));
                }
            } catch (JacksonException e) {
                throw e.prependPath(type, name);
            }
        }
        return construct(type, values::get);
    }

    /** Read as a property, since Jackson cannot refuse the nulls in a list that stands alone. */
    private static Object read(RecordComponent member, JsonParser json, DeserializationContext context) {
        BeanProperty property = new BeanProperty.Std(
                PropertyName.construct(member.getName()),
                context.constructType(member.getGenericType()),
                null,
                null,
                PropertyMetadata.STD_OPTIONAL.withNulls(Nulls.DEFAULT, Nulls.FAIL));
        return context.findContextualValueDeserializer(property.getType(), property)
                .deserialize(json, context);
    }

    private static Object construct(Class<?> record, Function<String, @Nullable Object> values) {
        RecordComponent[] components = record.getRecordComponents();
        @Nullable Object[] arguments = new Object[components.length];
        for (int i = 0; i < arguments.length; i++) {
            arguments[i] = isGroup(components[i])
                    ? construct(components[i].getType(), values)
                    : values.apply(components[i].getName());
        }
        try {
            Class<?>[] types =
                    Arrays.stream(components).map(RecordComponent::getType).toArray(Class<?>[]::new);
            return record.getConstructor(types).newInstance(arguments);
        } catch (ReflectiveOperationException e) {
            throw new IllegalStateException(e);
        }
    }
}
