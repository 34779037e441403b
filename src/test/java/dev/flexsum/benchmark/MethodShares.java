package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.json.DeviceJson;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Problems;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/**
 * Prints the table of {@code docs/methods.md}: the share of the attainable saving, and of the attainable cut of the peak,
 * that each method's set holds. Both are measured from the natural schedule, so a negative share is worse than doing nothing.
 */
public final class MethodShares {
    private static final int DEVICES = 30;
    private static final int STEPS = 96;
    private static final int DAYS = 11;
    private static final JsonMapper JSON = new JsonMapper();

    private MethodShares() {}

    public static void main(String[] arguments) {
        try (Api api = Api.start("--logging.level.root=warn")) {
            System.out.println(
                    "| Fleet | Objective | `boxes` | `hull` | `homothet` | `vertices` |\n| --- | --- | --- | --- | --- | --- |");
            print(api, "Batteries", List.of(SyntheticFleet.Kind.BATTERY), false);
            print(api, "Batteries and cars", List.of(SyntheticFleet.Kind.BATTERY, SyntheticFleet.Kind.EV), false);
            print(api, "All types", SyntheticFleet.MIXED, false);
            print(api, "All types, with losses", SyntheticFleet.MIXED, true);
        }
    }

    private static void print(Api api, String name, List<SyntheticFleet.Kind> kinds, boolean lossy) {
        SyntheticFleet town = new SyntheticFleet(1, lossy);
        String fleet = Api.newFleet();
        api.post(fleet + "/devices", DeviceJson.batch(town.devices(DEVICES, kinds, 1)))
                .ok();
        List<Box> vertices = api.post(fleet + "/aggregate", "{" + Town.horizon(STEPS) + "}")
                .ok()
                .at("/polytopes/0/vertices")
                .valueStream()
                .map(vertex -> Box.point(JSON.treeToValue(vertex, double[].class)))
                .toList();
        BoxHull polytope = new BoxHull(vertices, vertices.get(0).lower());
        for (boolean peak : new boolean[] {false, true}) {
            List<double[]> days = Stream.generate(
                            () -> peak ? town.baseLoadKw(STEPS, DEVICES) : town.prices(STEPS, 0.2))
                    .limit(DAYS)
                    .map(series -> shares(api, fleet, polytope, peak, series))
                    .toList();
            System.out.println(IntStream.range(0, 4)
                    .mapToObj(m -> Math.round(100 * RunningJar.median(0, DAYS, day -> days.get(day)[m])) + "%")
                    .collect(Collectors.joining(" | ", "| " + name + " | " + (peak ? "peak" : "cost") + " | ", " |")));
        }
    }

    private static double[] shares(Api api, String fleet, BoxHull polytope, boolean peak, double[] series) {
        Objective objective = peak ? new Peak(series) : Quadratic.linear(Vectors.scaled(24.0 / STEPS, series));
        String asked = peak
                ? "\"objective\": {\"type\": \"peak\"}, \"baseLoadKw\": " + Arrays.toString(series)
                : "\"objective\": {\"type\": \"cost\", \"pricePerKwh\": " + Arrays.toString(series) + "}";
        ToDoubleFunction<String> best = method -> api.post(
                        fleet + "/optimize",
                        "{%s, %s, \"method\": \"%s\"}".formatted(Town.horizon(STEPS), asked, method))
                .ok()
                .get("value")
                .asDouble();
        double overVertices =
                Problems.optimum(List.of(polytope), objective, 1e-4).value();
        double natural = objective.value(polytope.preferred());
        double attainable = natural - best.applyAsDouble("exact");
        return DoubleStream.concat(
                        Stream.of("boxes", "hull", "homothet").mapToDouble(best), DoubleStream.of(overVertices))
                .map(value -> (natural - value) / attainable)
                .toArray();
    }
}
