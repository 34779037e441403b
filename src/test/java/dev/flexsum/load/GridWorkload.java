package dev.flexsum.load;

import static dev.flexsum.load.Queries.CHEAPEST;
import static dev.flexsum.load.Queries.DAY;
import static dev.flexsum.load.Queries.NOON;
import static dev.flexsum.load.Queries.PEAK;
import static dev.flexsum.load.Queries.SETPOINTS;
import static dev.flexsum.load.Queries.batteries;
import static dev.flexsum.load.Queries.horizon;
import static dev.flexsum.load.Queries.list;

import dev.flexsum.demo.SyntheticFeeder;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.demo.SyntheticHomes;
import dev.flexsum.json.DeviceJson;
import java.util.List;

/** What the load run asks of homes, a depot, a feeder and the markets. */
final class GridWorkload {
    private static final String BAND = "\"network\": {\"minVoltagePu\": 0.96, \"maxVoltagePu\": 1.06}";
    private static final String RESERVE =
            "\"upPricePerKwHour\": 0.03, \"downPricePerKwHour\": 0.02, \"block\": \"PT4H\", \"sustain\": \"PT30M\"";
    private static final String EVENING = "\"from\": \"%s\", \"to\": \"%s\", \"direction\": \"down\""
            .formatted(SyntheticFleet.NOON.plusHours(6), SyntheticFleet.NOON.plusHours(8));
    private static final String BASELINE = "\"baseline\": true, \"omitIdle\": true";

    private GridWorkload() {}

    static List<Call> fleets() {
        SyntheticFeeder feeder = new SyntheticFeeder(907, 55, 1);
        return List.of(
                Call.send("feeder", "PUT", "street/network", feeder.openDss()).as("text/plain"),
                Call.post("street", "street/devices", DeviceJson.batch(feeder.connect(SyntheticHomes.street(55, 1)))),
                Call.post("homes", "homes/devices", DeviceJson.batch(SyntheticHomes.street(1000, 1))),
                Call.post(
                        "depot",
                        "depot/devices",
                        DeviceJson.batch(new SyntheticFleet(1, true).devices(1000, SyntheticFleet.SWITCHING, 1))));
    }

    static List<Call> queries() {
        String limit = "\"limits\": [{\"maxImportKw\": 1500}]";
        return List.of(
                Queries.of("homes, own bills", "homes/optimize", DAY, CHEAPEST, SETPOINTS, BASELINE),
                Queries.of("homes under a limit", "homes/optimize", DAY, CHEAPEST, limit),
                Queries.of("homes, 1,344 steps", "homes/optimize", horizon("PT1M", 1344), PEAK),
                Queries.of("homes, vertices", "homes/aggregate", DAY),
                Queries.of("depot under a limit", "depot/optimize", DAY, CHEAPEST, limit, SETPOINTS),
                Queries.of(
                        "depot, at each moment", "depot/optimize", DAY, CHEAPEST, limit, "\"limitsHold\": \"always\""),
                Queries.of("1,344 power flows", "street/powerflow", horizon("PT1M", 1344)),
                Queries.of("secure schedule", "street/optimize", DAY, CHEAPEST, BAND, BASELINE),
                Queries.of("envelopes", "street/envelopes", DAY, BAND),
                Queries.of("secure region", "street/aggregate", NOON, BAND),
                Queries.of("reserve, 500 batteries", "main/reserve", DAY, CHEAPEST, RESERVE, batteries(500), SETPOINTS),
                Queries.of("reserve, all devices", "main/reserve", DAY, CHEAPEST, RESERVE),
                Queries.of("offer, 2,000 batteries", "main/offer", DAY, CHEAPEST, EVENING, batteries(2000), SETPOINTS),
                Queries.of(
                        "a year, 20 batteries",
                        "main/optimize",
                        horizon("PT15M", 35_040),
                        CHEAPEST,
                        batteries(20),
                        SETPOINTS,
                        BASELINE),
                Queries.of(
                        "a year, 5,000 batteries",
                        "main/optimize",
                        horizon("PT15M", 35_040),
                        CHEAPEST,
                        batteries(5000)));
    }

    static List<Call> bodies() {
        return List.of(
                Call.send(
                                "feeder of 30,000 buses",
                                "PUT",
                                "spare/network",
                                new SyntheticFeeder(30_000, 2000, 2).openDss())
                        .as("text/plain"),
                Call.send(
                        "10,000 bad patches, skipped",
                        "PATCH",
                        "main/devices?onError=skip",
                        "{\"devices\": " + list(10_000, i -> "{\"id\": \"" + i + "\"}") + "}"),
                Call.send(
                        "250,000 non-patches, skipped",
                        "PATCH",
                        "main/devices?onError=skip",
                        "{\"devices\": " + list(250_000, i -> "1") + "}"));
    }
}
