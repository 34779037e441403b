package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.every;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.pv;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Homes whose right answers can be worked out by hand. */
class SitesTest {
    private static final String BEHIND = ", 'site': 'home'";
    private static final Offset<Double> WATT = within(1e-3);

    private static String home(String fields) {
        return "'id': 'home', 'type': 'site', " + fields;
    }

    @Test
    void aNeighboursSunDoesNotPayForTheCar() {
        String tariff = "'exportPricePerKwh': 0.04, 'pricePerKwh': " + every("PT1H", 0.35, 0.25);
        String fleet = fleetOf(
                home(tariff),
                car("car", "12:00", "14:00", 3, 11) + BEHIND,
                "'id': 'next-door', 'type': 'site', " + tariff,
                pv("roof", every("PT1H", 3, 0)) + ", 'site': 'next-door'");
        JsonNode answer = post(fleet + "/optimize", hours(2), "'objective': {'type': 'cost'}, 'setpoints': true")
                .ok();

        assertThat(kw(answer)).containsExactly(new double[] {-3, 3}, WATT);
        assertThat(answer.findValues("bill").stream()
                        .mapToDouble(JsonNode::asDouble)
                        .toArray())
                .containsExactly(new double[] {0.75, -0.12}, WATT);
    }

    @Test
    void aSpreadUnderTheWearLeavesTheBatteryIdle() {
        String fleet = fleetOf(BATTERY + ", 'soc': 0, 'wearPerKwh': 0.05");

        assertThat(kw(post(fleet + "/optimize", hours(2), cost("[0.2, 0.24]")).ok()))
                .containsExactly(0, 0);
        assertThat(kw(post(fleet + "/optimize", hours(2), cost("[0.2, 0.26]")).ok()))
                .containsExactly(5, -5);
    }

    @Test
    void aTieInAHomeLetsTheCarChargeEarly() {
        String fleet = fleetOf(
                home("'baseLoadKw': 1, 'maxImportKw': 6, 'pricePerKwh': " + every("PT1H", 0.3, 0.1)),
                BATTERY + ", 'soc': 0.5" + BEHIND,
                car("car", "12:00", "14:00", 7, 11) + BEHIND);

        JsonNode answer = post(fleet + "/optimize", hours(2), "'objective': {'type': 'cost'}, 'setpoints': true")
                .ok();

        assertThat(Ask.numbers(answer.at("/setpoints/1/kw"))).containsExactly(new double[] {2, 5}, WATT);
    }

    @Test
    void theNeedGivesWayToTheFuseAndOnlyInThatHome() {
        String fleet = fleetOf(
                home("'baseLoadKw': 2, 'maxImportKw': 5"),
                car("late", "12:00", "14:00", 15, 11) + BEHIND,
                car("other", "12:00", "14:00", 15, 11));
        JsonNode answer = post(fleet + "/optimize", hours(2), cost("[1, 2]")).ok();

        assertThat(kw(answer)).containsExactly(new double[] {16, 9}, WATT);
        assertThat(warnings(answer)).containsExactly("late limit-relaxed");
    }

    @Test
    void theFuseGivesWayToItsBaseLoad() {
        String fleet = fleetOf(
                home("'maxImportKw': 5, 'baseLoadKw': " + every("PT1H", 7, 1)),
                car("car", "12:00", "14:00", 3, 11) + BEHIND);
        JsonNode answer = post(fleet + "/optimize", hours(2), cost("[1, 2]")).ok();

        assertThat(kw(answer)).containsExactly(new double[] {7, 4}, WATT);
        assertThat(warnings(answer)).containsExactly("home limit-relaxed");
    }

    @Test
    void whatIsNotSelectedKeepsItsNaturalScheduleAndTakesRoom() {
        String fleet = fleetOf(
                home("'maxImportKw': 6"), car("car", "12:00", "14:00", 4, 4) + BEHIND, BATTERY + ", 'soc': 0" + BEHIND);
        JsonNode answer = post(fleet + "/optimize", hours(2), cost("[1, 2]"), "'select': {'types': ['battery']}")
                .ok();

        assertThat(kw(answer)).containsExactly(new double[] {6, -2}, WATT);
    }

    @Test
    void aSiteThatIsLeftOutTakesItsDevicesAlong() {
        String fleet = fleetOf(home("'baseLoadKw': " + every("PT1H", 1)), pv("roof", "4") + BEHIND, pv("field", "2"));
        JsonNode answer = post(fleet + "/optimize", hours(2), cost("1")).ok();

        assertThat(kw(answer)).containsExactly(-2, -2);
        assertThat(warnings(answer)).contains("home device-excluded");
    }

    @ParameterizedTest
    @ValueSource(strings = {"'strict': false", "'select': {'ids': ['array']}"})
    void aDeviceThatIsLeftOutWithItsSiteIsToldTheCause(String member) {
        String fleet = fleetOf(
                home("'pricePerKwh': {'name': 'spot'}"),
                "'id': 'hybrid', 'type': 'site'" + BEHIND,
                pv("array", "4") + ", 'site': 'hybrid'");
        JsonNode problem =
                post(fleet + "/optimize", hours(2), cost("1"), member).problem(422, "no-devices");

        assertThat(problem.path("detail").asString())
                .contains("behind 'home', which is left out: pricePerKwh names the series 'spot'");
    }

    @Test
    void aLimitCountsASiteOnceAsItsMeter() {
        String fleet = fleetOf(home("'baseLoadKw': 1"), car("car", "12:00", "14:00", 6, 11) + BEHIND);
        JsonNode answer = post(
                        fleet + "/optimize",
                        hours(2),
                        cost("[1, 2]"),
                        "'limits': [{'maxImportKw': 5, 'select': {'ids': ['home', 'car']}}]")
                .ok();

        assertThat(kw(answer)).containsExactly(new double[] {5, 3}, WATT);
    }

    @Test
    void aLimitWithAPriceIsPassedWhereThatIsCheaper() {
        String fleet = fleetOf(car("car", "12:00", "14:00", 8, 11));
        JsonNode answer = post(
                        fleet + "/optimize",
                        hours(2),
                        cost("[0.1, 0.9]"),
                        "'limits': [{'maxImportKw': 5, 'penaltyPerKwh': 0.5}]")
                .ok();

        assertThat(kw(answer)).containsExactly(new double[] {8, 0}, WATT);
        assertThat(answer.at("/costs/limits").asDouble()).isCloseTo(1.5, WATT);
        assertThat(warnings(answer)).containsExactly("fleet limit-exceeded");
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "hull", "homothet"})
    void anInstantKeepsBothLimitsOfTheMeter(String method) {
        String fleet = fleetOf(
                home("'baseLoadKw': 1, 'maxImportKw': 4, 'maxExportKw': 3"),
                pv("roof", "5") + BEHIND,
                BATTERY + ", 'soc': 0.5" + BEHIND);
        JsonNode answer =
                post(fleet + "/aggregate", NOON, "'method': '" + method + "'").ok();

        assertThat(answer.at("/polytopes/0/vertices"))
                .isNotEmpty()
                .allSatisfy(vertex -> assertThat(vertex.get(0).asDouble()).isBetween(-3 - 1e-9, 4 + 1e-9));
        assertThat(numbers(answer.at("/envelope/minKw"))).containsExactly(-3);
        assertThat(numbers(answer.at("/envelope/maxKw"))).containsExactly(4);
    }

    @Test
    void aTargetBeyondTheFuseIsProvedImpossible() {
        String fleet = fleetOf(home("'maxImportKw': 3"), BATTERY + ", 'soc': 0" + BEHIND);
        JsonNode answer =
                post(fleet + "/dispatch", hours(2), "'targetKw': [5, 0]").ok();

        assertThat(answer.get("status").asString()).isEqualTo("impossible");
        assertThat(kw(answer)).containsExactly(new double[] {3, 0}, WATT);
    }
}
