package dev.flexsum.web.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** What {@code maxPeriods} keeps, judged by replaying the profiles second by second. */
class OcppPeriodsTest {
    private static final int STEP = 900;
    private static final double[] RATES_KW = {0, 0, 0.7, 2, 3.1, 4.5, 4.52, 7, 11};

    private final Api api = Api.shared();
    private final String fleet =
            api.register(IntStream.range(0, 4).mapToObj("""
                    {"id": "%d", "type": "ev", "arrival": "2026-06-01T00:00:00Z", "departure": "2026-07-01T00:00:00Z",
                     "energyKwh": 1, "maxChargeKw": 11, "maxDischargeKw": 7}"""::formatted).toList().toString());

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void mergedProfilesKeepTheCountThePlanAndTheLeastPowerAndOwnUpToLostEnergy(int seed) {
        Random random = new Random(seed);
        int firstStep = 60 * (1 + random.nextInt(15));
        double[][] kw = plans(random, 1 + random.nextInt(4), 2 + random.nextInt(20));
        int most = 1 + random.nextInt(kw[0].length + 2);
        boolean amperes = seed % 3 == 0;
        double leastWatts = seed % 3 == 2 ? 0 : 4140;
        double unit = amperes ? 690 : 1;
        double rounding = amperes ? 69 : 1;
        String charger = amperes ? "unit=A" : "minKw=" + leastWatts / 1000;
        JsonNode answer = send(charger + "&maxPeriods=" + most, firstStep, kw).ok();

        for (int car = 0; car < kw.length; car++) {
            JsonNode profile = answer.path("profiles").get(car);
            double[] watts = watts(profile, unit);
            double missedKwh = 0;
            for (int t = 0, from = 0; t < kw[car].length; from = firstStep + STEP * t++) {
                double[] step = Arrays.copyOfRange(watts, from, firstStep + STEP * t);
                double planned = 1000 * kw[car][t];
                double joules =
                        Arrays.stream(step).map(w -> Math.min(w, 11_000)).sum();
                assertThat(Arrays.stream(step).max().orElseThrow())
                        .isLessThanOrEqualTo(planned == 0 ? 0 : Math.max(planned, leastWatts) + rounding);
                assertThat(joules).isLessThanOrEqualTo((planned + rounding) * step.length + leastWatts);
                missedKwh += (planned * step.length - joules) / 3.6e6;
            }
            assertThat(profile.findPath("chargingSchedulePeriod")).hasSizeLessThanOrEqualTo(most);
            assertThat(Arrays.stream(watts).filter(w -> w > 0 && w < leastWatts - 1e-6))
                    .isEmpty();
            assertThat(profile.path("shortfallKwh").asDouble(0)).isCloseTo(Math.max(0, missedKwh), within(1e-3));
            assertThat(answer.path("notes").toString().contains("'" + car + "' by "))
                    .isEqualTo(profile.has("shortfallKwh"));
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void noOtherMergeKeepsMoreEnergy(int seed) {
        Random random = new Random(seed);
        double[][] kw = plans(random, 1, 2 + random.nextInt(10));
        int most = 1 + random.nextInt(kw[0].length);
        double[] watts = watts(send("maxPeriods=" + most, STEP, kw).ok(), 1);

        assertThat(Arrays.stream(watts).sum() / STEP / 1000).isCloseTo(bestMerge(kw[0], 0, most), within(1e-6));
    }

    /** Tries every way to cut the steps from one on into runs, each at its lowest kW. */
    private static double bestMerge(double[] kw, int from, int runs) {
        if (from == kw.length || runs == 0) {
            return from == kw.length ? 0 : Double.NEGATIVE_INFINITY;
        }
        return IntStream.rangeClosed(from + 1, kw.length)
                .mapToDouble(to ->
                        (to - from) * Arrays.stream(kw, from, to).min().orElseThrow() + bestMerge(kw, to, runs - 1))
                .max()
                .orElseThrow();
    }

    @Test
    void turnsJoinAcrossStepsWithAllTheirEnergyAndNoHigherSum() {
        double[] kw = {2, 2, 2, 2};
        JsonNode profiles = send("minKw=4&maxPeriods=5", STEP, kw, kw).ok().path("profiles");
        double[] first = watts(profiles.get(0), 1);
        double[] second = watts(profiles.get(1), 1);

        assertThat(profiles.findValues("chargingSchedulePeriod"))
                .map(JsonNode::size)
                .containsExactly(5, 5);
        assertThat(Arrays.stream(first).sum()).isEqualTo(2000.0 * 4 * STEP);
        assertThat(IntStream.range(0, 4 * STEP)
                        .mapToDouble(s -> first[s] + second[s])
                        .distinct())
                .containsExactly(4000.0);
    }

    @Test
    void stopsThatOnlyUndoRoundingGoBeforeAnyEnergyDoes() {
        double[] kw = IntStream.range(0, 24).mapToDouble(t -> t < 20 ? 4.15 : 7).toArray();

        assertThat(send("unit=A", STEP, kw).ok().findPath("chargingSchedulePeriod"))
                .hasSize(3);
        assertThat(send("unit=A&maxPeriods=2", STEP, kw).ok().findValuesAsString("limit"))
                .containsExactly("6.1", "10.2");
    }

    @Test
    void aProfileThatFitsIsLeftAsItIs() {
        double[] kw = {2, 2, 7, 0};

        assertThat(send("minKw=4&maxPeriods=6", STEP, kw).ok())
                .isEqualTo(send("minKw=4", STEP, kw).ok());
    }

    @Test
    void nothingIsMergedUpToTheLastDischarge() {
        double[] kw = {5, 7, -3, 6, 4};

        assertThat(send("maxPeriods=4", STEP, kw).ok().findValuesAsString("setpoint"))
                .containsExactly("5000", "7000", "-3000", "4000");
        send("maxPeriods=3", STEP, kw).problem(422, "profile-too-long");
    }

    @Test
    void aFortnightOfQuarterHoursFitsOnceItsPeriodsAreCapped() {
        double[] kw = IntStream.range(0, 1344).mapToDouble(t -> 5 + t % 2).toArray();
        JsonNode answer = send("maxPeriods=100", STEP, kw).ok();

        send("minKw=0", STEP, kw).problem(422, "profile-too-long");
        assertThat(answer.findPath("chargingSchedulePeriod")).hasSizeBetween(90, 100);
        assertThat(answer.findValuesAsString("limit")).containsOnly("5000", "6000");
    }

    private static double[][] plans(Random random, int cars, int steps) {
        double[][] kw = new double[cars][steps];
        for (double[] plan : kw) {
            Arrays.setAll(plan, t -> RATES_KW[random.nextInt(RATES_KW.length)]);
        }
        return kw;
    }

    private static double[] watts(JsonNode profile, double wattsPerUnit) {
        return OcppTest.watts(profile.findPath("chargingSchedule").get(0), wattsPerUnit);
    }

    private Answer send(String parameters, int firstStep, double[]... kw) {
        List<String> setpoints = IntStream.range(0, kw.length)
                .mapToObj(car -> "{\"id\": \"%d\", \"kw\": %s}".formatted(car, Arrays.toString(kw[car])))
                .toList();
        return api.post(fleet + "/ocpp?version=2.1&" + parameters, """
                {"horizon": {"start": "2026-06-01T10:00:00Z", "firstStep": "PT%dS", "step": "PT15M", "steps": %d},
                 "setpoints": %s}""".formatted(firstStep, kw[0].length, setpoints));
    }
}
