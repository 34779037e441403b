package dev.flexsum.web.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.fleet.Registry;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

class OcppTest {
    private static final String CAR = """
            {"id": "%s", "type": "ev", "arrival": "2026-06-01T%s:00Z", "departure": "2026-06-01T%s:00Z",
             "energyKwh": 1, "maxChargeKw": 11, "maxDischargeKw": 7, "tags": {%s}}""";

    private final Api api = Api.shared();
    private final String fleet = api.register("["
            + String.join(
                    ",",
                    CAR.formatted("a", "08:00", "20:00", ""),
                    CAR.formatted("b", "08:00", "20:00", "\"ocppConnector\": \"2\", \"ocppTransaction\": \"77\""),
                    CAR.formatted("brief", "10:20", "10:23", ""))
            + "]");

    @Test
    void aMeanUnderTheChargersLeastRunsForPartOfTheStepWithTheSameEnergy() {
        JsonNode request = send("version=1.6&minKw=4.14", "a", "2, 0").ok().at("/profiles/0/request");

        assertThat(request.propertyNames()).containsExactly("connectorId", "csChargingProfiles");
        assertThat(request.at("/csChargingProfiles/chargingProfilePurpose").asString())
                .isEqualTo("TxDefaultProfile");
        assertThat(request.at("/csChargingProfiles/chargingSchedule").toString())
                .isEqualTo("""
                {"startSchedule":"2026-06-01T10:00:00Z","duration":7200,"chargingRateUnit":"W","chargingSchedulePeriod":\
                [{"startPeriod":0,"limit":4140},{"startPeriod":1740,"limit":0}]}""");
    }

    @Test
    void carsTakeTurnsSoThatTheirSumStaysLevel() {
        JsonNode profiles =
                send("version=2.0.1&minKw=4", "a", "2, 2", "b", "2, 2").ok().path("profiles");
        double[] first = watts(profiles.at("/0/request/chargingProfile/chargingSchedule/0"), 1);
        double[] second = watts(profiles.at("/1/request/chargingProfile/chargingSchedule/0"), 1);

        assertThat(IntStream.range(0, 7200)
                        .mapToDouble(s -> first[s] + second[s])
                        .distinct())
                .containsExactly(4000.0);
        assertThat(profiles.at("/1/request/evseId").asInt()).isEqualTo(2);
        assertThat(profiles.at("/1/request/chargingProfile/transactionId").stringValue())
                .isEqualTo("77");
        assertThat(profiles.at("/1/request/chargingProfile/chargingProfilePurpose")
                        .asString())
                .isEqualTo("TxProfile");
    }

    @Test
    void aShortStayGetsItsEnergyWhileItIsPluggedIn() {
        JsonNode schedule = send("version=1.6", "brief", "0.3, 0")
                .ok()
                .at("/profiles/0/request/csChargingProfiles/chargingSchedule");

        assertThat(schedule.path("startSchedule").asString()).isEqualTo("2026-06-01T10:20:00Z");
        assertThat(watts(schedule, 1)).hasSize(180).containsOnly(6000);
    }

    @Test
    void onlyTheNewestVersionDischarges() {
        send("version=2.0.1", "a", "-3.0005, 5").problem(422, "discharge-unsupported");

        assertThat(send("version=2.1", "a", "-3.0005, 5")
                        .ok()
                        .at("/profiles/0/request/chargingProfile/chargingSchedule/0/chargingSchedulePeriod")
                        .toString())
                .isEqualTo("""
                        [{"startPeriod":0,"limit":0,"dischargeLimit":-3000,"setpoint":-3000,"operationMode":"CentralSetpoint"},\
                        {"startPeriod":3600,"limit":5000,"dischargeLimit":0,"setpoint":5000,"operationMode":"CentralSetpoint"}]""");
    }

    @Test
    void refusesSetpointsThatAreNotForTheseCars() {
        send("version=1.6", "brief", "0, 1").problem(422, "setpoint-out-of-reach");
        send("version=1.6", "a", "12, 0").problem(422, "setpoint-out-of-reach");
        send("version=1.6", "a", "1").problem(400, "invalid-input");
        send("version=1.6", "nobody", "1, 1").problem(404, "device-not-found");
        send("version=2", "a", "1, 1").problem(400, "invalid-parameter");
    }

    @Test
    void refusesALeastPowerAboveTheRatingThatACarIsToUse() {
        assertThat(send("version=1.6&minKw=22", "a", "5, 0")
                        .problem(422, "setpoint-out-of-reach")
                        .path("detail")
                        .asString())
                .contains("maxChargeKw", "22");
        send("version=2.1&minKw=8", "a", "-3, 0").problem(422, "setpoint-out-of-reach");
        send("version=1.6&unit=A&volts=1000", "a", "5, 0").problem(422, "setpoint-out-of-reach");
        send("version=1.6&unit=A&minKw=11", "a", "5, 0").ok();
        send("version=1.6&minKw=22", "a", "0, 0").ok();
    }

    @ParameterizedTest
    @CsvSource({"phases=1, 1", "phases=3, 3", "unit=A, 3", "unit=A&phases=2, 2", "unit=W, 0"})
    void everyPeriodStatesThePhasesWhereTheyAreKnown(String parameters, int phases) {
        JsonNode periods = send("version=1.6&" + parameters, "a", "5, 0").ok().findPath("chargingSchedulePeriod");

        assertThat(periods)
                .hasSize(2)
                .allMatch(period -> period.path("numberPhases").asInt(0) == phases);
    }

    @Test
    void aDefaultProfilesIdFollowsFromItsConnectorAndStackLevel() {
        api.patch(fleet + "/devices/b", "{\"tags\": {\"ocppTransaction\": null}}")
                .ok();
        String[] setpoints = {"a", "1, 1", "brief", "0, 0", "b", "1, 1"};
        JsonNode lowest = send("version=2.0.1", setpoints).ok();
        JsonNode raised = send("version=1.6&stackLevel=2", setpoints).ok();

        assertThat(lowest.findValues("chargingProfile"))
                .map(profile -> profile.path("id").asInt())
                .containsExactly(1, 1, 2);
        assertThat(lowest.findValuesAsString("stackLevel")).containsExactly("0", "0", "0");
        assertThat(Uploads.texts(lowest.path("notes")))
                .singleElement()
                .asString()
                .endsWith("connectors: 1");
        assertThat(raised.findValuesAsString("chargingProfileId")).containsExactly("2000001", "2000001", "2000002");
        assertThat(raised.findValuesAsString("stackLevel")).containsExactly("2", "2", "2");
    }

    @Test
    void aCarsTagsGoBeforeTheParameters() {
        api.patch(fleet + "/devices/a", """
                {"tags": {"ocppPhases": "1", "ocppStackLevel": "4", "ocppMaxPeriods": "1"}}""").ok();
        JsonNode profile =
                send("version=2.1&stackLevel=1&maxPeriods=9", "a", "3, 5").ok().findPath("chargingProfile");

        assertThat(profile.path("stackLevel").asInt()).isEqualTo(4);
        assertThat(profile.findPath("chargingSchedulePeriod"))
                .hasToString("[{\"startPeriod\":0,\"limit\":3000,\"numberPhases\":1}]");
    }

    @ParameterizedTest
    @CsvSource({"maxPeriods=0", "maxPeriods=2.5", "stackLevel=-1", "stackLevel=high", "phases=1.5"})
    void countsAreWholeNumbersInRange(String parameter) {
        send("version=1.6&" + parameter, "a", "1, 1").problem(400, "invalid-parameter");
    }

    @Test
    void aShortFirstStepHasItsOwnLengthAndEnergy() {
        JsonNode profiles = api.post(fleet + "/ocpp?version=1.6&minKw=4", """
                {"horizon": {"start": "2026-06-01T10:07:00Z", "firstStep": "PT8M", "step": "PT15M", "steps": 3},
                 "setpoints": [{"id": "a", "kw": [11, 11, 5]}, {"id": "b", "kw": [2, 0, 0]},
                               {"id": "brief", "kw": [0, 2, 0]}]}""").ok();
        List<JsonNode> schedules = profiles.findValues("chargingSchedule");

        assertThat(schedules).map(schedule -> schedule.path("duration").asInt()).containsExactly(2280, 2280, 180);
        assertThat(schedules)
                .map(schedule ->
                        schedule.findValuesAsString("startPeriod") + " " + schedule.findValuesAsString("limit"))
                .containsExactly("[0, 1380] [11000, 5000]", "[0, 240] [4000, 0]", "[0] [10000]");
    }

    @ParameterizedTest
    @CsvSource({"PT7M59.5S, 0", "PT15M, 0", "PT15M, 2.2"})
    void aStartWithinASecondKeepsEveryRateAtItsPlan(String firstStep, double briefKw) {
        JsonNode answer = api.post(fleet + "/ocpp?version=1.6", """
                {"horizon": {"start": "2026-06-01T10:07:00.5Z", "firstStep": "%s", "step": "PT15M", "steps": 2},
                 "setpoints": [{"id": "a", "kw": [11, 11]}, {"id": "brief", "kw": [%s, %s]}]}""".formatted(
                                firstStep, briefKw * 120.5 / 180, briefKw * 59.5 / 180))
                .ok();

        assertThat(answer.findValuesAsString("limit")).containsExactly("11000", briefKw > 0 ? "11000" : "0");
    }

    /** Replays each profile second by second, against the answer that it was made from. */
    @ParameterizedTest
    @CsvSource({"minKw=0, 1, 0", "minKw=3.3, 1, 3300", "unit=A&phases=1, 230, 1380", "unit=A&volts=200, 600, 3600"})
    void noCarEverFallsBehindItsPlan(String parameters, double wattsPerUnit, double leastWatts) {
        String cars = Api.newFleet();
        api.bean(Registry.class)
                .put(
                        cars.substring("/fleets/".length()),
                        new SyntheticFleet(5, false).devices(30, List.of(SyntheticFleet.Kind.EV), 1));
        JsonNode answer = api.post(cars + "/optimize", """
                {"horizon": {"start": "2026-06-01T12:00:00+02:00", "step": "PT30M", "steps": 48},
                 "objective": {"type": "track", "targetKw": 0}, "tolerance": 0.01, "setpoints": true}""").ok();
        JsonNode profiles = api.post(cars + "/ocpp?version=2.1&" + parameters, answer.toString())
                .ok()
                .path("profiles");

        assertThat(profiles).hasSize(30);
        for (int i = 0; i < 30; i++) {
            JsonNode schedule = profiles.get(i).at("/request/chargingProfile/chargingSchedule/0");
            double mostWatts = 1000
                    * api.get(cars + "/devices/" + profiles.get(i).path("id").asString())
                            .ok()
                            .path("maxChargeKw")
                            .asDouble();
            double[] watts = watts(schedule, wattsPerUnit);
            assertThat(Arrays.stream(watts).map(Math::abs).filter(w -> w > 0 && w < leastWatts - 1e-6))
                    .isEmpty();
            long late = Duration.between(
                            SyntheticFleet.NOON,
                            OffsetDateTime.parse(schedule.path("startSchedule").asString()))
                    .toSeconds();
            assertKeepsUp(
                    Uploads.numbers(answer.path("setpoints").get(i).path("kw")),
                    Arrays.stream(watts).map(w -> Math.min(w, mostWatts)).toArray(),
                    (int) late);
        }
    }

    private static void assertKeepsUp(double[] plannedKw, double[] watts, int lateSeconds) {
        double aheadKwh = 0;
        for (int t = 0; t < plannedKw.length; t++) {
            int from = Math.max(0, Math.min(watts.length, 1800 * t - lateSeconds));
            int to = Math.max(0, Math.min(watts.length, 1800 * (t + 1) - lateSeconds));
            aheadKwh += Arrays.stream(watts, from, to).sum() / 3.6e6 - plannedKw[t] / 2;
            assertThat(aheadKwh).isGreaterThan(-1e-4);
        }
        assertThat(aheadKwh).isCloseTo(0, within(0.2));
    }

    /** The power in each second of a schedule, whose periods must start at 0, rise, and have rates in tenths. */
    static double[] watts(JsonNode schedule, double wattsPerUnit) {
        double[] watts = new double[schedule.path("duration").asInt()];
        int previous = -1;
        assertThat(schedule.at("/chargingSchedulePeriod/0/startPeriod").asInt()).isZero();
        for (JsonNode period : schedule.path("chargingSchedulePeriod")) {
            assertThat(period.path("startPeriod").asInt())
                    .isGreaterThan(previous)
                    .isLessThan(watts.length);
            assertThat(period.path("limit").toString()).matches("\\d+(\\.\\d)?");
            previous = period.path("startPeriod").asInt();
            Arrays.fill(
                    watts,
                    previous,
                    watts.length,
                    wattsPerUnit
                            * period.path(period.has("setpoint") ? "setpoint" : "limit")
                                    .asDouble());
        }
        return watts;
    }

    /** Two hourly steps from 10:00, with ids and their kW in turn. */
    private Answer send(String parameters, String... setpoints) {
        List<String> entries = IntStream.range(0, setpoints.length / 2)
                .mapToObj(i -> "{\"id\": \"%s\", \"kw\": [%s]}".formatted(setpoints[2 * i], setpoints[2 * i + 1]))
                .toList();
        return api.post(
                fleet + "/ocpp?" + parameters,
                "{\"horizon\": {\"start\": \"2026-06-01T10:00:00Z\", \"step\": \"PT1H\", \"steps\": 2}, \"setpoints\": "
                        + entries + "}");
    }
}
