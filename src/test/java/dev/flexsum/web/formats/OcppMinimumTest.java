package dev.flexsum.web.formats;

import static dev.flexsum.web.formats.Documents.notes;
import static dev.flexsum.web.formats.OcppSitesTest.periods;
import static dev.flexsum.web.formats.SitePlans.START;
import static dev.flexsum.web.formats.SitePlans.device;
import static dev.flexsum.web.formats.SitePlans.plan;
import static dev.flexsum.web.formats.SitePlans.site;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Profiles for cars that have a minChargeKw. */
class OcppMinimumTest {
    private static final OffsetDateTime FIRST = OffsetDateTime.parse(START);
    private static final int STEP = 900;

    private final Api api = Api.shared();
    private String fleet = "";

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            'minChargeKw': 4                               | 0 | 0: 4000, 900: 0
            'minChargeKw': 4                               | 5 | 0: 4000, 900: 0
            'minChargeKw': 0                               | 5 | 0: 1000
            'minChargeKw': 4, 'tags': {'ocppMinKw': '5'}   | 8 | 0: 5000, 720: 0
            'minChargeKw': 4, 'tags': {'ocppMinKw': '2'}   | 8 | 0: 4000, 900: 0
            """)
    void theCarsOwnMinimumGoesBeforeTheParameter(String fields, int parameter, String expected) {
        register(car("a", fields));

        assertThat(String.join(", ", periods(send("minKw=" + parameter, "a: 1"), 0)))
                .isEqualTo(expected);
    }

    @Test
    void itDoesNotApplyToDischarging() {
        register(car("a", "'minChargeKw': 8"));

        assertThat(periods(send("", "a: -1, 8"), 0)).containsExactly("0: -1000", "3600: 8000");
        assertThat(periods(send("minKw=2", "a: -1, 8"), 0)).containsExactly("0: -2000", "1800: 0", "3600: 8000");
    }

    @Test
    void aMinimumBetweenTwoCurrentsIsRoundedUpWithoutAPause() {
        register(car("a", "'minChargeKw': 4.15"));

        assertThat(periods(send("unit=A", "a: 4.15, 4.15, 4.149999, 4.15, 0.000002, 4.15"), 0))
                .containsExactly("0: 6.1", "14400: 0.0", "18000: 6.1");
    }

    @Test
    void aFasterCarMakesRoomForARoundedMinimum() {
        register(
                site("s", "'maxImportKw': 11.05"),
                car("a", "'site': 's', 'minChargeKw': 4.15"),
                car("b", "'site': 's', 'minChargeKw': 4.15"));
        Answer answer = send("unit=A", "a: 4.15, 0", "b: 6.9, 0");

        assertThat(periods(answer, 0)).containsExactly("0: 6.1", "3600: 0.0");
        assertThat(periods(answer, 1)).containsExactly("0: 9.9", "3600: 0.0");
        assertThat(answer.ok().at("/profiles/1/shortfallKwh").asDouble()).isEqualTo(0.069);
        assertThat(notes(answer)).noneMatch(note -> note.contains("pass"));
    }

    @Test
    void aNoteSaysWhereRoundedMinimumsAlonePassALimit() {
        register(
                site("s", "'maxImportKw': 8.3"),
                car("a", "'site': 's', 'minChargeKw': 4.15"),
                car("b", "'site': 's', 'minChargeKw': 4.15"));
        Answer answer = send("unit=A", "a: 4.15", "b: 4.15");

        assertThat(List.of(periods(answer, 0), periods(answer, 1))).containsOnly(List.of("0: 6.1"));
        assertThat(notes(answer)).anyMatch(note -> note.contains("minChargeKw") && note.contains("by 0.118 kW"));
        assertThat(notes(send("unit=W", "a: 4.15", "b: 4.15"))).noneMatch(note -> note.contains("pass"));
    }

    @Test
    void aStepThatWasPlannedUnderTheMinimumRunsAtItForAPart() {
        register(stay("a", 0, 3600, "'energyKwh': 0.5, 'minChargeKw': 4"));
        Answer plan = optimize(4, "[1, 2, 3, 4]");

        assertThat(plan.ok().at("/warnings/0/code").asString()).isEqualTo("minimum-relaxed");
        assertThat(periods(api.post(fleet + "/ocpp?version=1.6", plan.text()), 0))
                .containsExactly("0: 4000", "450: 0");
    }

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void anOptimisedPlanComesOutSteady(int seed) {
        Random random = new Random(seed);
        double minKw = List.of(4.14, 4.15, 5.0005).get(seed % 3);
        List<String> devices = new ArrayList<>();
        devices.add(site("outer", "'baseLoadKw': 0.7, 'maxImportKw': 19.3"));
        devices.add(site("inner", "'site': 'outer', 'maxImportKw': " + 2 * minKw));
        for (String place :
                List.of("", "'site': 'outer',", "'site': 'outer',", "'site': 'inner',", "'site': 'inner',")) {
            devices.add(stay(
                    "car" + devices.size(),
                    random.nextInt(2000),
                    8000 + random.nextInt(2500),
                    place + "'minChargeKw': %s, 'energyKwh': %s".formatted(minKw, 4 + 3 * random.nextDouble())));
        }
        fleet = api.register(devices.toString());
        Answer plan = optimize(12, random.doubles(12).boxed().toList().toString());
        assertThat(plan.ok().path("warnings").findValuesAsString("code")).isSubsetOf("limit-holds-on-average");

        for (String unit : List.of("W", "A")) {
            JsonNode profiles = api.post(fleet + "/ocpp?version=1.6&unit=" + unit, plan.text())
                    .ok()
                    .path("profiles");
            assertThat(profiles)
                    .hasSize(5)
                    .allSatisfy(profile -> assertSteady(profile, minKw, unit.equals("A") ? 690 : 1));
        }
    }

    private static void assertSteady(JsonNode profile, double minKw, double wattsPerUnit) {
        long arrives = Duration.between(
                        FIRST,
                        OffsetDateTime.parse(profile.findPath("startSchedule").asString()))
                .toSeconds();
        for (JsonNode period : profile.findPath("chargingSchedulePeriod")) {
            int second = period.path("startPeriod").asInt();
            double watts = period.path("limit").asDouble() * wattsPerUnit;
            assertThat(second == 0 || (arrives + second) % STEP == 0)
                    .as("rates change only between steps in %s", profile)
                    .isTrue();
            assertThat(watts == 0 || watts >= 1000 * minKw - 1e-6)
                    .as("no rate is under the minimum in %s", profile)
                    .isTrue();
        }
        assertThat(profile.path("shortfallKwh").asDouble(0)).isLessThan(0.2);
    }

    private Answer optimize(int steps, String prices) {
        return api.post(fleet + "/optimize", """
                {"horizon": {"start": "%s", "step": "PT15M", "steps": %d}, "setpoints": true,
                 "objective": {"type": "cost", "pricePerKwh": %s}}""".formatted(START, steps, prices));
    }

    private static String car(String id, String fields) {
        return stay(id, 0, 36_000, "'energyKwh': 20, 'maxDischargeKw': 7, " + fields);
    }

    private static String stay(String id, int arrives, int leaves, String fields) {
        return device(
                "ev",
                id,
                "'arrival': '%s', 'departure': '%s', 'maxChargeKw': 11, %s"
                        .formatted(
                                FIRST.plusSeconds(arrives).toInstant(),
                                FIRST.plusSeconds(leaves).toInstant(),
                                fields));
    }

    private void register(String... devices) {
        fleet = api.register(List.of(devices).toString());
    }

    private Answer send(String parameters, String... setpoints) {
        return api.post(fleet + "/ocpp?version=2.1&" + parameters, plan(setpoints));
    }
}
