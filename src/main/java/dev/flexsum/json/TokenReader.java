package dev.flexsum.json;

import dev.flexsum.device.HeapEstimate;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.IntConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.core.TokenStreamContext;

/**
 * Reads JSON's own kinds of value from a stream of tokens. Each method starts on a value's first token and ends on its
 * last. It gives null only after it has reported a fault, so that reading can go on and find the others.
 */
final class TokenReader {
    private static final int MOST_MEMBERS = 1000;
    private static final int MEMBER_BYTES = 48;

    /** How many values something may have, and the code under which more are refused. */
    record Most(int values, String code, String what) {}

    private final JsonParser json;
    private final LongConsumer holding;
    private double[] buffer = new double[0];
    private long held;

    /** @param holding hears of the bytes of heap that the values take as they are read, and may refuse them */
    TokenReader(JsonParser json, LongConsumer holding) {
        this.json = json;
        this.holding = holding;
    }

    boolean at(JsonToken token) {
        return json.hasToken(token);
    }

    boolean atNumber() {
        return at(JsonToken.VALUE_NUMBER_FLOAT) || at(JsonToken.VALUE_NUMBER_INT);
    }

    /** Hands each member's name to a reader of its value. Returns the names, or null if this is no object. */
    @Nullable
    Set<String> members(Faults at, String expected, Consumer<String> member) {
        if (!expect(at(JsonToken.START_OBJECT), at, expected)) {
            return null;
        }
        Set<String> names = new HashSet<>();
        for (int count = 0; json.nextToken() == JsonToken.PROPERTY_NAME; count++) {
            if (count == MOST_MEMBERS) {
                throw tooMany(new Most(MOST_MEMBERS, "json-too-large", "an object"));
            }
            String name = json.currentName();
            hold(MEMBER_BYTES + HeapEstimate.of(name));
            json.nextToken();
            if (names.add(name)) {
                member.accept(name);
            } else {
                skip(at.at(name), "is given twice");
            }
        }
        return names;
    }

    /** Hands each item's index to a reader of its value. Returns whether this is an array, and free of faults. */
    boolean items(Faults at, String expected, Most most, IntConsumer item) {
        int faultsBefore = at.count();
        if (expect(at(JsonToken.START_ARRAY), at, expected)) {
            for (int index = 0; json.nextToken() != JsonToken.END_ARRAY; index++) {
                if (index == most.values()) {
                    throw tooMany(most);
                }
                item.accept(index);
            }
        }
        return at.count() == faultsBefore;
    }

    @Nullable
    String text(Faults at, String expected) {
        if (!expect(at(JsonToken.VALUE_STRING), at, expected)) {
            return null;
        }
        String text = json.getString();
        hold(HeapEstimate.of(text));
        return text;
    }

    @Nullable
    Boolean flag(Faults at) {
        return expect(at(JsonToken.VALUE_TRUE) || at(JsonToken.VALUE_FALSE), at, "true or false")
                ? at(JsonToken.VALUE_TRUE)
                : null;
    }

    @Nullable
    Double number(Faults at) {
        if (!expect(atNumber(), at, "a number")) {
            return null;
        }
        double value = json.getDoubleValue();
        if (Double.isFinite(value)) {
            return value;
        }
        at.add(Double.isNaN(value) ? JsonErrors.NAN : JsonErrors.INFINITE);
        return null;
    }

    /** A number without a fraction; 4.0 is one. */
    @Nullable
    Integer wholeNumber(Faults at) {
        Double value = expect(atNumber(), at, "a whole number") ? number(at) : null;
        if (value == null) {
            return null;
        } else if (value == value.intValue()) {
            return value.intValue();
        }
        at.add(
                value == Math.rint(value)
                        ? "is out of range: " + Faults.number(value)
                        : "must be a whole number, not " + value);
        return null;
    }

    /** An array of finite numbers. */
    double @Nullable [] numbers(Faults at, Most most) {
        int[] count = {0};
        boolean sound = items(at, "an array of numbers", most, index -> {
            if (index == buffer.length) {
                holding.accept((long) Double.BYTES * (index + 16));
                buffer = Arrays.copyOf(buffer, 2 * index + 16);
            }
            buffer[index] = atNumber() ? json.getDoubleValue() : Double.NaN;
            if (!Double.isFinite(buffer[index])) {
                number(at.at(index));
            }
            count[0]++;
        });
        hold(MEMBER_BYTES + (long) Double.BYTES * count[0]);
        return sound ? Arrays.copyOf(buffer, count[0]) : null;
    }

    void skip() {
        json.skipChildren();
    }

    void skip(Faults at, String fault) {
        at.add(fault);
        skip();
    }

    void hold(long bytes) {
        held += bytes;
        holding.accept(bytes);
    }

    /** Notes that all that was read since the last call has become something of this size. */
    void settle(long bytes) {
        holding.accept(bytes - held);
        held = 0;
    }

    /** A refusal of the array or object in which the parser stands. */
    Refusal tooMany(Most most) {
        TokenStreamContext inner = json.streamReadContext();
        TokenStreamContext container = json.currentToken().isStructStart() ? inner.getParent() : inner;
        String pointer = container.getParent().pathAsPointer().toString();
        Fault fault = Fault.at(pointer, most.what() + " may have at most " + most.values() + " entries");
        return Refusal.of(Refusal.Kind.TOO_LARGE, most.code(), fault);
    }

    /** Unless the value is of the expected kind, reports and skips it. */
    private boolean expect(boolean met, Faults at, String expected) {
        if (!met) {
            skip(at, "must be " + expected + ", not " + JsonErrors.found(json));
        }
        return met;
    }
}
