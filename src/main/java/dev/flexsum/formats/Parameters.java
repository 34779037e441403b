package dev.flexsum.formats;

import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * The parameters of a URL or a form. This is the one place where an unknown one is refused: a misspelt {@code dryRun} must
 * not store a batch.
 */
public final class Parameters {
    private final Map<String, List<String>> given;
    private final Set<String> known = new TreeSet<>();
    private final Set<String> taken = new HashSet<>();

    private Parameters(Map<String, List<String>> given) {
        this.given = given;
    }

    /** A URL's parameters, in a map to which a form's can be added. */
    public static Map<String, List<String>> listed(Map<String, String[]> ofUrl) {
        Map<String, List<String>> given = new LinkedHashMap<>();
        ofUrl.forEach((name, values) -> given.put(name, new ArrayList<>(List.of(values))));
        return given;
    }

    /** Has a reader take the parameters that it knows, and then refuses any other. */
    public static <T> T read(Map<String, List<String>> given, Function<Parameters, T> reader) {
        Parameters parameters = new Parameters(given);
        T options = reader.apply(parameters);
        given.keySet().stream()
                .filter(name -> !parameters.taken.contains(name))
                .findFirst()
                .ifPresent(parameters::refuse);
        return options;
    }

    private void refuse(String name) {
        String detail = "is not known; this route takes " + (known.isEmpty() ? "none" : String.join(", ", known));
        throw new Refusal(
                Refusal.Kind.INVALID,
                "invalid-parameter",
                "the parameter " + Faults.quote(name) + " " + detail,
                List.of(Fault.at(name, detail)));
    }

    /** The fault's pointer is the parameter's name. */
    public static Refusal invalid(String name, String detail) {
        Fault fault = Fault.at(name, detail);
        return new Refusal(
                Refusal.Kind.INVALID, "invalid-parameter", "the parameter " + fault.describe(), List.of(fault));
    }

    /** Every value of a parameter that may be repeated. */
    public List<String> all(String name) {
        known.add(name);
        taken.add(name);
        return given.getOrDefault(name, List.of()).stream()
                .filter(value -> !value.isEmpty())
                .toList();
    }

    public Optional<String> text(String name) {
        List<String> values = all(name);
        return values.isEmpty() ? Optional.empty() : Optional.of(only(name, values));
    }

    public static String only(String name, List<String> values) {
        if (values.size() != 1) {
            throw invalid(name, "must be given once, not " + values.size() + " times");
        }
        return values.get(0);
    }

    /** A number within limits. */
    public OptionalDouble number(String name, double least, double most) {
        return text(name).stream()
                .mapToDouble(text -> within(text, least, most)
                        .orElseThrow(() -> invalid(
                                name,
                                "must be a number from " + Faults.number(least) + " to " + Faults.number(most)
                                        + ", not " + Faults.quote(text))))
                .findFirst();
    }

    /** Nothing if the text is no plain number within the limits. */
    public static OptionalDouble within(String text, double least, double most) {
        double value = text.matches("-?\\d{1,15}(\\.\\d{1,20})?") ? Double.parseDouble(text) : Double.NaN;
        return value >= least && value <= most ? OptionalDouble.of(value) : OptionalDouble.empty();
    }

    /** True where it is named without a value, too. */
    public boolean flag(String name) {
        String value = text(name).orElse(String.valueOf(given.containsKey(name)));
        if (!value.equalsIgnoreCase("true") && !value.equalsIgnoreCase("false")) {
            throw invalid(name, "must be true or false, not " + Faults.quote(value));
        }
        return Boolean.parseBoolean(value);
    }

    public <E extends Enum<E>> Optional<E> choice(String name, Class<E> type) {
        List<E> choices = Arrays.asList(type.getEnumConstants());
        String words = choices.stream()
                .map(choice -> choice.name().toLowerCase(Locale.ROOT))
                .collect(Collectors.joining(" or "));
        return text(name)
                .map(value -> choices.stream()
                        .filter(choice -> choice.name().equalsIgnoreCase(value))
                        .findFirst()
                        .orElseThrow(() -> invalid(name, "must be " + words + ", not " + Faults.quote(value))));
    }

    /** The parameters whose names start with a prefix, by the rest of their names. */
    public Map<String, List<String>> under(String prefix) {
        known.add(prefix + "*");
        Map<String, List<String>> found = new LinkedHashMap<>();
        given.forEach((name, values) -> {
            if (name.startsWith(prefix)) {
                taken.add(name);
                found.put(name.substring(prefix.length()), values);
            }
        });
        return found;
    }
}
