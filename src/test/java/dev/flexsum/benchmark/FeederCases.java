package dev.flexsum.benchmark;

import dev.flexsum.demo.SyntheticFeeder;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.demo.SyntheticHomes;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import tools.jackson.databind.JsonNode;

/** Synthetic low-voltage streets: one as large as the IEEE European test feeder, and one of ten times that size. */
final class FeederCases {
    private static final int BUSES = 907;
    private static final int HOMES = 55;
    private static final int MINUTES = 1440;
    private static final String FLEET = "/fleets/feeder";
    private static final String LIMITS = "\"network\": {\"minVoltagePu\": 0.96, \"maxVoltagePu\": 1.06%s}";

    private FeederCases() {}

    static void run(RunningJar jar) {
        store(jar, 1);
        double ofSmall = flows(jar, MINUTES / 10);
        String minutes = minutes(MINUTES);
        ServiceBenchmark.row(
                "1,440 one-minute flows, 2,721 nodes",
                flows(jar, MINUTES),
                "%d MB of JSON",
                jar.client().post(FLEET + "/powerflow", minutes).text().length() >> 20);
        for (boolean reactive : new boolean[] {false, true}) {
            schedule(jar, reactive);
        }
        for (String fairness : List.of("proportional", "equal")) {
            String query = "{%s, %s, \"fairness\": \"%s\"}"
                    .formatted(Town.horizon(Town.STEPS), LIMITS.formatted(""), fairness);
            ServiceBenchmark.row("Envelopes, " + fairness, jar.medianSeconds(FLEET + "/envelopes", query, 2, 3), "");
        }
        String noon = "{\"instant\": {\"at\": \"%s\"}, %s}"
                .formatted(Horizon.format(SyntheticFleet.NOON), LIMITS.formatted(""));
        ServiceBenchmark.row("The P-Q region at noon", jar.medianSeconds(FLEET + "/aggregate", noon, 2, 3), "");
        store(jar, 10);
        double ofLarge = flows(jar, MINUTES / 10);
        ServiceBenchmark.row("144 flows, 27,210 nodes", ofLarge, "%.1f× as long as on 2,721 nodes", ofLarge / ofSmall);
        jar.client().delete(FLEET);
    }

    /** Each base load changes every minute, and has reactive power, so that no two steps ask the same. */
    private static void store(RunningJar jar, int times) {
        SyntheticFeeder feeder = new SyntheticFeeder(times * BUSES, times * HOMES, 1);
        jar.client()
                .send("PUT", FLEET + "/network", "text/plain", feeder.openDss().getBytes(StandardCharsets.UTF_8))
                .ok();
        Random random = new Random(1);
        List<Device> street = feeder.connect(SyntheticHomes.street(times * HOMES, 1)).stream()
                .map(device -> device.site() != null
                        ? device
                        : DeviceDraft.of(device)
                                .set("powerFactor", 0.95)
                                .set(
                                        "baseLoadKw",
                                        new Series.Stepped(
                                                SyntheticFleet.NOON,
                                                Duration.ofMinutes(1),
                                                random.doubles(MINUTES, 0.1, 1.2)
                                                        .toArray()))
                                .restore())
                .toList();
        jar.register(FLEET, street);
    }

    private static String minutes(int count) {
        return "{\"horizon\": {\"start\": \"%s\", \"step\": \"PT1M\", \"steps\": %d}}"
                .formatted(Horizon.format(SyntheticFleet.NOON), count);
    }

    private static double flows(RunningJar jar, int count) {
        return jar.medianSeconds(FLEET + "/powerflow", minutes(count), 5, 5);
    }

    /** Its status may be feasible, so it is timed here. */
    private static void schedule(RunningJar jar, boolean reactive) {
        String query = "{%s, \"objective\": {\"type\": \"cost\"}, %s}"
                .formatted(Town.horizon(Town.STEPS), LIMITS.formatted(", \"reactive\": " + reactive));
        JsonNode answer = jar.client().post(FLEET + "/optimize", query).ok();
        double seconds = RunningJar.median(1, 3, run -> {
            long started = System.nanoTime();
            jar.client().post(FLEET + "/optimize", query).ok();
            return (System.nanoTime() - started) / 1e9;
        });
        ServiceBenchmark.row(
                "Secure schedule" + (reactive ? " with reactive power" : ""),
                seconds,
                "%s; %d devices; limits bind %d times",
                answer.get("status").asString(),
                answer.get("devices").asInt(),
                answer.at("/network/binding").findValues("steps").stream()
                        .mapToInt(JsonNode::size)
                        .sum());
    }
}
