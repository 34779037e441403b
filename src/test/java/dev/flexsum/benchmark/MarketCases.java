package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.testing.RandomSets;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import tools.jackson.databind.JsonNode;

/** Reserve bids and offers of the mixed fleet. */
final class MarketCases {
    private static final String PRODUCT =
            "\"upPricePerKwHour\": 0.03, \"downPricePerKwHour\": 0.02, \"block\": \"PT4H\"";
    private static final String SUSTAIN = "\"sustain\": \"PT30M\"";
    private static final String WINDOW =
            "\"from\": \"2026-06-01T20:00:00+02:00\", \"to\": \"2026-06-01T22:00:00+02:00\"";

    private MarketCases() {}

    static void run(RunningJar jar) {
        for (int count : new int[] {200, 1000, 10_000}) {
            Town town = new Town(count);
            jar.register(town.fleet, town.devices);
            String size = String.format(Locale.ROOT, "%,d devices", count);
            if (count == 200) {
                besideHighs(jar, town);
                bySustain(jar, town);
            } else {
                String reserve = town.cost(PRODUCT, SUSTAIN);
                ServiceBenchmark.row(
                        "Reserve, " + size,
                        jar.medianSeconds(town.fleet + "/reserve", reserve, 0, 3),
                        "heap %.0f MB",
                        jar.peakHeapMb(town.fleet + "/reserve", reserve));
                offers(jar, town, size);
            }
            jar.client().delete(town.fleet);
        }
    }

    private static void besideHighs(RunningJar jar, Town town) {
        IntFunction<double[]> price = call -> new SyntheticFleet(call, true).prices(Town.STEPS, 0.2);
        double hours = 24.0 / Town.STEPS;
        double[] buy = Vectors.scaled(hours, price.apply(0));
        Peer.compareWithHighs(
                jar,
                "Reserve, 200 devices",
                town.fleet + "/reserve",
                15,
                call -> "{%s, \"objective\": {\"type\": \"cost\", \"pricePerKwh\": %s}, %s, %s}"
                        .formatted(Town.horizon(Town.STEPS), Arrays.toString(price.apply(call)), PRODUCT, SUSTAIN),
                peer -> peer.solve(
                        RandomSets.over(town.devices, SyntheticFleet.day(Town.STEPS)),
                        program -> program.minimising(new Cost(new double[Town.STEPS], buy, buy, 0))
                                .sellingReserve(
                                        Vectors.filled(Town.STEPS, 0.03 * hours),
                                        Vectors.filled(Town.STEPS, 0.02 * hours),
                                        (int) (4 / hours),
                                        (int) (0.5 / hours),
                                        false,
                                        0)));
    }

    /** Energy is free here, so the bids are the most that the fleet can hold. */
    private static void bySustain(RunningJar jar, Town town) {
        for (String sustain : List.of("PT15M", "PT1H", "PT4H", "PT24H")) {
            long started = System.nanoTime();
            JsonNode answer = jar.client()
                    .post(
                            town.fleet + "/reserve",
                            "{%s, \"objective\": {\"type\": \"cost\"}, %s, \"symmetric\": true, \"sustain\": \"%s\"}"
                                    .formatted(Town.horizon(Town.STEPS), PRODUCT, sustain))
                    .ok();
            ServiceBenchmark.row(
                    "The same, symmetric, sustain " + sustain,
                    (System.nanoTime() - started) / 1e9,
                    "%.1f kW each way on average; %s",
                    answer.findValues("upKw").stream()
                            .mapToDouble(JsonNode::asDouble)
                            .average()
                            .orElseThrow(),
                    answer.get("status").asString());
        }
    }

    /** The limit lies halfway between the lowest peak and that of the cheapest plan. */
    private static void offers(RunningJar jar, Town town, String size) {
        JsonNode free = jar.client().post(town.optimize(), town.cost()).ok().get("kw");
        double peakKw = IntStream.range(0, Town.STEPS)
                .mapToDouble(t -> town.baseKw[t] + free.get(t).asDouble())
                .max()
                .orElseThrow();
        double lowestKw = jar.client()
                .post(town.optimize(), town.peak())
                .ok()
                .get("value")
                .asDouble();
        String limit = "\"limits\": [{\"maxImportKw\": " + (peakKw + lowestKw) / 2 + "}]";
        double once = jar.medianSeconds(town.optimize(), town.cost(limit), 2, 3);
        ServiceBenchmark.row("Cost under one limit, " + size, once, "");
        Map<String, String> offers = new TreeMap<>(Map.of(
                "down",
                "\"direction\": \"down\"",
                "up",
                "\"direction\": \"up\"",
                "up, under that limit",
                "\"direction\": \"up\", " + limit,
                "up, with a lead time and a cap on the rebound",
                "\"direction\": \"up\", \"fixedUntil\": \"2026-06-01T18:00:00+02:00\", \"maxReboundKw\": "
                        + town.devices.size() / 5));
        offers.forEach((name, fields) -> {
            double seconds = jar.medianSeconds(town.fleet + "/offer", town.cost(WINDOW, fields), 0, 3);
            ServiceBenchmark.row("Five-point offer " + name, seconds, "%.1f times as long", seconds / once);
        });
    }
}
