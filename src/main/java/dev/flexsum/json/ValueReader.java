package dev.flexsum.json;

import dev.flexsum.device.DeviceType;
import dev.flexsum.device.Horizon;
import dev.flexsum.device.Series;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Limits;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;

/**
 * Reads the API's values from a stream of tokens. Each method starts on a value's first token and ends on its last.
 * It gives null only after it has reported a fault, so that reading can go on and find the others.
 */
final class ValueReader {
    private static final int MOST_MEMBERS = 1000;
    private static final Pattern LOCAL_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d[:.\\d]*");

    private final JsonParser json;
    private final Limits limits;
    private double[] buffer = new double[0];
    private String lastTimeText = "";
    private @Nullable OffsetDateTime lastTime;
    private String lastDurationText = "";
    private @Nullable Duration lastDuration;

    ValueReader(JsonParser json, Limits limits) {
        this.json = json;
        this.limits = limits;
    }

    boolean atNull() {
        return json.hasToken(JsonToken.VALUE_NULL);
    }

    /** Hands each member's name to a reader of its value. Returns the names, or null if this is no object. */
    @Nullable
    Set<String> members(Faults at, String expected, Consumer<String> member) {
        if (!expect(json.hasToken(JsonToken.START_OBJECT), at, expected)) {
            return null;
        }
        Set<String> names = new HashSet<>();
        for (int count = 1; json.nextToken() == JsonToken.PROPERTY_NAME; count++) {
            if (count > MOST_MEMBERS) {
                throw tooLarge("object-too-large", "an object may have at most " + MOST_MEMBERS + " members");
            }
            String name = json.currentName();
            json.nextToken();
            if (names.add(name)) {
                member.accept(name);
            } else {
                skip(at.at(name), "is given twice");
            }
        }
        return names;
    }

    @Nullable
    String text(Faults at) {
        return expect(json.hasToken(JsonToken.VALUE_STRING), at, "text") ? json.getString() : null;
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

    @Nullable
    DeviceType type(Faults at) {
        String word = text(at);
        DeviceType type = word == null ? null : DeviceType.named(word).orElse(null);
        if (word != null && type == null) {
            at.add("must be one of " + DeviceType.words() + ", not " + Faults.quote(word));
        }
        return type;
    }

    @Nullable
    OffsetDateTime time(Faults at) {
        if (!expect(json.hasToken(JsonToken.VALUE_STRING), at, "a time such as 2026-06-01T12:00:00+02:00")) {
            return null;
        }
        String text = json.getString();
        if (lastTime == null || !text.equals(lastTimeText)) {
            lastTimeText = text;
            lastTime = parseTime(text, at);
        }
        return lastTime;
    }

    private static @Nullable OffsetDateTime parseTime(String text, Faults at) {
        try {
            OffsetDateTime time = OffsetDateTime.parse(text);
            return passes(Horizon.timeFault(time), at) ? time : null;
        } catch (DateTimeParseException e) {
            at.add(
                    LOCAL_TIME.matcher(text).matches()
                            ? "the time " + Faults.quote(text) + " has no offset; add one, such as Z or +02:00"
                            : "must be an ISO 8601 time with an offset, such as 2026-06-01T12:00:00+02:00, not "
                                    + Faults.quote(text));
            return null;
        }
    }

    @Nullable
    Duration duration(Faults at) {
        String expected = "an ISO 8601 duration such as PT15M";
        if (!expect(json.hasToken(JsonToken.VALUE_STRING), at, expected)) {
            return null;
        }
        String text = json.getString();
        try {
            if (lastDuration == null || !text.equals(lastDurationText)) {
                lastDuration = Duration.parse(text);
                lastDurationText = text;
            }
            return lastDuration;
        } catch (DateTimeParseException e) {
            at.add("must be " + expected + ", not " + Faults.quote(text));
            return null;
        }
    }

    @Nullable
    Series series(Faults at) {
        if (atNumber()) {
            Double value = number(at);
            return value == null ? null : new Series.Constant(value);
        } else if (json.hasToken(JsonToken.START_ARRAY)) {
            double[] values = seriesValues(at);
            return values == null ? null : new Series.PerStep(values);
        }
        Grid grid = new Grid(at, "values");
        grid.read("a number or {start, step, values}");
        return grid.start == null || grid.step == null || grid.values == null
                ? null
                : new Series.Stepped(grid.start, grid.step, grid.values);
    }

    @Nullable
    Horizon horizon(Faults at) {
        Grid grid = new Grid(at, "steps");
        grid.read("{start, step, steps}");
        return grid.start == null || grid.step == null || grid.steps == null
                ? null
                : new Horizon(grid.start, grid.step, grid.steps);
    }

    /** What series and horizons share: a start, a step, and a third member that says how many steps there are. */
    private final class Grid {
        private final Faults at;
        private final List<String> known;
        private @Nullable OffsetDateTime start;
        private @Nullable Duration step;
        private double @Nullable [] values;
        private @Nullable Integer steps;

        Grid(Faults at, String third) {
            this.at = at;
            this.known = List.of("start", "step", third);
        }

        void read(String expected) {
            Set<String> given = members(at, expected, name -> member(name, at.at(name)));
            if (given != null) {
                known.stream()
                        .filter(name -> !given.contains(name))
                        .forEach(name -> at.at(name).add("is required"));
            }
        }

        private void member(String name, Faults place) {
            switch (known.contains(name) ? name : "") {
                case "start" -> start = time(place);
                case "step" -> {
                    Duration read = duration(place);
                    step = read != null && passes(Horizon.stepFault(read), place) ? read : null;
                }
                case "values" -> values = seriesValues(place);
                case "steps" -> steps = steps(place);
                default -> skip(place, JsonErrors.unknownField(name, known));
            }
        }
    }

    private @Nullable Integer steps(Faults at) {
        Integer steps = wholeNumber(at);
        if (steps != null && steps < 1) {
            at.add("must be at least 1, not " + steps);
            return null;
        }
        return steps;
    }

    private double @Nullable [] seriesValues(Faults at) {
        double[] values = numbers(at, limits.seriesLength(), "series-too-long", "a series");
        if (values != null && values.length == 0) {
            at.add("must have at least one value");
            return null;
        }
        return values;
    }

    /** An array of at most so many finite numbers. A longer one is refused under a code, as being too much for what. */
    double @Nullable [] numbers(Faults at, int most, String code, String what) {
        if (!expect(json.hasToken(JsonToken.START_ARRAY), at, "an array of numbers")) {
            return null;
        }
        int faultsBefore = at.count();
        int count = 0;
        for (; json.nextToken() != JsonToken.END_ARRAY; count++) {
            if (count == most) {
                throw tooLarge(code, what + " may have at most " + most + " values");
            } else if (count == buffer.length) {
                buffer = Arrays.copyOf(buffer, 2 * count + 16);
            }
            buffer[count] = atNumber() ? json.getDoubleValue() : Double.NaN;
            if (!Double.isFinite(buffer[count])) {
                number(at.at(count));
            }
        }
        return at.count() == faultsBefore ? Arrays.copyOf(buffer, count) : null;
    }

    double @Nullable [] polytopeRow(Faults at) {
        return numbers(at, limits.polytopeCells(), "polytope-too-large", "a polytope");
    }

    double @Nullable [][] polytopeRows(Faults at) {
        if (!expect(json.hasToken(JsonToken.START_ARRAY), at, "an array of rows")) {
            return null;
        }
        int faultsBefore = at.count();
        List<double[]> rows = new ArrayList<>();
        long cells = 0;
        for (int i = 0; json.nextToken() != JsonToken.END_ARRAY; i++) {
            double[] row = polytopeRow(at.at(i));
            cells += row == null ? 1 : Math.max(1, row.length);
            if (cells > limits.polytopeCells()) {
                throw tooLarge(
                        "polytope-too-large", "a polytope may have at most " + limits.polytopeCells() + " values");
            } else if (row != null) {
                rows.add(row);
            }
        }
        return at.count() == faultsBefore ? rows.toArray(double[][]::new) : null;
    }

    void skip() {
        json.skipChildren();
    }

    void skip(Faults at, String fault) {
        at.add(fault);
        skip();
    }

    /** Unless the value is of the expected kind, reports and skips it. */
    boolean expect(boolean met, Faults at, String expected) {
        if (!met) {
            skip(at, "must be " + expected + ", not " + JsonErrors.found(json));
        }
        return met;
    }

    /** A refusal of the array or object in which the parser stands. */
    Refusal tooLarge(String code, String detail) {
        boolean entered = json.currentToken().isStructStart();
        var container = entered ? json.streamReadContext().getParent() : json.streamReadContext();
        Fault fault = Fault.at(container.getParent().pathAsPointer().toString(), detail);
        return new Refusal(Refusal.Kind.TOO_LARGE, code, fault.describe(), List.of(fault));
    }

    private boolean atNumber() {
        JsonToken token = json.currentToken();
        return token != null && token.isNumeric();
    }

    private static boolean passes(Optional<String> fault, Faults at) {
        fault.ifPresent(at::add);
        return fault.isEmpty();
    }
}
