package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.BATTERY;
import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.car;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.pv;
import static dev.flexsum.web.query.Ask.warnings;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Api;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

/** What an answer says of the gain, and of devices that have nothing to do. */
class DailyUseTest {
    private static final String CAR = car("here", "12:00", "14:00", 10, 10);
    private static final String LATER = car("later", "20:00", "22:00", 10, 10);
    private static final String PRICES = cost("[0.3, 0.1]");
    private static final String BASELINE = "'baseline': true";
    private static final String BUSY_ONLY = "'setpoints': true, 'omitIdle': true";

    private static JsonNode baseline(String fleet, String... members) {
        return post(fleet + "/optimize", String.join(", ", members), BASELINE)
                .ok()
                .get("baseline");
    }

    private static List<String> ids(JsonNode setpoints) {
        return setpoints
                .valueStream()
                .map(setpoint -> setpoint.get("id").asString())
                .toList();
    }

    private static List<String> csv(String path, String... members) {
        return Api.shared()
                .post(path, body(members), "Accept", "text/csv")
                .text()
                .lines()
                .toList();
    }

    @Test
    void baselineIsTheNaturalScheduleUnderTheSameObjective() {
        String fleet = fleetOf(CAR, BATTERY + ", 'soc': 0.5");

        JsonNode natural = baseline(fleet, hours(2), PRICES, "'baseLoadKw': 1");

        assertThat(kw(natural)).containsExactly(10, 0);
        assertThat(csv(fleet + "/optimize", hours(2), PRICES, BASELINE))
                .map(row -> row.substring(row.lastIndexOf(',') + 1))
                .containsExactly("baselineKw", "10", "0");
        assertThat(natural.get("value").asDouble()).isCloseTo(3.4, within(1e-9));
        assertThat(natural.get("keepsLimits").asBoolean()).isTrue();
        assertThat(baseline(fleet, hours(2), "'objective': {'type': 'peak'}, 'baseLoadKw': 1, 'method': 'homothet'")
                        .get("value")
                        .asDouble())
                .isEqualTo(11);
        assertThat(kw(baseline(fleetOf(pv("roof", "4")), NOON, cost("-1")))).containsExactly(-4);
        assertThat(post(fleet + "/optimize", hours(2), PRICES).ok().has("baseline"))
                .isFalse();
    }

    @Test
    void baselinePaysBillsAndPenaltiesAndMayBreakLimits() {
        String home =
                fleetOf("'id': 'home', 'type': 'site', 'maxImportKw': 6, 'pricePerKwh': 0.2", CAR + ", 'site': 'home'");
        JsonNode overFuse = baseline(home, hours(2), PRICES);
        JsonNode overLimit =
                baseline(fleetOf(CAR), hours(2), PRICES, "'limits': [{'maxImportKw': 6, 'penaltyPerKwh': 2}]");

        assertThat(kw(overFuse)).containsExactly(10, 0);
        assertThat(overFuse.get("value").asDouble()).isCloseTo(3 + 2, within(1e-9));
        assertThat(overFuse.get("keepsLimits").asBoolean()).isFalse();
        assertThat(overLimit.get("value").asDouble()).isCloseTo(3 + 4 * 2, within(1e-9));
        assertThat(overLimit.get("keepsLimits").asBoolean()).isFalse();
    }

    /** The car's mean in its first hour is 5 kW. */
    @Test
    void baselineKeepsALimitAsTheQueryMeansIt() {
        String fleet = fleetOf(car("here", "12:30", "14:00", 8, 10));
        String limit = "'limits': [{'maxImportKw': 6}]";

        assertThat(baseline(fleet, hours(2), PRICES, limit).get("keepsLimits").asBoolean())
                .isTrue();
        assertThat(baseline(fleet, hours(2), PRICES, limit, "'limitsHold': 'always'")
                        .get("keepsLimits")
                        .asBoolean())
                .isFalse();
    }

    @Test
    void onlyDevicesThatCanMovePowerAreActive() {
        String fleet =
                fleetOf(CAR, LATER, car("full", "11:00", "14:00", 5, 10) + ", 'deliveredKwh': 5", pv("dark", "0"));

        JsonNode cheapest = post(fleet + "/optimize", hours(2), PRICES).ok();
        JsonNode idle = post(fleet + "/aggregate", hours(2), "'select': {'ids': ['later', 'full']}")
                .ok();

        assertThat(cheapest.get("activeDevices").asInt()).isOne();
        assertThat(warnings(cheapest)).isEmpty();
        assertThat(idle.get("activeDevices").asInt()).isZero();
        assertThat(warnings(idle)).containsExactly("fleet nothing-to-schedule");
        assertThat(post(fleet + "/aggregate", NOON).ok().get("activeDevices").asInt())
                .as("at an instant, the dark roof's inverter can give kvar")
                .isEqualTo(2);
    }

    @Test
    void carsThatWerePluggedInBeforeWarnAfterAllOtherWarnings() {
        String fleet = fleetOf(Stream.concat(
                        IntStream.range(0, 120).mapToObj(i -> car("early-" + i, "11:00", "14:00", 5, 10)),
                        Stream.of(
                                CAR,
                                car("gone", "10:00", "12:00", 5, 10),
                                car("known", "11:00", "14:00", 5, 10) + ", 'deliveredKwh': 1",
                                car("short", "12:00", "13:00", 50, 10)))
                .toArray(String[]::new));

        JsonNode answer = post(fleet + "/optimize", hours(2), PRICES).ok();

        assertThat(warnings(answer)).startsWith("short limit-relaxed", "early-0 state-assumed");
        assertThat(answer.get("warningCount").asInt()).isEqualTo(121);
    }

    @Test
    void idleSetpointsAreLeftOutButNotAMeterThatRuns() {
        String fleet = fleetOf("'id': 'home', 'type': 'site'", CAR + ", 'site': 'home'", LATER);
        String none = "'select': {'ids': ['later']}";

        assertThat(ids(post(fleet + "/optimize", hours(2), PRICES, BUSY_ONLY)
                        .ok()
                        .get("setpoints")))
                .containsExactly("here", "home");
        assertThat(ids(post(fleet + "/dispatch", hours(2), "'targetKw': 5", BUSY_ONLY)
                        .ok()
                        .get("setpoints")))
                .containsExactly("here", "home");
        assertThat(csv(fleet + "/optimize", hours(2), PRICES, BUSY_ONLY)).hasSize(3);
        assertThat(csv(fleet + "/optimize", hours(2), PRICES, BUSY_ONLY, none))
                .isEqualTo(csv(fleet + "/optimize", hours(2), PRICES, "'setpoints': true", none)
                        .subList(0, 1));
    }

    @Test
    void aDeviceThatOnlyHoldsReserveIsNotIdle() {
        String fleet = fleetOf(BATTERY + ", 'soc': 0.5, 'finalSoc': 0.5, 'wearPerKwh': 1", LATER);

        JsonNode setpoints = post(fleet + "/reserve", hours(1), cost("0.1"), "'downPricePerKwHour': 0.01", BUSY_ONLY)
                .ok()
                .get("setpoints");

        assertThat(ids(setpoints)).containsExactly("b");
        assertThat(kw(setpoints.get(0))).containsExactly(0);
    }

    @Test
    void eachPointOfAnOfferListsItsOwnDevices() {
        String fleet = fleetOf(CAR, LATER);
        String shift =
                "'direction': 'up', 'from': '2026-06-01T13:00:00+02:00', 'to': '2026-06-01T14:00:00+02:00', 'points': 2";

        assertThat(csv(fleet + "/offer", hours(2), PRICES, shift, BUSY_ONLY))
                .hasSize(3)
                .noneMatch(row -> row.contains("later"));
    }
}
