package dev.flexsum.load;

import static java.util.stream.Collectors.joining;

import dev.flexsum.demo.SyntheticFleet;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The parts that the load run's queries are written from. */
final class Queries {
    static final int TIME_LIMIT_SECONDS = 10;
    static final String DAY = horizon("PT15M", 96);
    static final String NOON = "\"instant\": {\"at\": \"" + SyntheticFleet.NOON + "\"}";
    static final String PEAK = "\"objective\": {\"type\": \"peak\"}";
    static final String CHEAPEST = "\"objective\": {\"type\": \"cost\", \"pricePerKwh\": 0.2}";
    static final String SETPOINTS = "\"setpoints\": true";

    private Queries() {}

    static Call of(String name, String fleetRoute, String... members) {
        String timeLimit = "\"timeLimit\": \"PT" + TIME_LIMIT_SECONDS + "S\"";
        return Call.post(name, fleetRoute, "{" + String.join(", ", members) + ", " + timeLimit + "}");
    }

    static String horizon(String step, int steps) {
        return "\"horizon\": {\"start\": \"%s\", \"step\": \"%s\", \"steps\": %d}"
                .formatted(SyntheticFleet.NOON, step, steps);
    }

    static String batteries(int count) {
        return "\"select\": {\"ids\": " + list(count, i -> "\"battery-" + (i + 1) + "\"") + "}";
    }

    static String list(int count, IntFunction<String> item) {
        return IntStream.range(0, count).mapToObj(item).collect(joining(",", "[", "]"));
    }
}
