package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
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

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Physics;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Series that do not fit the steps, ties, large base loads and devices that are left out, worked out by hand. */
class EdgesTest {
    private static final String HALF_FULL = BATTERY + ", 'soc': 0.5";
    private static final String CLOUDY = pv("p", every("PT15M", 8, 8, 0, 0));
    private static final String AN_HOUR = "'instant': {'at': '2026-06-01T12:00:00+02:00', 'holdFor': 'PT1H'}";
    private static final String OVEN = "'id': 'oven', 'type': 'load', 'maxKw': 8, 'minKw': " + every("PT1H", 8);

    private static String from(String time, int steps, String firstStep) {
        return "'horizon': {'start': '2026-06-01T%s:00+02:00', 'step': 'PT1H', 'steps': %d, 'firstStep': '%s'}"
                .formatted(time, steps, firstStep);
    }

    private static JsonNode optimize(String fleet, String... query) {
        return post(fleet + "/optimize", query).ok();
    }

    private static void assertKw(JsonNode answer, double... kw) {
        assertThat(kw(answer)).containsExactly(kw, within(1e-6));
    }

    @Test
    void ratingsClipASeriesBeforeItsMeanIsTaken() {
        assertKw(optimize(fleetOf(CLOUDY), hours(1), cost("1")), -2.5);
        assertKw(optimize(fleetOf(CLOUDY + ", 'maxOutputKw': 3"), hours(1), cost("1")), -1.5);
        String battery =
                fleetOf("'id': 'b', 'type': 'battery', 'capacityKwh': 20, 'soc': 0.5, 'ratedKva': 5, 'maxChargeKw': "
                        + every("PT30M", 9, 1) + ", 'maxDischargeKw': " + every("PT30M", 0, 7));
        assertKw(optimize(battery, hours(1), cost("-1")), 3);
        assertKw(optimize(battery, hours(1), cost("1")), -2.5);
    }

    /** At its rating for half of the hour, it has kvar only in the other half; under a power factor, in neither. */
    @Test
    void inverterCircleHoldsAtEachMoment() {
        String mostKvarAtFullOutput = "'objective': {'type': 'quadratic', 'c': [1000, -1]}";
        JsonNode free = optimize(fleetOf(CLOUDY), AN_HOUR, mostKvarAtFullOutput);
        JsonNode tied = optimize(fleetOf(CLOUDY + ", 'minPowerFactor': 0.8"), AN_HOUR, mostKvarAtFullOutput);

        assertKw(free, -2.5);
        assertThat(free.at("/kvar/0").asDouble()).isCloseTo(2.5, within(1e-9));
        assertKw(tied, -2.5);
        assertThat(tied.at("/kvar/0").asDouble()).isCloseTo(0, within(1e-9));
    }

    @Test
    void carChargesAtOnceUnderALimit() {
        JsonNode answer = optimize(
                fleetOf(car("a", "12:00", "17:00", 12, 11)),
                hours(5),
                cost("[0.12, 0.12, 0.12, 0.12, 0.3]"),
                "'limits': [{'maxImportKw': 8}]");

        assertKw(answer, 8, 4, 0, 0, 0);
        assertThat(numbers(answer.at("/bindingLimits/0/steps"))).containsExactly(0);
    }

    @Test
    void equalCarsShareALimitEvenly() {
        String fleet = fleetOf(car("a", "12:00", "16:00", 10, 11), car("b", "12:00", "16:00", 10, 11));
        JsonNode answer = optimize(fleet, hours(4), cost("0.2"), "'limits': [{'maxImportKw': 8}]", "'setpoints': true");

        answer.get("setpoints").forEach(setpoint -> assertKw(setpoint, 4, 4, 2, 0));
    }

    @Test
    void batteryIsNotCycledToLendACarRoomThatGainsNothing() {
        String fleet = fleetOf(HALF_FULL, car("car", "12:00", "16:00", 20, 11));
        JsonNode answer = optimize(
                fleet,
                hours(4),
                cost("[0.34, 0.31, 0.22, 0.15]"),
                "'limits': [{'maxImportKw': 9}]",
                "'setpoints': true");

        assertKw(answer.at("/setpoints/0"), -5, 0, 0, 0);
        assertKw(answer.at("/setpoints/1"), 0, 2, 9, 9);
    }

    @Test
    void pvGivesAllThatItsLimitAllows() {
        String capped = "'limits': [{'select': {'ids': ['p']}, 'maxExportKw': 3}]";
        assertKw(
                optimize(
                        fleetOf(pv("p", "5")),
                        hours(2),
                        "'objective': {'type': 'peak'}",
                        "'baseLoadKw': [9, 0]",
                        capped),
                -3,
                -3);
        assertKw(optimize(fleetOf(pv("p", "5")), AN_HOUR, cost("0"), capped), -3);
    }

    @Test
    void largeBaseLoadLoosensNothing() {
        String tariff = "'objective': {'type': 'cost', 'pricePerKwh': [0.1, 0.3, 0.4], 'exportPricePerKwh': 0.05}";
        JsonNode bill = optimize(fleetOf(HALF_FULL), hours(3), tariff, "'baseLoadKw': [1, 50000, 4]");
        JsonNode peak = optimize(
                fleetOf(HALF_FULL), hours(2), "'objective': {'type': 'peak'}", "'baseLoadKw': [500003, 500001]");

        assertThat(kw(bill)).containsExactly(new double[] {4, -5, -4}, within(0.01));
        assertThat(kw(peak)).containsExactly(new double[] {-3.5, -1.5}, within(0.001));
        assertThat(peak.get("status").asString()).isEqualTo("optimal");
    }

    @Test
    void priceThatChangesWithinAStepIsWarnedOf() {
        String fleet = fleetOf(car("a", "12:00", "16:00", 14, 11));

        assertThat(warnings(optimize(fleet, from("12:30", 3, "PT1H"), cost(every("PT1H", 0.4, 0.1, 0.4, 0.4)))))
                .containsExactly("fleet series-not-aligned", "a state-assumed");
        assertThat(warnings(optimize(fleet, hours(2), cost(every("PT30M", 1, 1, 2, 2)))))
                .isEmpty();
    }

    @Test
    void shortFirstStepRejoinsTheHours() {
        String fleet = fleetOf(car("a", "12:00", "16:00", 14, 11));
        JsonNode answer = optimize(fleet, from("12:30", 4, "PT30M"), cost(every("PT1H", 0.2, 0.1, 0.4, 0.4)));

        assertKw(answer, 6, 11, 0, 0);
        assertThat(answer.get("value").asDouble()).isCloseTo(1.7, within(1e-9));
        assertThat(answer.at("/horizon/firstStep").asString()).isEqualTo("PT30M");
        assertThat(warnings(answer)).containsExactly("a state-assumed");
        assertThat(numbers(post(fleet + "/aggregate", from("12:30", 2, "PT30M"))
                        .ok()
                        .at("/envelope/maxKwh")))
                .containsExactly(5.5, 14);
    }

    @Test
    void equalPricesStillTieAfterAShortFirstStep() {
        String fleet = fleetOf(car("a", "12:00", "14:00", 9, 6) + ", 'chargeEfficiency': 0.9");
        for (int minutes = 1; minutes < 60; minutes += 3) {
            assertKw(
                    optimize(fleet, from("12:00", 3, "PT" + minutes + "M"), cost("0.137")),
                    6,
                    Math.min(6, 10 - minutes / 10.0),
                    Math.max(0, 4 - minutes / 10.0));
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "boxes", "hull", "homothet"})
    void everyMethodFollowsAShortFirstStep(String method) {
        Horizon horizon =
                new Horizon(SyntheticFleet.NOON.plusMinutes(53), Duration.ofHours(1), 24, Duration.ofMinutes(7));
        SyntheticFleet town = new SyntheticFleet(3, true);
        List<Device> devices = town.devices(16, SyntheticFleet.MIXED, 1);
        JsonNode answer = optimize(
                fleetOf(devices),
                from("12:53", 24, "PT7M"),
                cost(Arrays.toString(town.prices(24, 0.05))),
                "'method': '" + method + "'",
                "'setpoints': true");

        assertThat(answer.get("setpoints")).hasSize(16);
        for (JsonNode setpoint : answer.get("setpoints")) {
            Device device = devices.stream()
                    .filter(each -> each.id().equals(setpoint.get("id").asString()))
                    .findFirst()
                    .orElseThrow();
            Physics.assertDeliverable(device, horizon, kw(setpoint));
        }
    }

    @Test
    void firstStepLongerThanTheOthersIsRefused() {
        Answer answer = post(fleetOf(HALF_FULL) + "/optimize", from("12:00", 2, "PT2H"), cost("1"));

        answer.problem(400, "invalid-input");
        assertThat(answer.errors())
                .singleElement()
                .asString()
                .startsWith("/horizon/firstStep: must be from PT1S to the step");
    }

    @Test
    void polytopeMustNameTheSameFirstStep() {
        String fleet = fleetOf("'id': 'h', 'type': 'polytope', 'a': [[1, 1], [-1, 0], [0, -1]], 'b': [4, 0, 0], "
                + from("12:00", 2, "PT30M"));

        assertKw(optimize(fleet, from("12:00", 2, "PT30M"), cost("[-3, -2]")), 0, 4);
        post(fleet + "/optimize", hours(2), cost("1")).problem(422, "no-devices");
    }

    @Test
    void limitWithoutOneOfItsLoadsSaysSo() {
        String fleet = fleetOf(HALF_FULL, OVEN);
        JsonNode answer = optimize(
                fleet,
                hours(2),
                cost("-1"),
                "'limits': [{'select': {'ids': ['b']}, 'maxImportKw': 9}, {'maxImportKw': 9}]");

        assertThat(warnings(answer)).containsExactly("oven limit-ignores-device", "oven device-excluded");
        assertThat(answer.at("/warnings/0/detail").asString()).startsWith("limit 1 ");
    }

    @Test
    void strictQueryIsRefusedRatherThanLeaveADeviceOut() {
        String fleet = fleetOf(HALF_FULL, OVEN);

        assertThat(post(fleet + "/optimize", hours(2), cost("1"), "'strict': true")
                        .problem(422, "devices-excluded")
                        .get("detail")
                        .asString())
                .contains("oven", "minKw");
        post(fleet + "/dispatch", hours(2), "'targetKw': 0", "'strict': true").problem(422, "devices-excluded");
        post(fleet + "/aggregate", hours(2), "'strict': true").problem(422, "devices-excluded");
        assertKw(optimize(fleet, hours(1), cost("1"), "'strict': true"), 3);
    }

    @Test
    void ceilingThatCapsTheEndStateIsWarnedOf() {
        JsonNode answer = optimize(fleetOf(HALF_FULL + ", 'finalSoc': 0.95, 'maxSoc': 0.8"), hours(1), cost("1"));

        assertKw(answer, 3);
        assertThat(warnings(answer)).containsExactly("b limit-relaxed");
        assertThat(answer.at("/warnings/0/detail").asString()).contains("1.5 kWh short of its finalSoc");
    }
}
