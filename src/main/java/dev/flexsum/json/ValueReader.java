package dev.flexsum.json;

import dev.flexsum.device.DeviceField;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.json.TokenReader.Most;
import dev.flexsum.settings.Limits;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JsonToken;

/** Reads the API's values: times, series, horizons, polytopes. Like its tokens' reader, it gives null after a fault. */
final class ValueReader {
    private static final String TIME = "an ISO 8601 time with an offset, such as 2026-06-01T12:00:00+02:00";
    private static final String DURATION = "an ISO 8601 duration such as PT15M";
    private static final Pattern LOCAL_TIME = Pattern.compile("\\d{4}-\\d\\d-\\d\\d[T ]\\d\\d:\\d\\d[:.\\d]*");

    private static final List<String> STEPPED = List.of("start", "step", "values");
    private static final List<String> NAMED = List.of("name", "scale", "offset");
    private static final List<String> SERIES_MEMBERS =
            Stream.concat(STEPPED.stream(), NAMED.stream()).toList();

    private final TokenReader tokens;
    private final Most seriesLength;
    private final Most polytopeCells;
    private final Most polytopeColumns;
    private final LastParsed<OffsetDateTime> times = new LastParsed<>(OffsetDateTime::parse);
    private final LastParsed<Duration> durations = new LastParsed<>(Duration::parse);

    ValueReader(TokenReader tokens, Limits limits) {
        this.tokens = tokens;
        seriesLength = new Most(limits.seriesLength(), "series-too-long", "a series");
        polytopeCells = new Most(limits.polytopeCells(), "polytope-too-large", "a polytope");
        polytopeColumns = new Most(Math.max(2, limits.steps()), "polytope-too-large", "a polytope's row");
    }

    TokenReader tokens() {
        return tokens;
    }

    @Nullable
    FieldValue value(DeviceField.Kind kind, Faults at) {
        return switch (kind) {
            case NUMBER -> wrap(tokens.number(at), Series.Constant::new);
            case SERIES -> series(at);
            case HORIZON -> horizon(at);
            case TIME -> wrap(time(at), FieldValue.Time::new);
            case DURATION -> wrap(duration(at), FieldValue.Length::new);
            case FLAG -> wrap(tokens.flag(at), FieldValue.Flag::new);
            case PHASES ->
                tokens.at(JsonToken.START_ARRAY)
                        ? wrap(numbers(at), FieldValue.Numbers::new)
                        : wrap(tokens.number(at), Series.Constant::new);
            case CHOICE, DEVICE_ID -> wrap(tokens.text(at, "text"), FieldValue.Word::new);
            case NAME -> wrap(tokens.text(at, "a name in quotes, such as \"34\""), FieldValue.Word::new);
            case PHASE_LETTERS ->
                wrap(tokens.text(at, "some of the letters abc, such as \"a\" or \"abc\""), FieldValue.Word::new);
            case NUMBERS -> wrap(tokens.numbers(at, polytopeCells), FieldValue.Numbers::new);
            case ROWS -> rows(at);
            case SERIES_BY_NAME -> seriesByName(at);
        };
    }

    @Nullable
    DeviceType type(Faults at) {
        String word = tokens.text(at, "text");
        DeviceType type = word == null ? null : DeviceType.named(word).orElse(null);
        if (word != null && type == null) {
            at.add("must be one of " + DeviceType.words() + ", not " + Faults.quote(word));
        }
        return type;
    }

    @Nullable
    OffsetDateTime time(Faults at) {
        String text = tokens.text(at, TIME);
        if (text == null) {
            return null;
        }
        try {
            OffsetDateTime time = times.parse(text);
            return passes(Horizon.timeFault(time), at) ? time : null;
        } catch (DateTimeParseException e) {
            at.add(
                    LOCAL_TIME.matcher(text).matches()
                            ? "the time " + Faults.quote(text) + " has no offset; add one, such as Z or +02:00"
                            : "must be " + TIME + ", not " + Faults.quote(text));
            return null;
        }
    }

    @Nullable
    Duration duration(Faults at) {
        String text = tokens.text(at, DURATION);
        if (text == null) {
            return null;
        }
        try {
            return durations.parse(text);
        } catch (DateTimeParseException e) {
            at.add("must be " + DURATION + ", not " + Faults.quote(text));
            return null;
        }
    }

    @Nullable
    Series series(Faults at) {
        if (tokens.atNumber()) {
            return wrap(tokens.number(at), Series.Constant::new);
        } else if (tokens.at(JsonToken.START_ARRAY)) {
            return wrap(numbers(at), Series.PerStep::new);
        }
        Grid grid = new Grid(at, STEPPED);
        Reference reference = new Reference(at);
        Set<String> given = tokens.members(at, "a number or {start, step, values} or {name, scale, offset}", name -> {
            if (NAMED.contains(name)) {
                reference.member(name);
            } else if (STEPPED.contains(name)) {
                grid.member(name, at.at(name));
            } else {
                tokens.skip(at.at(name), JsonErrors.unknownField(name, SERIES_MEMBERS));
            }
        });
        if (given != null && !Collections.disjoint(given, NAMED)) {
            return reference.toSeries(given);
        }
        grid.require(given);
        return grid.start == null || grid.step == null || grid.values == null
                ? null
                : new Series.Stepped(grid.start, grid.step, grid.values);
    }

    @Nullable
    Horizon horizon(Faults at) {
        Grid grid = new Grid(at, List.of("start", "step", "steps", "firstStep"));
        grid.read("{start, step, steps}");
        if (grid.start == null || grid.step == null || grid.steps == null) {
            return null;
        }
        Horizon horizon =
                new Horizon(grid.start, grid.step, grid.steps, grid.firstStep == null ? grid.step : grid.firstStep);
        return passes(horizon.firstStepFault(), at.at("firstStep")) ? horizon : null;
    }

    FieldValue.@Nullable SeriesByName seriesByName(Faults at) {
        int faultsBefore = at.count();
        Map<String, Series> values = new HashMap<>();
        tokens.members(at, "an object of numbers and series", name -> {
            Series series = series(at.at(name));
            if (series instanceof Series.PerStep) {
                at.at(name).add("must be a number or {start, step, values}");
            } else if (series != null) {
                values.put(name, series);
            }
        });
        return at.count() == faultsBefore ? new FieldValue.SeriesByName(values) : null;
    }

    /** An array no longer than a series may be. */
    double @Nullable [] numbers(Faults at) {
        return tokens.numbers(at, seriesLength);
    }

    private FieldValue.@Nullable Rows rows(Faults at) {
        List<double[]> rows = new ArrayList<>();
        int[] cells = {0};
        boolean sound = tokens.items(at, "an array of rows", polytopeCells, index -> {
            double[] row = tokens.numbers(at.at(index), polytopeColumns);
            if (row != null) {
                rows.add(row);
                cells[0] += row.length;
                // Checking a polytope takes copies of it.
                tokens.hold(2L * Double.BYTES * (row.length + 4));
            }
            if (cells[0] > polytopeCells.values()) {
                throw tokens.tooMany(polytopeCells);
            }
        });
        return sound ? new FieldValue.Rows(rows.toArray(double[][]::new)) : null;
    }

    private static <T, R> @Nullable R wrap(@Nullable T value, Function<T, R> wrapper) {
        return value == null ? null : wrapper.apply(value);
    }

    private static boolean passes(Optional<String> fault, Faults at) {
        fault.ifPresent(at::add);
        return fault.isEmpty();
    }

    /** What series and horizons share: a start, a step, and a third member that says how many steps there are. */
    private final class Grid {
        private static final int REQUIRED = 3;

        private final Faults at;
        private final List<String> known;
        private @Nullable OffsetDateTime start;
        private @Nullable Duration step;
        private @Nullable Duration firstStep;
        private double @Nullable [] values;
        private @Nullable Integer steps;

        Grid(Faults at, List<String> known) {
            this.at = at;
            this.known = known;
        }

        void read(String expected) {
            require(tokens.members(at, expected, name -> member(name, at.at(name))));
        }

        void require(@Nullable Set<String> given) {
            for (String name : known.subList(0, REQUIRED)) {
                if (given != null && !given.contains(name)) {
                    at.at(name).add("is required");
                }
            }
        }

        void member(String name, Faults place) {
            switch (known.contains(name) ? name : "") {
                case "start" -> start = time(place);
                case "step" -> {
                    Duration read = duration(place);
                    step = read != null && passes(Horizon.stepFault(read), place) ? read : null;
                }
                case "firstStep" -> firstStep = duration(place);
                case "values" -> {
                    double[] read = numbers(place);
                    values = read != null && hasSteps(read.length, place) ? read : null;
                }
                case "steps" -> {
                    Integer read = tokens.wholeNumber(place);
                    steps = read != null && hasSteps(read, place) ? read : null;
                }
                default -> tokens.skip(place, JsonErrors.unknownField(name, known));
            }
        }

        private static boolean hasSteps(int count, Faults place) {
            return passes(
                    count < 1 ? Optional.of("must give at least one step, not " + count) : Optional.empty(), place);
        }
    }

    /** The members of a series that is given by its name. */
    private final class Reference {
        private final Faults at;
        private @Nullable String name;
        private @Nullable Double scale = 1.0;
        private @Nullable Double offset = 0.0;

        Reference(Faults at) {
            this.at = at;
        }

        void member(String member) {
            Faults place = at.at(member);
            switch (member) {
                case "scale" -> scale = inRange(place);
                case "offset" -> offset = inRange(place);
                default -> {
                    String read = tokens.text(place, "text");
                    name = read != null && passes(Series.Named.nameFault(read), place) ? read : null;
                }
            }
        }

        private @Nullable Double inRange(Faults place) {
            Double read = tokens.number(place);
            return read != null && passes(Range.ANY.fault(read), place) ? read : null;
        }

        @Nullable
        Series toSeries(Set<String> given) {
            if (!Collections.disjoint(given, STEPPED)) {
                NAMED.stream()
                        .filter(given::contains)
                        .forEach(member -> at.at(member)
                                .add("belongs to a series that is given by name, which has no start, step or values"));
                return null;
            } else if (!given.contains("name")) {
                at.at("name").add("is required");
            }
            return name == null || scale == null || offset == null ? null : new Series.Named(name, scale, offset);
        }
    }

    /** Parses a text unless it is the same as the one before, which in a batch most starts and steps are. */
    private static final class LastParsed<T> {
        private final Function<String, T> parser;
        private String text = "";
        private @Nullable T value;

        LastParsed(Function<String, T> parser) {
            this.parser = parser;
        }

        T parse(String next) {
            if (value == null || !next.equals(text)) {
                value = parser.apply(next);
                text = next;
            }
            return value;
        }
    }
}
