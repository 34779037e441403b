package dev.flexsum.web.query;

import dev.flexsum.aggregate.coverage.MonteCarloCoverage;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.NetworkOptions;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads a query's method, and the fields that depend on how its set is described. */
final class MethodChoice {
    private MethodChoice() {}

    /** The method asked for, among those that can serve; the first of them by default. */
    static Method method(RequestReader reader, @Nullable String asked, String purpose, Method... able) {
        if (asked == null) {
            return able[0];
        }
        String word = reader.word(
                "/method",
                asked,
                Arrays.stream(Method.values()).map(Method::word).toArray(String[]::new));
        Method method = Method.valueOf(word.toUpperCase(Locale.ROOT));
        if (!List.of(able).contains(method)) {
            String others = Arrays.stream(able).map(Method::word).collect(Collectors.joining(", "));
            reader.unanswerable(
                    "method-unsupported", "/method", word + " cannot be used " + purpose + "; use " + others);
        }
        return method;
    }

    /** The field {@code network} of a query that plans, which only the exact method can heed. */
    static @Nullable NetworkOptions network(RequestReader reader, @Nullable NetworkRequest network, Method method) {
        if (network != null && method != Method.EXACT) {
            reader.unanswerable(
                    "limits-unsupported",
                    "/network",
                    "method " + method.word()
                            + " sees only the whole fleet's sum, so it cannot keep a network's limits; use method exact"
                            + (method == Method.VERTICES ? ", for an instant" : ""));
        }
        return network == null ? null : network.toOptions(reader);
    }

    static BoxSettings boxes(RequestReader reader, QueryFields.@Nullable BoxesRequest boxes) {
        if (boxes == null) {
            return BoxSettings.DEFAULT;
        }
        boolean prototypeAspect = reader.word("/boxes/aspect", boxes.aspect(), "free", "prototype")
                .equals("prototype");
        if (boxes.prototype() != null && !prototypeAspect) {
            reader.fault("/boxes/prototype", "needs \"aspect\": \"prototype\"");
        }
        return new BoxSettings(
                reader.count("/boxes/stages", boxes.stages(), BoxSettings.DEFAULT.stages(), 0, Integer.MAX_VALUE),
                prototypeAspect,
                boxes.prototype(),
                reader.number("/boxes/minVolumeRatio", boxes.minVolumeRatio(), 0, Range.FRACTION),
                reader.word("/boxes/combine", boxes.combine(), "matched", "all").equals("all"));
    }

    /** Whether the coverage is to be sampled. An instant's is exact, and always given. */
    static boolean sampled(RequestReader reader, @Nullable Boolean coverage) {
        boolean sampled = Boolean.TRUE.equals(coverage) && !reader.isInstant();
        if (sampled && reader.window().steps() > MonteCarloCoverage.MOST_STEPS) {
            reader.unanswerable(
                    "coverage-unavailable",
                    "/coverage",
                    "can be sampled for at most " + MonteCarloCoverage.MOST_STEPS + " steps, not "
                            + reader.window().steps());
        }
        return sampled;
    }

    /** The prices that the caller expects, for the methods that they can guide. */
    static List<double[]> directions(RequestReader reader, @Nullable List<Series> directions, Method method) {
        if (directions == null) {
            return List.of();
        }
        if (method != Method.VERTICES && (method != Method.HOMOTHET || reader.isInstant())) {
            reader.fault("/directions", "applies only to the methods vertices and homothet, on a horizon");
        }
        reader.count("/directions", directions.size(), 0, 0, reader.limits().vertices());
        return IntStream.range(0, directions.size())
                .mapToObj(k ->
                        reader.mean("/directions/" + k, reader.price("/directions/" + k, directions.get(k)), Range.ANY))
                .toList();
    }
}
