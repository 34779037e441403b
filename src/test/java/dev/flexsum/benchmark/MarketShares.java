package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.json.DeviceJson;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.Api;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Prints the table of {@code docs/methods.md} for real prices: the share of the attainable saving that the virtual battery and the
 * vertices hold, on every second day of a price file. The directions are some of the days between.
 *
 * <p>The arguments are a time zone, and then files, each followed by {@code ?} and its parameters for {@code POST /series}.
 */
public final class MarketShares {
    private static final int DEVICES = 240;
    private static final int DIRECTIONS = 12;
    private static final JsonMapper JSON = new JsonMapper();

    private final Api api;
    private final String fleet = Api.newFleet();
    private final int steps;

    private MarketShares(Api api, int steps, boolean lossy) {
        this.api = api;
        this.steps = steps;
        api.post(
                        fleet + "/devices",
                        DeviceJson.batch(new SyntheticFleet(3, lossy).devices(DEVICES, SyntheticFleet.MIXED, 1)))
                .ok();
    }

    public static void main(String[] arguments) throws IOException {
        ZoneId zone = ZoneId.of(arguments[0]);
        try (Api api = Api.start("--logging.level.root=warn")) {
            System.out.println("| Prices | Losses | `homothet` | With `directions` | `vertices` | With `directions` |\n"
                    + "| --- | --- | --- | --- | --- | --- |");
            for (String source : List.of(arguments).subList(1, arguments.length)) {
                List<double[]> days = days(api, source, zone);
                for (boolean lossy : new boolean[] {false, true}) {
                    String cells = new MarketShares(api, days.get(0).length, lossy).cells(days);
                    System.out.println("| " + source + " | " + (lossy ? "yes" : "no") + " | " + cells + " |");
                }
            }
        }
    }

    /** From noon to noon, as the fleet's day runs. */
    private static List<double[]> days(Api api, String source, ZoneId zone) throws IOException {
        int mark = source.indexOf('?');
        byte[] file = Files.readAllBytes(Path.of(source.substring(0, mark)));
        JsonNode series = api.send("POST", "/series" + source.substring(mark) + "&zone=" + zone, "text/csv", file)
                .ok();
        double[] prices = numbers(series.get("values"));
        Duration step = Duration.parse(series.get("step").asString());
        ZonedDateTime start =
                OffsetDateTime.parse(series.get("start").asString()).atZoneSameInstant(zone);
        int steps = (int) Duration.ofDays(1).dividedBy(step);
        List<double[]> days = new ArrayList<>();
        for (ZonedDateTime noon = start.toLocalDate().atTime(12, 0).atZone(zone); ; noon = noon.plusDays(1)) {
            int first = (int) Duration.between(start, noon).dividedBy(step);
            if (first + steps > prices.length) {
                return days;
            }
            if (first >= 0) {
                days.add(Arrays.copyOfRange(prices, first, first + steps));
            }
        }
    }

    private String cells(List<double[]> days) {
        int pairs = days.size() / 2;
        List<double[]> judged =
                IntStream.range(0, pairs).mapToObj(k -> days.get(2 * k + 1)).toList();
        List<double[]> directions = IntStream.range(0, DIRECTIONS)
                .mapToObj(k -> days.get(2 * (k * pairs / DIRECTIONS)))
                .toList();
        double[] natural = numbers(polytope("vertices", List.of()).at("/vertices/0"));
        double[] attainable = judged.stream()
                .mapToDouble(price -> Vectors.dot(price, natural) - Vectors.dot(price, best(price)))
                .toArray();
        List<String> cells = new ArrayList<>();
        for (String method : List.of("homothet", "vertices")) {
            for (List<double[]> given : List.of(List.<double[]>of(), directions)) {
                ToDoubleFunction<double[]> leastCost = leastCostIn(polytope(method, given));
                double[] shares = IntStream.range(0, pairs)
                        .mapToDouble(k -> (Vectors.dot(judged.get(k), natural) - leastCost.applyAsDouble(judged.get(k)))
                                / attainable[k])
                        .sorted()
                        .toArray();
                cells.add(String.format(Locale.ROOT, "%.0f%% (%.0f%%)", 100 * shares[pairs / 2], 100 * shares[0]));
            }
        }
        return String.join(" | ", cells);
    }

    private double[] best(double[] price) {
        String query = "{%s, \"objective\": {\"type\": \"cost\", \"pricePerKwh\": %s}}"
                .formatted(Town.horizon(steps), Arrays.toString(price));
        return numbers(api.post(fleet + "/optimize", query).ok().get("kw"));
    }

    private JsonNode polytope(String method, List<double[]> directions) {
        String query = "{%s, \"method\": \"%s\", \"directions\": %s}"
                .formatted(Town.horizon(steps), method, JSON.writeValueAsString(directions));
        return api.post(fleet + "/aggregate", query).ok().at("/polytopes/0");
    }

    private ToDoubleFunction<double[]> leastCostIn(JsonNode polytope) {
        if (polytope.has("vertices")) {
            double[][] vertices = JSON.treeToValue(polytope.get("vertices"), double[][].class);
            return price -> Arrays.stream(vertices)
                    .mapToDouble(vertex -> Vectors.dot(price, vertex))
                    .min()
                    .orElseThrow();
        }
        StorageSet battery = new StorageBuilder(
                        numbers(polytope.get("minKw")),
                        numbers(polytope.get("maxKw")),
                        numbers(polytope.get("minKwh")),
                        numbers(polytope.get("maxKwh")))
                .from(0, StateLaw.ofEnergy(24.0 / steps, 1, 1, 1))
                .build(shortfall -> {});
        return price -> battery.leastCost(price, new double[steps]);
    }

    private static double[] numbers(JsonNode array) {
        return JSON.treeToValue(array, double[].class);
    }
}
