package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Metrics;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Reserve bids in cases that are worked by hand. */
class ReserveTest {
    private static final String FREE = cost("0");
    private static final String UP = "'upPricePerKwHour': 1";
    private static final String DOWN = "'downPricePerKwHour': 1";
    private static final String LOAD = "'id': 'l', 'type': 'load', 'minKw': 1, 'maxKw': 8";

    private static JsonNode reserve(String fleet, String... members) {
        return post(fleet + "/reserve", members).ok();
    }

    private static void assertBids(JsonNode answer, String side, double... kw) {
        assertThat(answer.get("blocks")
                        .valueStream()
                        .mapToDouble(block -> block.get(side).asDouble())
                        .toArray())
                .as(side)
                .containsExactly(kw, within(1e-5));
    }

    /** Half full, it can move 5 kWh either way, and the plan has no reason to move. */
    @ParameterizedTest
    @CsvSource({"PT1H, 5", "PT2H, 2.5", "PT4H, 1.25", "P7D, 1.25"})
    void aBatteryHoldsWhatLastsForTheWholeActivation(String sustain, double kw) {
        JsonNode answer = reserve(
                fleetOf(BATTERY + ", 'soc': 0.5"),
                hours(4),
                FREE,
                UP,
                DOWN,
                "'block': 'PT4H', 'symmetric': true, 'sustain': '" + sustain + "'");

        assertBids(answer, "upKw", kw);
        assertBids(answer, "downKw", kw);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        assertThat(answer.get("value").asDouble()).isCloseTo(-8 * kw, within(1e-4));
        assertThat(answer.get("bound").asDouble()).isCloseTo(-8 * kw, within(1e-4));
    }

    @Test
    void lossesShortenACallUpAndLengthenACallDown() {
        String fleet = fleetOf(BATTERY + ", 'soc': 0.5, 'chargeEfficiency': 0.8, 'dischargeEfficiency': 0.5");
        JsonNode answer = reserve(fleet, hours(2), FREE, UP, DOWN, "'block': 'PT2H', 'sustain': 'PT2H'");

        assertThat(answer.at("/blocks/0/upKw").asDouble()
                        + answer.at("/blocks/0/downKw").asDouble())
                .isCloseTo(2.5 / 2 + 6.25 / 2, within(1e-5));
    }

    @Test
    void anActivationFromAShortFirstStepReachesIntoTheNext() {
        String horizon =
                "'horizon': {'start': '2026-06-01T12:30:00+02:00', 'firstStep': 'PT30M', 'step': 'PT1H', 'steps': 2}";

        assertBids(
                reserve(
                        fleetOf(BATTERY + ", 'soc': 0.3"),
                        horizon,
                        cost("5, 'exportPricePerKwh': 0"),
                        UP,
                        "'block': 'PT2H'"),
                "upKw",
                2);
    }

    @Test
    void thePlanMovesOnlyWhereReservePaysMoreThanItCosts() {
        JsonNode answer = reserve(fleetOf(LOAD), hours(3), cost("[0.5, 2, 0.5]"), UP, "'block': 'PT2H'");

        assertBids(answer, "upKw", 0, 7);
        assertThat(kw(answer)).containsExactly(new double[] {1, 1, 8}, within(1e-5));
        assertThat(answer.at("/blocks/1/end").asString()).isEqualTo("2026-06-01T15:00:00+02:00");
        assertThat(answer.get("revenue").asDouble()).isCloseTo(7, within(1e-5));
        assertThat(answer.get("valueWithoutReserve").asDouble()).isCloseTo(3, within(1e-9));
    }

    @ParameterizedTest
    @CsvSource({"0, 2, 6", "0, 7, 7", "6.5, 0, 7", "7, 0, 7", "3, 2.5, 5", "6.5, 2, 0", "8, 0, 0"})
    void aBidHasAnAllowedSize(double minimumKw, double incrementKw, double kw) {
        JsonNode answer = reserve(
                fleetOf(LOAD),
                hours(1),
                FREE,
                DOWN,
                "'minimumKw': %s, 'incrementKw': %s".formatted(minimumKw, incrementKw));

        assertBids(answer, "downKw", kw);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        assertThat(warnings(answer)).isEqualTo(kw == 0 ? List.of("fleet minimum-not-reached") : List.of());
    }

    /** Without a minimum it would sell 2 kW, from the power that it draws anyway. Each further kW loses 0.5. */
    @Test
    void aBidIsRaisedToTheMinimumWhereThatStillPays() {
        String fleet = fleetOf("'id': 'l', 'type': 'load', 'minKw': 0, 'maxKw': 8");
        JsonNode answer =
                reserve(fleet, hours(1), cost("1.5, 'exportPricePerKwh': 0"), "'baseLoadKw': -2, 'minimumKw': 5", UP);

        assertBids(answer, "upKw", 5);
        assertThat(answer.get("value").asDouble()).isCloseTo(-0.5, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", 'penaltyPerKwh': 0.001"})
    void aCallKeepsEveryLimitAndFuse(String penalty) {
        String fleet = fleetOf(
                "'id': 'home', 'type': 'site', 'baseLoadKw': 1, 'maxImportKw': " + every("PT1H", 5, 20),
                LOAD + ", 'site': 'home'");

        assertBids(
                reserve(fleet, hours(2), FREE, DOWN, "'limits': [{'maxImportKw': 6" + penalty + "}]"), "downKw", 3, 4);
    }

    @Test
    void withLimitsHoldAlwaysACarCountsAtItsPluggedInPower() {
        String fleet = fleetOf(car("c", "12:30", "13:00", 0, 11) + ", 'maxEnergyKwh': 20");
        String query = String.join(", ", hours(1), FREE, DOWN, "'limits': [{'maxImportKw': 4}]");
        JsonNode onMeans = reserve(fleet, query);
        JsonNode always = reserve(fleet, query, "'limitsHold': 'always'");

        assertBids(onMeans, "downKw", 4);
        assertThat(warnings(onMeans)).containsExactly("fleet limit-holds-on-average");
        assertBids(always, "downKw", 2);
        assertThat(warnings(always)).isEmpty();
    }

    /** In its last hour it can neither fall short nor take more, whatever a shortfall would cost. */
    @Test
    void aCarHoldsOnlyWhatItCanMakeUpFor() {
        String fleet = fleetOf(car("c", "12:00", "14:00", 15, 11) + ", 'shortfallPerKwh': 0.001");

        assertBids(reserve(fleet, hours(2), FREE, UP), "upKw", 7, 0);
    }

    @Test
    void aChargerIsNeverCalledUnderItsMinimum() {
        String fleet = fleetOf(car("c", "12:00", "13:00", 0, 11) + ", 'minChargeKw': 4, 'maxEnergyKwh': 30");
        JsonNode answer = reserve(fleet, hours(1), cost("0.1"), DOWN);

        assertBids(answer, "downKw", 7);
        assertThat(kw(answer)[0]).isCloseTo(4, within(1e-5));
    }

    /** Called down by more than 2 kW, it would be left with less to charge than its minimum allows. */
    @Test
    void aChargerIsNeverLeftWithANeedThatItCannotMeet() {
        String fleet = fleetOf(car("c", "12:00", "14:00", 10, 11) + ", 'minChargeKw': 4");

        assertBids(reserve(fleet, hours(2), FREE, DOWN), "downKw", 2, 0);
    }

    @Test
    void aPolytopeHoldsItsSharesInAllStepsAtOnce() {
        String fleet =
                fleetOf("'id': 'p', 'type': 'polytope', 'a': [[1, 1], [-1, 0], [0, -1]], 'b': [6, 0, 0], " + hours(2));
        JsonNode answer = reserve(fleet, hours(2), FREE, DOWN, "'block': 'PT2H'");

        assertBids(answer, "downKw", 3);
        assertThat(answer.get("bound").asDouble()).isLessThanOrEqualTo(-12 + 1e-5);
    }

    @Test
    void withNothingToSellThePlanIsTheCheapest() {
        for (String prices : List.of("'upPricePerKwHour': 0", UP)) {
            JsonNode answer = reserve(fleetOf(LOAD), hours(1), cost("3"), prices);

            assertThat(kw(answer)).containsExactly(new double[] {1}, within(1e-6));
            assertThat(answer.get("status").asString()).isEqualTo("optimal");
            assertThat(warnings(answer)).containsExactly("fleet nothing-to-bid");
        }
    }

    @Test
    void everyFaultIsNamed() {
        String fleet = fleetOf(LOAD);
        Answer answer = post(
                fleet + "/reserve",
                hours(4),
                "'objective': {'type': 'peak'}, 'block': 'PT90M', 'sustain': 'PT30M', 'incrementKw': -1");

        answer.problem(400, "invalid-input");
        assertThat(answer.errors())
                .hasSize(4)
                .contains(
                        "/block: must be one or more whole steps of PT1H, not PT1H30M",
                        "/sustain: must be one or more whole steps of PT1H, not PT30M");
        assertThat(post(fleet + "/reserve", FREE).errors()).containsExactly("/horizon: is required");
        post(fleet + "/reserve", hours(1), FREE, UP, "'incrementKw': 1e-9").problem(400, "invalid-input");
        post(fleet + "/reserve", hours(1), FREE, UP, "'limits': [{'maxImportKw': 0.5}]")
                .problem(422, "limits-unreachable");
    }

    @Test
    void itAnswersAsCsvAndWithProgressAndIsMeasured() {
        String fleet = fleetOf(LOAD);
        String path = fleet + "/reserve";
        String query = String.join(", ", hours(1), cost("1"), DOWN, "'incrementKw': 1");
        reserve(fleet, query);
        double before = Metrics.of(Api.shared()).sum("flexsum_query_seconds_count", "route=reserve");

        assertThat(Api.shared()
                        .post(path, body(query), "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly(
                        "start,end,kw,upKw,downKw", "2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,1,0,7");
        assertThat(Api.shared()
                        .post(path, body(query, "'setpoints': true"), "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly(
                        "id,2026-06-01T12:00:00+02:00,upKw 2026-06-01T12:00:00+02:00,downKw 2026-06-01T12:00:00+02:00",
                        "l,1,0,7");
        List<String> lines = Api.shared()
                .post(path, body(query), "Accept", "application/x-ndjson")
                .text()
                .lines()
                .toList();
        assertThat(lines.get(0)).startsWith("{\"progress\"");
        assertThat(lines.get(lines.size() - 1)).startsWith("{\"answer\"");
        assertThat(Metrics.of(Api.shared()).sum("flexsum_query_seconds_count", "route=reserve"))
                .isEqualTo(before + 3);
    }
}
