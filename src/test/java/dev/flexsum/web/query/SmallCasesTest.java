package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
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

/** Small inputs whose right answers can be worked out by hand. */
class SmallCasesTest {
    private static JsonNode optimize(String device, String... query) {
        return post(fleetOf(device) + "/optimize", query).ok();
    }

    @Test
    void fullLossyBatteryDrawsNothingAtANegativePrice() {
        JsonNode answer = optimize(
                BATTERY + ", 'soc': 1, 'chargeEfficiency': 0.9, 'dischargeEfficiency': 0.9", hours(1), cost("-1"));

        assertThat(kw(answer)).containsExactly(0);
        assertThat(answer.get("status").asString()).isEqualTo("optimal");
    }

    @Test
    void batteryUnderItsReserveChargesFlatOutFromWhereItIs() {
        JsonNode answer = optimize(
                "'id': 'b', 'type': 'battery', 'capacityKwh': 10, 'soc': 0.14, 'minSoc': 0.15, 'maxChargeKw': 0.05, 'maxDischargeKw': 0.05",
                hours(3),
                cost("1"),
                "'trace': ['b']");

        assertThat(kw(answer)).containsExactly(0.05, 0.05, 0);
        assertThat(numbers(answer.at("/traces/0/state"))).containsExactly(0.145, 0.15, 0.15);
        assertThat(warnings(answer)).containsExactly("b limit-relaxed");
    }

    @Test
    void carThatCannotFinishIsToldHowShortItLeaves() {
        JsonNode answer = optimize(car("c", "12:00", "14:00", 30, 10), hours(2), cost("1"));

        assertThat(kw(answer)).containsExactly(10, 10);
        assertThat(answer.at("/warnings/0/detail").asString()).contains("10 kWh short");
    }

    @Test
    void batteryWithoutFinalSocHasNoHiddenEndState() {
        assertThat(kw(optimize(BATTERY + ", 'soc': 0.8", hours(2), cost("[2, 1]"))))
                .containsExactly(-5, -3);
    }

    @Test
    void energyBecomesPowerOverAQuarterHour() {
        assertThat(kw(optimize(car("c", "12:00", "12:15", 1, 11), steps(1, "PT15M"), cost("1"))))
                .containsExactly(4);
    }

    @Test
    void stayShorterThanAStepKeepsItsEnergy() {
        assertThat(kw(optimize(car("c", "12:20", "12:23", 0.3, 7.4), steps(3, "PT15M"), cost("1"))))
                .containsExactly(0, 1.2, 0);
    }

    @Test
    void carWithAFixedNeedTakesTheCheaperStep() {
        assertThat(kw(optimize(car("c", "12:00", "14:00", 5, 5), hours(2), cost("[1, 2]"))))
                .containsExactly(5, 0);
        assertThat(kw(optimize(car("c", "12:00", "14:00", 5, 5), hours(2), cost("[2, 1]"))))
                .containsExactly(0, 5);
    }

    @Test
    void raisedReserveHoldsInTheNextAnswer() {
        String fleet = fleetOf(BATTERY + ", 'soc': 0.5, 'minSoc': 0.1");
        assertThat(kw(post(fleet + "/optimize", hours(1), cost("1")).ok())).containsExactly(-4);
        assertThat(kw(post(fleet + "/optimize", NOON.replace("}", ", 'holdFor': 'PT1H'}"), cost("1"))
                        .ok()))
                .containsExactly(-4);

        Api.shared().patch(fleet + "/devices/b", body("'minSoc': 0.4")).ok();

        assertThat(kw(post(fleet + "/optimize", hours(1), cost("1")).ok())).containsExactly(-1);
        assertThat(kw(post(fleet + "/optimize", NOON.replace("}", ", 'holdFor': 'PT1H'}"), cost("1"))
                        .ok()))
                .containsExactly(-1);
    }

    @Test
    void tiesGoToTheNaturalSchedule() {
        assertThat(kw(optimize(car("c", "12:00", "16:00", 7, 5), hours(4), cost("1"))))
                .containsExactly(5, 2, 0, 0);
        assertThat(kw(optimize(car("c", "12:00", "23:00", 7, 5), hours(3), cost("0"))))
                .containsExactly(5, 2, 0);
        assertThat(kw(optimize(BATTERY + ", 'soc': 0.2, 'finalSoc': 0.9", hours(4), cost("1"))))
                .containsExactly(0, 0, 2, 5);
        assertThat(kw(optimize("'id': 'p', 'type': 'pv', 'ratedKva': 4, 'availableKw': 5", hours(2), cost("[0, -1]"))))
                .containsExactly(-4, 0);
        assertThat(kw(optimize("'id': 'l', 'type': 'load', 'minKw': 1, 'maxKw': 5", hours(2), cost("[0, -1]"))))
                .containsExactly(1, 5);
    }

    @Test
    void tariffStoresWhatItCannotSellWell() {
        JsonNode answer = optimize(
                BATTERY + ", 'soc': 0",
                hours(2),
                "'baseLoadKw': [-3, 4]",
                "'objective': {'type': 'cost', 'pricePerKwh': [0.31, 0.3], 'exportPricePerKwh': 0.05}");

        assertThat(kw(answer)).containsExactly(new double[] {3, -3}, within(1e-3));
        assertThat(answer.get("value").asDouble()).isCloseTo(0.3, within(2e-4));
    }

    @Test
    void gridLimitTakesItsTightestValueWithinAStep() {
        JsonNode answer = optimize(
                "'id': 'l', 'type': 'load', 'minKw': 0, 'maxKw': 9",
                hours(1),
                cost("-0.5"),
                "'baseLoadKw': 1",
                "'limits': [{'maxImportKw': {'start': '2026-06-01T12:00:00+02:00', 'step': 'PT30M', 'values': [8, 4]}}]");

        assertThat(kw(answer)).containsExactly(3);
        assertThat(answer.at("/bindingLimits/0/side").asString()).isEqualTo("maxImportKw");
        assertThat(answer.at("/bindingLimits/0/totalValuePerKw").asDouble()).isCloseTo(0.5, within(1e-3));
    }

    @Test
    void limitOutOfReachSaysWhichWhenAndByHowMuch() {
        Answer answer = post(
                fleetOf(car("c", "13:00", "14:00", 7, 11)) + "/optimize",
                hours(3),
                cost("1"),
                "'limits': [{'maxImportKw': 50}, {'select': {'types': ['ev']}, 'baseLoadKw': 1, 'maxImportKw': 6}]");

        answer.problem(422, "limits-unreachable");
        assertThat(answer.errors())
                .singleElement()
                .asString()
                .contains("/limits/1/maxImportKw", "by 2 kW at 2026-06-01T13:00:00+02:00");
    }

    @Test
    void idThatTheFleetLacksIsWarnedOf() {
        JsonNode answer = optimize(BATTERY + ", 'soc': 0.5", cost("1"), "'select': {'ids': ['b', 'typo']}");

        assertThat(warnings(answer)).containsExactly("fleet ids-not-found");
    }

    @Test
    void vanishingSetHasFiniteHalfSpaces() {
        JsonNode set = post(fleetOf("'id': 'l', 'type': 'load', 'minKw': 0, 'maxKw': 1e-320") + "/aggregate", NOON)
                .ok();

        assertThat(set.at("/polytopes/0/a").toString()).doesNotContain("NaN", "Infinity");
    }

    @Test
    void disconnectedInverterIsLeftOut() {
        String fleet = fleetOf(
                BATTERY + ", 'soc': 0.5",
                "'id': 'p', 'type': 'pv', 'ratedKva': 4, 'availableKw': 4, 'connection': 'disconnected'");

        JsonNode answer = post(fleet + "/aggregate", NOON).ok();

        assertThat(numbers(answer.at("/envelope/minKw"))).containsExactly(-5);
        assertThat(warnings(answer)).containsExactly("p device-excluded");
    }

    @Test
    void polytopeTakesPartOnlyInItsOwnSpace() {
        String fleet = fleetOf(
                "'id': 'h', 'type': 'polytope', 'a': [[1, 1], [-1, 0], [0, -1]], 'b': [4, 0, 0], " + hours(2),
                "'id': 'i', 'type': 'polytope', 'a': [[1, 1], [-1, 0], [0, -1]], 'b': [2, 0, 0]");

        JsonNode day = post(fleet + "/optimize", hours(2), "'objective': {'type': 'track', 'targetKw': 3}")
                .ok();
        JsonNode moment = post(fleet + "/aggregate", NOON).ok();

        assertThat(kw(day)).containsExactly(new double[] {2, 2}, within(1e-3));
        assertThat(warnings(day)).containsExactly("i device-excluded");
        assertThat(moment.at("/polytopes/0/vertices")).hasSize(3);
        assertThat(warnings(moment)).containsExactly("h device-excluded");
        post(fleet + "/aggregate", hours(3)).problem(422, "no-devices");
    }

    @Test
    void powerFactorLimitSplitsAnInstantInTwo() {
        String limited = BATTERY + ", 'soc': 0.5, 'ratedKva': 6, 'minPowerFactor': 0.8";
        String fleet = fleetOf(limited, limited.replace("'b'", "'b2'"));

        JsonNode set = post(fleet + "/aggregate", NOON).ok();

        assertThat(set.get("polytopes")).hasSize(2);
        assertThat(set.has("coverage")).isFalse();
        assertThat(warnings(set)).containsExactly("fleet mixed-directions-omitted");
        String apart =
                "'limits': [{'select': {'ids': ['b']}, 'baseLoadKw': 2, 'maxImportKw': 0}, {'select': {'ids': ['b2']}, 'baseLoadKw': -2, 'maxExportKw': 0}]";
        assertThat(kw(post(fleet + "/optimize", NOON, cost("1"), apart).ok()))
                .containsExactly(new double[] {-3}, within(1e-3));
        assertThat(post(fleet + "/dispatch", NOON, "'targetKw': -4, 'targetKvar': 2")
                        .ok()
                        .get("status")
                        .asString())
                .isEqualTo("delivered");
        JsonNode mixed = post(fleet + "/dispatch", NOON, "'targetKw': 0, 'targetKvar': 2")
                .ok();
        assertThat(mixed.get("status").asString()).isEqualTo("delivered");
        assertThat(mixed.get("setpoints"))
                .allSatisfy(setpoint -> assertThat(
                                Math.abs(setpoint.at("/kvar/0").asDouble()))
                        .isLessThanOrEqualTo(
                                0.75 * Math.abs(setpoint.at("/kw/0").asDouble()) + 1e-6));
        assertThat(post(fleet + "/dispatch", NOON, "'select': {'ids': ['b']}, 'targetKw': 0, 'targetKvar': 2")
                        .ok()
                        .get("status")
                        .asString())
                .isEqualTo("undecided");
        assertThat(post(fleet + "/dispatch", NOON, "'targetKw': 0, 'targetKvar': 20")
                        .ok()
                        .get("status")
                        .asString())
                .isEqualTo("impossible");
    }
}
