package dev.flexsum.web.query;

import dev.flexsum.device.Device;
import dev.flexsum.fleet.Registry;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.Arrays;
import java.util.List;
import tools.jackson.databind.JsonNode;

/** Short ways to write queries and read answers. JSON is written with single quotes. */
final class Ask {
    static final String NOON = "'instant': {'at': '2026-06-01T12:00:00+02:00'}";

    static final String BATTERY =
            "'id': 'b', 'type': 'battery', 'capacityKwh': 10, 'maxChargeKw': 5, 'maxDischargeKw': 5";

    private Ask() {}

    static String car(String id, String from, String to, double energyKwh, double kw) {
        return "'id': '%s', 'type': 'ev', 'arrival': '2026-06-01T%s:00+02:00', 'departure': '2026-06-01T%s:00+02:00', 'energyKwh': %s, 'maxChargeKw': %s"
                .formatted(id, from, to, energyKwh, kw);
    }

    /** An inverter of 5 kVA. */
    static String pv(String id, String availableKw) {
        return "'id': '" + id + "', 'type': 'pv', 'ratedKva': 5, 'availableKw': " + availableKw;
    }

    /** A series from noon. */
    static String every(String step, double... values) {
        return "{'start': '2026-06-01T12:00:00+02:00', 'step': '" + step + "', 'values': " + Arrays.toString(values)
                + "}";
    }

    static double[] kw(JsonNode answer) {
        return numbers(answer.get("kw"));
    }

    static String steps(int count, String step) {
        return "'horizon': {'start': '2026-06-01T12:00:00+02:00', 'step': '" + step + "', 'steps': " + count + "}";
    }

    static String hours(int count) {
        return steps(count, "PT1H");
    }

    static String cost(String prices) {
        return "'objective': {'type': 'cost', 'pricePerKwh': " + prices + "}";
    }

    /** The path of a new fleet; each device is given as its members. */
    static String fleetOf(String... devices) {
        return Api.shared().register(json("[{" + String.join("}, {", devices) + "}]"));
    }

    static String fleetOf(List<Device> devices) {
        String path = Api.newFleet();
        Api.shared().bean(Registry.class).put(path.substring("/fleets/".length()), devices);
        return path;
    }

    static Answer post(String path, String... members) {
        return Api.shared().post(path, body(members));
    }

    static String body(String... members) {
        return json("{" + String.join(", ", members) + "}");
    }

    static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }

    /** Each as {@code device code}. */
    static List<String> warnings(JsonNode answer) {
        return answer.get("warnings")
                .valueStream()
                .map(warning -> warning.path("device").asString("fleet") + " "
                        + warning.get("code").asString())
                .toList();
    }

    private static String json(String text) {
        return text.replace('\'', '"');
    }
}
