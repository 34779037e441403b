package dev.flexsum.web.formats;

import java.util.Arrays;
import java.util.stream.Collectors;

/** Writes sites, the devices behind them and plans for them in short. */
final class SitePlans {
    static final String START = "2026-06-01T10:00:00Z";

    private SitePlans() {}

    /** Fields are JSON members with single quotes. */
    static String device(String type, String id, String fields) {
        return "{'type': '%s', 'id': '%s', %s}".formatted(type, id, fields).replace('\'', '"');
    }

    static String site(String id, String fields) {
        return device("site", id, fields);
    }

    static String car(String id, String site) {
        return device("ev", id, """
                'site': '%s', 'arrival': '2026-06-01T00:00:00Z', 'departure': '2026-06-02T00:00:00Z',
                'energyKwh': 60, 'maxChargeKw': 11, 'maxDischargeKw': 7""".formatted(site));
    }

    static String battery(String id, String site, double kw) {
        return device("battery", id, """
                'site': '%s', 'capacityKwh': 1000, 'soc': 0.5, 'maxChargeKw': %s, 'maxDischargeKw': %2$s""".formatted(site, kw));
    }

    static String pv(String id, String site, double kw) {
        return device("pv", id, "'site': '%s', 'ratedKva': %s, 'availableKw': %2$s".formatted(site, kw));
    }

    static String hourly(double... values) {
        return "{'start': '%s', 'step': 'PT1H', 'values': %s}".formatted(START, Arrays.toString(values));
    }

    /** Hourly steps, from setpoints that are written as {@code id: kW, kW}. */
    static String plan(String... setpoints) {
        return """
                {"horizon": {"start": "%s", "step": "PT1H", "steps": %d}, "setpoints": [%s]}""".formatted(
                        START,
                        setpoints[0].split(",", -1).length,
                        Arrays.stream(setpoints)
                                .map(text -> text.replaceAll("(.*): (.*)", "{\"id\": \"$1\", \"kw\": [$2]}"))
                                .collect(Collectors.joining(", ")));
    }
}
