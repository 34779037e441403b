package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Devices that switch, in cases whose right answers can be worked out by hand. */
class SwitchingTest {

    private static final Offset<Double> WATT = within(1e-3);
    private static final String SIX_AMPERES = ", 'minChargeKw': 4.14";
    private static final String BEHIND = ", 'site': 'home'";

    private static String washer(String kw, String duration, String from, String to) {
        return "'id': 'washer', 'type': 'appliance', 'kw': %s, 'duration': '%s', 'earliestStart': '2026-06-01T%s:00+02:00', 'latestEnd': '2026-06-01T%s:00+02:00'"
                .formatted(kw, duration, from, to);
    }

    private static String[] chargers(int count, double energyKwh, String until) {
        return IntStream.range(0, count)
                .mapToObj(i -> car("car" + i, "12:00", until, energyKwh, 11) + SIX_AMPERES)
                .toArray(String[]::new);
    }

    private static JsonNode cheapest(String fleet, String prices, String... more) {
        return post(
                        fleet + "/optimize",
                        Stream.concat(Stream.of(hours(prices.split(",", -1).length), cost(prices)), Stream.of(more))
                                .toArray(String[]::new))
                .ok();
    }

    @Test
    void aCarChargesAtOnceAndLeavesItsLastStepTheMinimum() {
        assertThat(kw(cheapest(fleetOf(chargers(1, 24, "16:00")), "[1, 1, 1, 1]")))
                .containsExactly(11, 8.86, 4.14, 0);
    }

    @Test
    void theMinimumScalesWithTheShareThatIsPluggedIn() {
        String fleet = fleetOf(car("car", "12:30", "14:00", 12, 11) + SIX_AMPERES);

        assertThat(kw(cheapest(fleet, "[2, 1]"))).containsExactly(2.07, 9.93);
    }

    @Test
    void aRestUnderTheMinimumTakesTheCheapestStepAndWarns() {
        JsonNode answer = cheapest(fleetOf(chargers(1, 0.8, "15:00")), "[3, 1, 2]");

        assertThat(kw(answer)).containsExactly(0, 0.8, 0);
        assertThat(warnings(answer)).containsExactly("car0 minimum-relaxed");
    }

    @Test
    void anOnOffHeatPumpRunsInWholeSteps() {
        String fleet = fleetOf("""
'id': 'pump', 'type': 'thermal', 'mode': 'heating', 'maxKw': 3, 'minKw': 3, 'cop': 3, 'resistanceCPerKw': 5,
'capacitanceKwhPerC': 8, 'temperatureC': 20.6, 'minTemperatureC': 20, 'maxTemperatureC': 23, 'ambientC': 1""");

        // The room loses 0.5 °C an hour, and an hour's heat gives 1.1.
        assertThat(kw(cheapest(fleet, "[2, 3, 9, 1, 4]"))).containsExactly(3, 0, 0, 3, 0);
    }

    @Test
    void equalCarsTakeTurnsUnderALimit() {
        JsonNode answer = cheapest(fleetOf(chargers(4, 5, "16:00")), "[1, 2, 3, 4]", "'limits': [{'maxImportKw': 8}]");

        assertThat(kw(answer)).containsExactly(new double[] {5, 5, 5, 5}, WATT);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
    }

    @Test
    void aLimitUnderTheMinimumIsProvedOutOfReach() {
        Answer answer = post(
                fleetOf(chargers(1, 6, "15:00")) + "/optimize", hours(3), cost("1"), "'limits': [{'maxImportKw': 4}]");

        assertThat(answer.status()).isEqualTo(422);
        assertThat(answer.text()).contains("limits-unreachable");
    }

    @Test
    void aFuseUnderTheMinimumLeavesTheCarOff() {
        String fleet = fleetOf("'id': 'home', 'type': 'site', 'maxImportKw': 4", chargers(1, 6, "15:00")[0] + BEHIND);

        JsonNode answer = cheapest(fleet, "[1, 1, 1]");

        assertThat(kw(answer)).containsExactly(0, 0, 0);
        assertThat(warnings(answer)).containsExactly("car0 limit-relaxed");
    }

    @Test
    void anApplianceRunsItsPhasesUnbrokenFromItsEarliestStartOrAStepsBoundary() {
        String fleet = fleetOf(washer("[2, 1]", "PT2H", "12:30", "17:00"));

        assertThat(kw(cheapest(fleet, "[1, 1, 1, 1, 1]"))).containsExactly(1, 1.5, 0.5, 0, 0);
        assertThat(kw(cheapest(fleet, "[5, 1, 9, 2, 3]"))).containsExactly(0, 0, 0, 2, 1);
    }

    @Test
    void anApplianceMayStartPastTheHorizon() {
        assertThat(kw(cheapest(fleetOf(washer("2", "PT2H", "12:00", "16:00")), "[1, 1]")))
                .containsExactly(0, 0);
        assertThat(kw(cheapest(fleetOf(washer("2", "PT2H", "12:00", "15:00")), "[1, 1]")))
                .containsExactly(0, 2);
    }

    @Test
    void anInterruptibleRunKeepsTheOrderOfItsPhasesAndEndsWithinAStep() {
        String fleet = fleetOf(washer("[3, 3, 1, 1, 2]", "PT150M", "12:00", "17:00") + ", 'interruptible': true");

        assertThat(kw(cheapest(fleet, "[9, 1, 8, 2, 3]"))).containsExactly(0, 3, 0, 1, 1);
    }

    @Test
    void aRunUnderWayIsFixedAndOneWhoseWindowHasClosedIsOver() {
        String started = washer("[4, 2]", "PT2H", "11:00", "18:00") + ", 'startedAt': '2026-06-01T11:30:00+02:00'";

        assertThat(kw(cheapest(fleetOf(started), "[9, 9, 1]"))).containsExactly(3, 1, 0);
        assertThat(kw(cheapest(fleetOf(washer("2", "PT1H", "09:00", "12:00")), "[-1]")))
                .containsExactly(0);
    }

    @Test
    void anApplianceThatCanNoLongerFinishStartsAtOnce() {
        JsonNode answer = cheapest(fleetOf(washer("2", "PT2H", "10:00", "13:00")), "[9, 9, 1]");

        assertThat(kw(answer)).containsExactly(2, 2, 0);
        assertThat(warnings(answer)).containsExactly("washer limit-relaxed");
    }

    @Test
    void anApplianceThatItsFuseCannotCarryStaysOff() {
        JsonNode answer = cheapest(
                fleetOf(
                        "'id': 'home', 'type': 'site', 'maxImportKw': 1.5",
                        washer("2", "PT1H", "12:00", "14:00") + BEHIND),
                "[1, 1]");

        assertThat(kw(answer)).containsExactly(0, 0);
        assertThat(warnings(answer)).containsExactly("fleet nothing-to-schedule", "washer limit-relaxed");
    }

    @Test
    void aLimitThatAlwaysHoldsCountsAnAppliancesPhases() {
        String fleet = fleetOf(washer("[3, 1]", "PT1H", "12:00", "13:00"), car("car", "12:00", "14:00", 3, 11));
        String limit = "'limits': [{'maxImportKw': 5}]";

        JsonNode onAverage = cheapest(fleet, "[1, 2]", limit);

        assertThat(kw(onAverage)).containsExactly(new double[] {5, 0}, WATT);
        assertThat(warnings(onAverage)).containsExactly("fleet limit-holds-on-average");
        assertThat(kw(cheapest(fleet, "[1, 2]", limit, "'limitsHold': 'always'")))
                .containsExactly(new double[] {4, 1}, WATT);
    }

    /** On average, the washer could start at noon and leave the car 3 and 4 kW. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aRunThatEndsWithinAStepCountsInFullThereUnderALimitThatAlwaysHolds(boolean ofSite) {
        String behind = ofSite ? BEHIND : "";
        String fleet = fleetOf(
                "'id': 'home', 'type': 'site', 'maxImportKw': 5",
                washer("2", "PT90M", "12:00", "15:00") + behind,
                car("car", "12:00", "14:00", 7, 11) + behind);

        JsonNode answer = cheapest(
                fleet,
                "[1, 2, 99]",
                ofSite ? "'limits': []" : "'limits': [{'maxImportKw': 5}]",
                "'limitsHold': 'always', 'setpoints': true");

        assertThat(numbers(answer.at("/setpoints/0/kw"))).containsExactly(new double[] {5, 2, 0}, WATT);
        assertThat(numbers(answer.at("/setpoints/2/kw"))).containsExactly(0, 2, 1);
    }

    @Test
    void aBatteryBuysLowAndSellsAtAnExportPriceAboveIt() {
        JsonNode answer = post(
                        fleetOf(BATTERY + ", 'soc': 0") + "/optimize", hours(4), cost("0.1, 'exportPricePerKwh': 0.2"))
                .ok();

        assertThat(answer.get("value").asDouble()).isCloseTo(-1, WATT);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
    }

    @Test
    void anInstantIsAllOnOrAllOffButDispatchSwitchesEachCar() {
        String fleet = fleetOf(chargers(5, 20, "20:00"));

        JsonNode set = post(fleet + "/aggregate", NOON).ok();
        JsonNode answer = post(fleet + "/dispatch", NOON, "'targetKw': 13").ok();

        assertThat(set.get("polytopes")
                        .valueStream()
                        .map(part -> part.get("vertices")
                                .valueStream()
                                .map(vertex -> vertex.get(0).asDouble())
                                .sorted()
                                .toList()))
                .containsExactly(List.of(20.7, 55.0), List.of(0.0));
        assertThat(warnings(set)).containsExactly("fleet devices-held-fixed");
        assertThat(answer.get("status").asString()).isEqualTo("delivered");
        assertThat(answer.findValues("kw"))
                .allMatch(kw -> kw.get(0).asDouble() == 0 || kw.get(0).asDouble() >= 4.14);
        assertThat(post(fleet + "/dispatch", NOON, "'targetKw': 2")
                        .ok()
                        .get("status")
                        .asString())
                .isEqualTo("undecided");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "hull", "homothet"})
    void anInstantOffersNoChargingThatAFuseCannotCarry(String method) {
        String[] cars = chargers(2, 10, "20:00");
        String fleet = fleetOf("'id': 'home', 'type': 'site', 'maxImportKw': 7", cars[0] + BEHIND, cars[1] + BEHIND);

        JsonNode set =
                post(fleet + "/aggregate", NOON, "'method': '" + method + "'").ok();

        assertThat(set.findValues("vertices").stream()
                        .flatMap(JsonNode::valueStream)
                        .map(vertex -> vertex.get(0).asDouble()))
                .anyMatch(kw -> kw > 0)
                .allMatch(kw -> kw == 0 || (kw >= 4.14 - 1e-9 && kw <= 7));
    }

    @Test
    void aConvexSetKeepsTheNaturalScheduleOnAndOffAndGivesNoCoverage() {
        JsonNode set = post(
                        fleetOf(chargers(1, 16, "15:00")) + "/aggregate",
                        hours(3),
                        "'coverage': true, 'directions': [[3, 2, 1]]")
                .ok();

        assertThat(numbers(set.at("/polytopes/0/vertices/1"))).containsExactly(5, 11, 0);
        assertThat(numbers(set.at("/envelope/maxKw"))).containsExactly(11, 11, 11);
        assertThat(set.has("coverage")).isFalse();
        assertThat(warnings(set)).containsExactly("fleet devices-held-fixed");
    }
}
