package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Uploads.numbers;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.Arrays;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class OpenAdrTest {
    private final Api api = Api.shared();
    private final String fleet = api.register("""
            [{"id": "pump", "type": "load", "minKw": -10, "maxKw": 10, "tags": {"site": "a"}},
             {"id": "lamp", "type": "load", "minKw": 1, "maxKw": 1}]""");

    /** An event of hourly intervals, each written as {@code TYPE=values} with spaces between payloads. */
    static String event(String more, String... intervals) {
        return """
                {"programID": "p", "id": "e1", "intervalPeriod": {"start": "2026-06-01T10:00:00Z", "duration": "PT1H"}, %s
                 "intervals": [%s]}""".formatted(
                more,
                Arrays.stream(intervals)
                        .map(interval -> interval.replaceAll("(\\w+)=(\\S+)", "{\"type\":\"$1\",\"values\":[$2]}")
                                .replace(' ', ','))
                        .map(payloads -> "{\"id\": 0, \"payloads\": [" + payloads + "]}")
                        .collect(Collectors.joining(",")));
    }

    @Test
    void pricesAndLimitsBecomeAnOptimizeQueryThatGivesTheSameAnswerByItself() {
        JsonNode result = send(
                        event(
                                "",
                                "PRICE=-0.1 EXPORT_PRICE=-0.2 IMPORT_CAPACITY_LIMIT=6",
                                "PRICE=0.3 EXPORT_PRICE=0.2 EXPORT_CAPACITY_LIMIT=2 GHG=400",
                                "PRICE=-0.1 EXPORT_PRICE=-0.2"),
                        "baseLoadKw=1")
                .ok();

        assertThat(result.path("route").asString()).isEqualTo("optimize");
        assertThat(numbers(result.at("/answer/kw"))).containsExactly(new double[] {5, -3, 11}, within(1e-2));
        assertThat(Uploads.texts(result.path("notes"))).contains("payloads of type 'GHG' were not used");
        assertThat(api.post(fleet + "/optimize", result.path("query").toString())
                        .ok())
                .isEqualTo(result.path("answer"));
    }

    @Test
    void strictAndLimitsHoldGoIntoTheQuery() {
        JsonNode query = send(event("", "IMPORT_CAPACITY_LIMIT=6"), "strict=true", "limitsHold=always")
                .ok()
                .path("query");

        assertThat(query.path("strict").asBoolean()).isTrue();
        assertThat(query.path("limitsHold").asString()).isEqualTo("always");
        send(event("", "DISPATCH_SETPOINT=1 IMPORT_CAPACITY_LIMIT=6"), "limitsHold=always")
                .problem(422, "limits-unsupported");
    }

    @Test
    void limitsAloneAreKept() {
        JsonNode result = send(event("", "export_capacity_limit=4")).ok();

        assertThat(result.at("/answer/kw/0").asDouble()).isGreaterThanOrEqualTo(-4 - 1e-6);
    }

    /** Two hours that must be cut into seconds, as the plan starts a second before the event's hours do. */
    @Test
    void signalsOfManyThousandValuesHold() {
        String[] bySeconds = {"from=2026-06-01T10:59:59Z", "to=2026-06-01T12:59:59Z", "step=PT1H"};
        String limit = "EXPORT_CAPACITY_LIMIT=";

        JsonNode limited =
                send(event("", limit + 4, limit + 5, limit + 3), bySeconds).ok();
        JsonNode priced =
                send(event("", "PRICE=1", "PRICE=1", "PRICE=-1"), bySeconds).ok();

        assertThat(numbers(limited.at("/query/limits/0/maxExportKw/values")))
                .hasSize(7200)
                .containsOnly(3, 4, 5);
        assertThat(numbers(priced.at("/answer/kw"))).containsExactly(new double[] {-9, 11}, within(1e-2));
    }

    @Test
    void aSetpointIsConsumptionAndAnEnergyIsSpreadOverItsInterval() {
        String units = "\"payloadDescriptors\": [{\"payloadType\": \"DISPATCH_SETPOINT\", \"units\": \"KWH\"}],";
        JsonNode result = send(event(units, "DISPATCH_SETPOINT=2,4"), "tag.site=a", "setpoints=true")
                .ok();

        assertThat(result.at("/answer/status").asString()).isEqualTo("delivered");
        assertThat(result.at("/query/horizon/step").asString()).isEqualTo("PT30M");
        assertThat(numbers(result.at("/answer/setpoints/0/kw"))).containsExactly(new double[] {4, 8}, within(1e-3));
    }

    @Test
    void aSetpointNeedsNoTariffUnlessItIsToBeFollowedAtTheLeastCost() {
        String homes = api.register("""
                [{"id": "dear", "type": "site", "pricePerKwh": 0.4},
                 {"id": "cheap", "type": "site", "pricePerKwh": {"name": "spot"}, "maxImportKw": 3},
                 {"id": "a", "type": "load", "site": "dear", "minKw": 0, "maxKw": 4},
                 {"id": "b", "type": "load", "site": "cheap", "minKw": 0, "maxKw": 4}]""");
        String event = event("", "DISPATCH_SETPOINT=5");

        JsonNode plain = api.post(homes + "/openadr", event).ok();
        assertThat(plain.at("/answer/status").asString()).isEqualTo("delivered");
        assertThat(plain.path("query").has("cheapest")).isFalse();
        assertThat(plain.path("answer").has("cost")).isFalse();

        api.put(homes + "/series/spot", "0.1").ok();
        JsonNode cheapest = api.post(homes + "/openadr?cheapest=true", event).ok();
        assertThat(cheapest.at("/answer/cost").asDouble()).isCloseTo(3 * 0.1 + 2 * 0.4, within(1e-3));
    }

    @Test
    void anEventsDurationRepeatsItsIntervals() {
        JsonNode result = send(
                        event("\"duration\": \"P9999Y\",", "PRICE=1", "PRICE=2"),
                        "dryRun=true",
                        "from=2026-07-01T11:00Z",
                        "to=2026-07-01T14:00Z",
                        "step=PT15M")
                .ok();

        assertThat(numbers(result.at("/query/objective/pricePerKwh/values"))).containsExactly(2, 1, 2);
        assertThat(result.at("/query/horizon/steps").asInt()).isEqualTo(12);
        assertThat(result.has("answer")).isFalse();
    }

    @Test
    void refusesWhatItCannotFollow() {
        String kva = "\"payloadDescriptors\": [{\"payloadType\": \"IMPORT_CAPACITY_LIMIT\", \"units\": \"KVA\"}],";

        assertThat(send(event("", "DISPATCH_SETPOINT=-1")).errors())
                .singleElement()
                .asString()
                .startsWith("/intervals/0/payloads/0/values/0");
        assertThat(send(event("", "PRICE=1", "GHG=1", "PRICE=1"))
                        .problem(422, "series-gap")
                        .toString())
                .contains("2026-06-01T11:00:00Z");
        send(event("", "PRICE=1 PRICE=2")).problem(400, "invalid-input");
        send(event("", "SIMPLE=1")).problem(422, "event-unusable");
        send(event("", "DISPATCH_SETPOINT=5 IMPORT_CAPACITY_LIMIT=4")).problem(422, "event-unusable");
        send(event(kva, "IMPORT_CAPACITY_LIMIT=4")).problem(422, "unit-unsupported");
        send(event("\"duration\": \"P9999Y\",", "PRICE=1")).problem(413, "event-too-long");
    }

    @Test
    void intervalsMayBeListedInAnyOrder() {
        JsonNode result = send("{\"intervals\": [%s, %s]}"
                        .formatted(timed("2026-06-01T21:00:00Z", "PT1H", 8), timed("2026-06-01T20:00:00Z", "PT1H", 3)))
                .ok();

        assertThat(result.at("/query/horizon/start").asString()).isEqualTo("2026-06-01T20:00:00Z");
        assertThat(numbers(result.at("/answer/kw"))).containsExactly(new double[] {3, 8}, within(1e-2));
    }

    @Test
    void anEventRepeatsFromItsEarliestInterval() {
        JsonNode result = send("{\"duration\": \"PT3H\", \"intervals\": [%s, %s]}"
                        .formatted(timed("2026-06-01T21:00:00Z", "PT1H", 8), timed("2026-06-01T20:00:00Z", "PT1H", 3)))
                .ok();

        assertThat(numbers(result.at("/query/limits/0/maxImportKw/values"))).containsExactly(3, 8, 3);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            "intervalPeriod": {"start": "0001-01-01", "duration": "PT0S"}
            "intervalPeriod": {"start": "0001-01-01T00:00:00", "duration": "PT0H"}
            "intervalPeriod": {"start": "0001-01-01T00:00:00.000Z", "duration": "P0Y0M0DT0H0M0.0S"}
            "intervalPeriod": {"start": "0001-01-01"}, "duration": "PT0S"
            """)
    void aCancelledEventIsNotPlannedWhateverItsIntervalsSay(String period) {
        send("{%s, \"intervals\": [%s]}".formatted(period, timed("2026-06-01T20:00:00Z", "PT1H", 3)))
                .problem(422, "event-cancelled");
        send("{" + period + "}").problem(422, "event-cancelled");
    }

    @Test
    void aCancelledIntervalIsLeftOutAndAZeroDefaultCancelsNothing() {
        String cancelled = timed("0001-01-01", "PT0S", 1);
        JsonNode result =
                send("""
                {"intervalPeriod": {"start": "2026-06-01T20:00:00Z", "duration": "PT0S"}, "intervals": [%s, %s]}""".formatted(cancelled, timed("0001-01-01", "PT10M", 3))).ok();

        assertThat(numbers(result.at("/query/limits/0/maxImportKw/values"))).containsExactly(3);
        assertThat(Uploads.texts(result.path("notes")))
                .contains("intervals that are cancelled were not used: /intervals/0");
        send("{\"intervals\": [" + cancelled + "]}").problem(422, "event-cancelled");
    }

    @Test
    void whatIsNotUsedIsNoted() {
        String more = """
                "duration": "PT2H", "priority": 0, "reportDescriptors": null,
                "payloadDescriptors": [{"payloadType": "PRICE", "units": "KWH", "scale": 1000}],""";
        String event = event(more, "PRICE=1", "PRICE=2", "PRICE=3").replace("\"id\": 0", "\"id\": 0, \"period\": {}");

        assertThat(Uploads.texts(send(event, "step=PT2H").ok().path("notes")))
                .containsExactly(
                        "members of the event that were not used: 'priority', 'scale', 'period'",
                        "values outside the time planned were not used: /intervals/2/payloads/0",
                        "PRICE changes within a step, so its mean holds for all of that step");
    }

    @Test
    void twoUnitsForOneSignalAreRefused() {
        String units = """
                "payloadDescriptors": [{"payloadType": "IMPORT_CAPACITY_LIMIT", "units": "KW"},
                                       {"payloadType": "IMPORT_CAPACITY_LIMIT", "units": "KWH"}],""";

        send(event(units, "IMPORT_CAPACITY_LIMIT=4")).problem(422, "unit-unsupported");
    }

    /** An interval with a period of its own, in which drawing is paid for and limited. */
    private static String timed(String start, String duration, double limitKw) {
        return """
                {"intervalPeriod": {"start": "%s", "duration": "%s"},
                 "payloads": [{"type": "PRICE", "values": [-1]}, {"type": "IMPORT_CAPACITY_LIMIT", "values": [%s]}]}""".formatted(start, duration, limitKw);
    }

    private Answer send(String event, String... parameters) {
        return api.post(fleet + "/openadr" + Uploads.query(parameters), event);
    }
}
