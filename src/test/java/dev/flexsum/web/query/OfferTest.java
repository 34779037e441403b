package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.steps;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** Priced shifts in cases that are worked by hand. */
class OfferTest {
    /** Left alone it charges its 10 kWh in the third hour. */
    private static final String CAR = car("c", "12:00", "16:00", 10, 10);

    private static final String DAY = hours(4) + ", " + cost("[0.2, 0.4, 0.1, 0.3]");
    private static final String UP_AT_TWO = window(14, 15, "up");

    private static String window(int from, int to, String direction) {
        return "'from': '2026-06-01T%02d:00:00+02:00', 'to': '2026-06-01T%02d:00:00+02:00', 'direction': '%s'"
                .formatted(from, to, direction);
    }

    private static JsonNode offer(String fleet, String... members) {
        return post(fleet + "/offer", members).ok();
    }

    private static void assertPoints(JsonNode answer, String field, double... values) {
        assertThat(answer.get("points")
                        .valueStream()
                        .mapToDouble(point -> point.get(field).asDouble())
                        .toArray())
                .as(field)
                .containsExactly(values, within(2e-3));
    }

    static String dispatched(String fleet, int steps, JsonNode point) {
        return post(
                        fleet + "/dispatch",
                        hours(steps),
                        "'targetKw': " + point.get("profileKw"),
                        "'softNeeds': " + point.get("softNeeds"))
                .ok()
                .get("status")
                .asString();
    }

    @Test
    void aShiftMovesToTheNextCheapestHour() {
        JsonNode answer = offer(fleetOf(CAR), DAY, UP_AT_TWO);

        assertThat(numbers(answer.get("baselineKw"))).containsExactly(0, 0, 10, 0);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        assertPoints(answer, "kw", 2, 4, 6, 8, 10);
        assertPoints(answer, "cost", 0.2, 0.4, 0.6, 0.8, 1);
    }

    @Test
    void aLeadTimeAndACapOnTheReboundLeaveLess() {
        JsonNode answer = offer(
                fleetOf(CAR),
                DAY,
                UP_AT_TWO,
                "'points': 2, 'maxReboundKw': 3, 'fixedUntil': '2026-06-01T13:00:00+02:00'");

        assertPoints(answer, "kw", 3, 6);
        assertPoints(answer, "cost", 0.6, 1.5);
        assertThat(numbers(answer.at("/points/1/profileKw"))).containsExactly(new double[] {0, 3, 4, 3}, within(2e-3));
    }

    @Test
    void aShiftDownIsHeldInEveryStepOfTheWindow() {
        JsonNode answer = offer(fleetOf(CAR), DAY, window(12, 14, "down"), "'points': 1");

        assertPoints(answer, "kw", 5);
        assertPoints(answer, "cost", 2);
    }

    @Test
    void leavingADearBaselineCanSaveMoney() {
        JsonNode answer = offer(fleetOf(CAR), DAY, window(13, 14, "up"), "'points': 2, 'baselineKw': [0, 10, 0, 0]");

        assertThat(answer.get("baselineCost").asDouble()).isCloseTo(4, within(1e-4));
        assertPoints(answer, "cost", -1.5, -3);
    }

    @Test
    void aSoftNeedIsMissedAtItsPriceAndDispatchIsToldSo() {
        String fleet = fleetOf(CAR + ", 'shortfallPerKwh': 2");
        JsonNode answer = offer(fleet, DAY, UP_AT_TWO, "'points': 2, 'maxReboundKw': 2");

        assertPoints(answer, "cost", 0.2 + 0.4 + 0.3, 0.2 + 0.4 + 0.6 + 4 * 1.9);
        assertThat(answer.findValues("softNeeds").stream().map(JsonNode::asBoolean))
                .containsExactly(false, true);
        assertThat(warnings(answer)).containsExactly("fleet soft-needs-missed");
        assertThat(answer.get("points"))
                .allSatisfy(point -> assertThat(dispatched(fleet, 4, point)).isEqualTo("delivered"));
    }

    @Test
    void shiftsThatAChargerCannotHoldAreLeftOut() {
        JsonNode answer = offer(fleetOf(CAR + ", 'minChargeKw': 3"), DAY, UP_AT_TWO);

        assertPoints(answer, "kw", 4, 6, 10);
        assertThat(answer.get("status").asString()).isEqualTo("feasible");
        assertThat(warnings(answer)).containsExactly("fleet points-omitted");
    }

    @Test
    void aFleetThatCannotShiftSaysSo() {
        JsonNode answer = offer(fleetOf(CAR), DAY, window(12, 13, "up"));

        assertThat(answer.get("points")).isEmpty();
        assertThat(warnings(answer)).containsExactly("fleet nothing-to-offer");
    }

    @Test
    void aBaselineOutOfReachIsRefusedWithItsWorstStep() {
        Answer answer = post(fleetOf(CAR) + "/offer", DAY, UP_AT_TWO, "'baselineKw': [0, 0, 12, 0]");

        answer.problem(422, "baseline-unreachable");
        assertThat(answer.errors())
                .containsExactly(
                        "/baselineKw: the fleet cannot follow it; the nearest schedule has 10 kW and not 12 at 2026-06-01T14:00:00+02:00");
        post(fleetOf(CAR) + "/offer", DAY, UP_AT_TWO, "'baselineKw': [0, 0, 10, 0], 'limits': [{'maxImportKw': 8}]")
                .problem(422, "baseline-unreachable");
    }

    @Test
    void everyFaultOfTheWindowIsNamed() {
        String path = fleetOf(CAR) + "/offer";

        assertThat(post(path, DAY, window(14, 17, "up"), "'fixedUntil': '2026-06-01T12:30:00+02:00'")
                        .errors())
                .containsExactly(
                        "/to: must lie within the horizon, from 2026-06-01T12:00:00+02:00 to 2026-06-01T16:00:00+02:00, not at 2026-06-01T17:00:00+02:00",
                        "/fixedUntil: must be a boundary between steps, such as 2026-06-01T12:00:00+02:00 or 2026-06-01T13:00:00+02:00, not 2026-06-01T12:30:00+02:00");
        assertThat(post(path, DAY, window(14, 14, "left"), "'points': 0, 'fixedUntil': '2026-06-01T15:00:00+02:00'")
                        .errors())
                .extracting(error -> error.substring(0, error.indexOf(':')))
                .containsExactlyInAnyOrder("/to", "/direction", "/points", "/fixedUntil");
        assertThat(post(path, DAY).errors()).hasSize(3);
        post(path, DAY, UP_AT_TWO, "'points': 101").problem(413, "query-too-large");
    }

    @Test
    void itAnswersAsCsvAndWithProgress() {
        String path = fleetOf("'id': '=l', 'type': 'load', 'minKw': 0, 'maxKw': 4") + "/offer";
        String query = String.join(", ", hours(1), cost("0.5"), window(12, 13, "down"), "'points': 2");
        String step = "2026-06-01T12:00:00+02:00,2026-06-01T13:00:00+02:00,";

        assertThat(Api.shared()
                        .post(path, body(query), "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly("start,end,shiftKw,cost,baselineKw,profileKw", step + "2,1,0,2", step + "4,2,0,4");
        assertThat(Api.shared()
                        .post(path, body(query, "'setpoints': true"), "Accept", "text/csv")
                        .text()
                        .lines())
                .containsExactly("shiftKw,id,2026-06-01T12:00:00+02:00", "2,'=l,2", "4,'=l,4");
        assertThat(Api.shared()
                        .post(path, body(query), "Accept", "application/x-ndjson")
                        .text())
                .startsWith("{\"progress\"")
                .contains("\n{\"answer\"");
    }
}
