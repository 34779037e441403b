package dev.flexsum.load;

import static dev.flexsum.load.Queries.CHEAPEST;
import static dev.flexsum.load.Queries.DAY;
import static dev.flexsum.load.Queries.NOON;
import static dev.flexsum.load.Queries.PEAK;
import static dev.flexsum.load.Queries.SETPOINTS;
import static dev.flexsum.load.Queries.batteries;
import static dev.flexsum.load.Queries.horizon;
import static dev.flexsum.load.Queries.list;
import static java.util.stream.Collectors.joining;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.json.StrictJson;
import dev.flexsum.settings.Limits;
import dev.flexsum.testing.TestLimits;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import tools.jackson.databind.json.JsonMapper;

/** What the load run sends: a fleet, queries near or past each default limit, and bodies that swell when parsed. */
final class Workload {
    static final int DEVICES = 20_000;

    private static final Limits LIMITS = TestLimits.with(Map.of());
    private static final String LONGEST = horizon("PT1M", LIMITS.steps());
    private static final String FINEST = "\"polygonSides\": " + LIMITS.polygonSides();

    private final SyntheticFleet households = new SyntheticFleet(1, true);
    private final JsonMapper json;
    private final Call mainFleet;

    Workload() {
        JsonMapper.Builder builder = JsonMapper.builder();
        StrictJson.configure(builder, LIMITS);
        json = builder.build();
        mainFleet = batch("main", DEVICES);
    }

    Call mainFleet() {
        return mainFleet;
    }

    /** Devices that no earlier batch had, behind a hundred transformers. */
    Call batch(String fleet, int devices) {
        return Call.post(
                "register " + devices + " devices",
                fleet + "/devices",
                json.writeValueAsString(Map.of("devices", households.devices(devices, SyntheticFleet.MIXED, 100))));
    }

    Call telemetry() {
        String states = list(100, i -> "{\"id\": \"battery-%d\", \"soc\": 0.5}".formatted(i + 1));
        return Call.send("telemetry for 100 devices", "PATCH", "main/devices", "{\"devices\": " + states + "}");
    }

    List<Call> queries() {
        return Stream.concat(ofTheExactSet(), ofInnerSets()).toList();
    }

    private Stream<Call> ofTheExactSet() {
        String base = "\"baseLoadKw\": " + json.writeValueAsString(households.baseLoadKw(96, DEVICES));
        String transformers = list(100, i -> "{\"maxImportKw\": 700, " + tagged("t" + (i + 1)) + "}");
        String mostLimits =
                list(LIMITS.gridLimits(), i -> "{\"maxImportKw\": 900, \"maxExportKw\": 900, " + tagged("t1") + "}");
        String identity = list(LIMITS.steps(), i -> list(LIMITS.steps(), j -> i == j ? "1" : "0"));
        String quadratic = "\"objective\": {\"type\": \"quadratic\", \"c\": %s, \"q\": %s}"
                .formatted(list(LIMITS.steps(), i -> "1"), identity);
        return Stream.of(
                query("cheapest day, setpoints", "optimize", DAY, CHEAPEST, SETPOINTS),
                query("lowest peak, setpoints", "optimize", DAY, PEAK, base, SETPOINTS),
                query("100 transformer limits", "optimize", DAY, CHEAPEST, "\"limits\": " + transformers),
                query("dispatch", "dispatch", DAY, "\"targetKw\": 15000"),
                query("most steps, peak", "optimize", LONGEST, PEAK),
                query("most steps, 200 devices", "optimize", LONGEST, PEAK, batteries(200), SETPOINTS),
                query("most steps, cheapest", "optimize", LONGEST, CHEAPEST, SETPOINTS),
                query("most steps, quadratic", "optimize", LONGEST, quadratic, batteries(100)),
                query("most steps and limits", "optimize", LONGEST, PEAK, tagged("t1"), "\"limits\": " + mostLimits),
                query("most steps, 100 limits", "optimize", LONGEST, PEAK, tagged("t1"), "\"limits\": " + transformers),
                query("instant", "aggregate", NOON),
                query("most sides", "aggregate", NOON, FINEST),
                query("most sides, 3,000 devices", "dispatch", NOON, FINEST, batteries(3000), "\"targetKw\": 100"));
    }

    private static Stream<Call> ofInnerSets() {
        String mostDirections = "\"directions\": " + list(LIMITS.vertices(), Integer::toString);
        return Stream.of(
                query("vertices", "aggregate", DAY),
                query(
                        "most steps and vertices",
                        "aggregate",
                        LONGEST,
                        batteries(4),
                        "\"vertexCount\": " + LIMITS.vertices()),
                query("most steps and directions", "aggregate", LONGEST, batteries(4), mostDirections),
                query("boxes, instant, 4 stages", "aggregate", NOON, method("boxes"), "\"boxes\": {\"stages\": 4}"),
                query("boxes, day", "aggregate", DAY, method("boxes"), tagged("t1")),
                query("hull, day, peak", "optimize", DAY, method("hull"), PEAK, SETPOINTS),
                query("boxes, most steps", "aggregate", LONGEST, method("boxes"), batteries(2)),
                query("homothet, day", "aggregate", DAY, method("homothet")),
                query("homothet, most steps", "aggregate", LONGEST, method("homothet"), batteries(100)));
    }

    /** Some are just small enough to be let in, and some far too large. */
    List<Call> bodies() {
        String rows = IntStream.range(0, 100_000)
                .mapToObj(i -> "load-" + i + ",load,0,2\n")
                .collect(joining());
        return List.of(
                batch("spare", 30_000),
                query("800,000 short ids", "aggregate", ids(800_000)),
                query("5 million short ids", "aggregate", ids(5_000_000)),
                query("250,000 empty limits", "optimize", PEAK, "\"limits\": " + list(250_000, i -> "{}")),
                query("1 million directions", "aggregate", DAY, "\"directions\": " + list(1_000_000, i -> "1")),
                query("one text of 19 MB", "aggregate", method("€".repeat(1000) + "x".repeat(19_000_000))),
                Call.post(
                        "4 million numbers in a device",
                        "main/devices",
                        "{\"devices\": [{\"id\": \"a\", \"b\": " + list(4_000_000, i -> "1") + "}]}"),
                Call.post("CSV of 100,000 rows", "spare/devices?dryRun=true", "id,type,minKw,maxKw\n" + rows)
                        .as("text/csv"),
                Call.post("CSV of one 30 MB row", "spare/devices", "a,".repeat(15_000_000))
                        .as("text/csv"),
                Call.post("300 MB, gzipped", "main/aggregate", " ".repeat(300 << 20))
                        .gzipped(),
                Call.post("nested 100,000 deep", "main/devices", "{\"devices\": " + "[".repeat(100_000)),
                Call.get("page of 10,000 devices", "/api/v1/fleets/main/devices?limit=10000"));
    }

    private static Call query(String name, String route, String... members) {
        return Queries.of(name, "main/" + route, members);
    }

    private static String method(String name) {
        return "\"method\": \"" + name + "\"";
    }

    private static String tagged(String transformer) {
        return "\"select\": {\"tags\": {\"transformer\": \"" + transformer + "\"}}";
    }

    private static String ids(int count) {
        return "\"select\": {\"ids\": " + list(count, i -> "\"" + Integer.toString(i, 36) + "\"") + "}";
    }
}
