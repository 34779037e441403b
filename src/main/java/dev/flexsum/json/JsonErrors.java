package dev.flexsum.json;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.lang.reflect.Field;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonPointer;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamLocation;
import tools.jackson.core.exc.InputCoercionException;
import tools.jackson.core.exc.StreamConstraintsException;
import tools.jackson.core.exc.StreamReadException;
import tools.jackson.core.exc.UnexpectedEndOfInputException;
import tools.jackson.databind.exc.InvalidFormatException;
import tools.jackson.databind.exc.InvalidNullException;
import tools.jackson.databind.exc.InvalidTypeIdException;
import tools.jackson.databind.exc.MismatchedInputException;
import tools.jackson.databind.exc.PropertyBindingException;

/** Says what is wrong with a JSON document in the caller's terms: a pointer and plain words, never Java's names. */
public final class JsonErrors {
    static final String NAN = "is NaN, and must be a number";
    static final String INFINITE = "is infinite, and must be a finite number";
    static final String TRAILING = "the body goes on after the end of its JSON document";

    private static final Pattern NOT_A_NUMBER = Pattern.compile("Non-standard token '[+-]?(NaN|INF|Infinity)");
    private static final Pattern CONSTRAINT = Pattern.compile("(.*?) \\(\\d+\\) exceeds the maximum allowed \\((\\d+)");
    private static final Pattern TYPE_PROPERTY = Pattern.compile("missing type id property '(\\w+)'");

    private JsonErrors() {}

    /** The refusal for a failure to read a request. */
    public static Refusal refusal(JacksonException failure) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof Refusal refusal) {
                return refusal;
            }
        }
        String pointer = pathOf(failure);
        if (failure instanceof ValueFaults value) {
            List<Fault> faults = value.faults().stream()
                    .map(fault -> Fault.at(pointer + fault.pointer(), fault.detail()))
                    .toList();
            return Refusal.invalid(faults, faults.size());
        } else if (failure instanceof StreamConstraintsException) {
            return tooLarge(failure);
        } else if (failure instanceof InputCoercionException) {
            return Refusal.invalid(pointer, "is out of range");
        } else if (failure instanceof StreamReadException) {
            return malformed(failure);
        } else if (failure instanceof InvalidTypeIdException subtype) {
            return unknownSubtype(subtype, pointer);
        } else if (failure instanceof MismatchedInputException mismatch) {
            return Refusal.invalid(pointer, explain(mismatch, pointer));
        }
        return Refusal.invalid(pointer, "cannot be read");
    }

    static String unknownField(String name, Collection<String> known) {
        return "is not a known field; " + Spelling.hint(name, known);
    }

    /** The value on which a parser stands, for a message. */
    static String found(JsonParser json) {
        return json.hasToken(JsonToken.VALUE_STRING)
                ? "the text " + Faults.quote(json.getString())
                : found(json.currentToken());
    }

    private static String found(@Nullable JsonToken token) {
        if (token == null) {
            return "nothing";
        }
        return switch (token) {
            case START_OBJECT, PROPERTY_NAME, END_OBJECT -> "an object";
            case START_ARRAY, END_ARRAY -> "an array";
            case VALUE_STRING -> "text";
            case VALUE_NUMBER_INT, VALUE_NUMBER_FLOAT -> "a number";
            default -> token.asString();
        };
    }

    private static String explain(MismatchedInputException failure, String pointer) {
        String message = failure.getOriginalMessage();
        if (failure instanceof PropertyBindingException unknown) {
            return unknownField(
                    unknown.getPropertyName(),
                    unknown.getKnownPropertyIds().stream()
                            .map(String::valueOf)
                            .sorted()
                            .toList());
        } else if (failure instanceof InvalidNullException) {
            return "must not be null";
        } else if (message.startsWith("Trailing token")) {
            return TRAILING;
        } else if (message.startsWith("Missing") || message.startsWith("Cannot map `null`")) {
            return "is required";
        }
        String found = failure instanceof InvalidFormatException format && format.getValue() instanceof String text
                ? Faults.quote(text)
                : found(failure.getCurrentToken());
        return (pointer.isEmpty() ? "the body " : "") + "must be " + expected(failure.getTargetType()) + ", not "
                + found;
    }

    private static String expected(@Nullable Class<?> type) {
        if (type == null) {
            return "something else";
        } else if (type.isEnum()) {
            return "one of " + String.join(", ", words(type));
        } else if (type.isArray() || Collection.class.isAssignableFrom(type)) {
            return "an array";
        } else if (type == String.class) {
            return "text";
        } else if (type == boolean.class || type == Boolean.class) {
            return "true or false";
        }
        return type.isPrimitive() || Number.class.isAssignableFrom(type) ? "a whole number" : "an object";
    }

    private static List<String> words(Class<?> choice) {
        return Arrays.stream(choice.getFields())
                .filter(Field::isEnumConstant)
                .map(constant -> constant.isAnnotationPresent(JsonProperty.class)
                        ? constant.getAnnotation(JsonProperty.class).value()
                        : constant.getName().toLowerCase(Locale.ROOT))
                .toList();
    }

    private static Refusal unknownSubtype(InvalidTypeIdException failure, String pointer) {
        JsonSubTypes subtypes = failure.getBaseType().getRawClass().getAnnotation(JsonSubTypes.class);
        String known = subtypes == null
                ? "a known type"
                : "one of "
                        + String.join(
                                ", ",
                                Arrays.stream(subtypes.value())
                                        .map(JsonSubTypes.Type::name)
                                        .toList());
        if (failure.getTypeId() == null) {
            Matcher property = TYPE_PROPERTY.matcher(failure.getOriginalMessage());
            return Refusal.invalid(
                    pointer + "/" + (property.find() ? property.group(1) : "type"), "is required: " + known);
        }
        return Refusal.invalid(pointer + "/type", "must be " + known + ", not " + Faults.quote(failure.getTypeId()));
    }

    private static Refusal malformed(JacksonException failure) {
        String message = failure.getOriginalMessage();
        String pointer = failure.processor() instanceof JsonParser json
                ? json.streamReadContext().pathAsPointer().toString()
                : "";
        Matcher number = NOT_A_NUMBER.matcher(message);
        if (number.lookingAt()) {
            return Refusal.invalid(pointer, number.group(1).equals("NaN") ? NAN : INFINITE);
        } else if (message.startsWith("Duplicate")) {
            return Refusal.invalid(pointer, "is given twice");
        }
        TokenStreamLocation place = failure.getLocation();
        String where = place == null ? "" : " at line " + place.getLineNr() + ", column " + place.getColumnNr();
        String why = failure instanceof UnexpectedEndOfInputException
                ? "it ends too early"
                : message.split(": | \\(for | \\(start marker", 2)[0].replaceAll("\\p{Cc}", "?");
        Fault fault = Fault.at(pointer, "the body is not valid JSON" + where + ": " + why);
        return new Refusal(Refusal.Kind.INVALID, "malformed-json", fault.detail(), List.of(fault));
    }

    private static Refusal tooLarge(JacksonException failure) {
        Matcher limit = CONSTRAINT.matcher(failure.getOriginalMessage());
        return Refusal.tooLarge(
                "json-too-large",
                limit.lookingAt()
                        ? "the JSON is past a limit: " + limit.group(1).toLowerCase(Locale.ROOT) + " may be at most "
                                + limit.group(2)
                        : "the JSON is too large");
    }

    private static String pathOf(JacksonException failure) {
        JsonPointer pointer = JsonPointer.empty();
        for (JacksonException.Reference step : failure.getPath()) {
            if (step.getPropertyName() != null) {
                pointer = pointer.appendProperty(step.getPropertyName());
            } else if (step.getIndex() >= 0) {
                pointer = pointer.appendIndex(step.getIndex());
            }
        }
        return pointer.toString();
    }
}
