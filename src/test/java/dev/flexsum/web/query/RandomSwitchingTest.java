package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.Site;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.testing.SearchCase;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Holds the answers about random devices that switch against a mixed-integer programme that is written from their fields. */
class RandomSwitchingTest {

    private static final int STEPS = RandomHomes.STEPS;
    private static final Horizon DAY = RandomSets.hours(STEPS, 1);

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    /** The setpoints can be delivered and cost what the answer says, the bound is true, and the status is earned. */
    private static void assertNearOptimum(SearchCase problem, double share) {
        JsonNode answer = Api.shared()
                .post(fleetOf(problem.devices()) + "/optimize", problem.query())
                .ok();

        double least = problem.program("SCIP").solve().orElseThrow();
        double value = answer.get("value").asDouble();
        assertThat(problem.program("SCIP").replaying(answer).solve()).hasValueCloseTo(value, within(1e-4));
        assertThat(answer.get("bound").asDouble()).isLessThanOrEqualTo(least + 1e-5);
        double allowed = answer.get("status").asString().equals("optimal") ? 1e-4 : share;
        assertThat(value).isCloseTo(least, within(1e-5 + allowed * Math.abs(least)));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aHomeMeetsItsOptimum(int seed) {
        assertNearOptimum(SearchCase.home(seed), 2e-3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void lossyBatteriesUnderACoupledObjectiveMeetTheirOptimum(int seed) {
        assertNearOptimum(SearchCase.lossyBatteries(seed), 2e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 4})
    void aDepotUnderALimitMeetsItsOptimum(int seed) {
        assertNearOptimum(SearchCase.depot(seed), 5e-3);
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1})
    void aStreetUnderALimitMeetsItsOptimum(int seed) {
        List<Device> street = RandomHomes.switchingStreet(new Random(seed), 5);
        assertNearOptimum(new SearchCase(street, DAY, Tariff.NONE, 14, 6), 5e-3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theFleetsOwnExportPriceMayLieAboveItsPrice(int seed) {
        Random random = new Random(seed);
        List<Device> devices = RandomHomes.switchingStreet(random, 1).stream()
                .filter(device -> !(device instanceof Site))
                .map(device -> DeviceDraft.of(device)
                        .set(device.type().field("site").orElseThrow(), null)
                        .restore())
                .toList();
        Tariff tariff = new Tariff(
                RandomHomes.hourly(random, 0.05, 0.4),
                RandomHomes.hourly(random, 0.1, 0.25),
                seed % 2 * 0.2,
                0.0,
                null);
        assertNearOptimum(new SearchCase(devices, DAY, tariff, 1e4, 1e4), 2e-3);
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMeanOfVerticesIsDelivered(int seed) {
        List<Device> street = RandomHomes.switchingStreet(new Random(seed), 1 + seed % 3);
        String fleet = fleetOf(street);
        double[] mean = new double[STEPS];
        JsonNode vertices = post(fleet + "/aggregate", hours(STEPS), "'vertexCount': 6")
                .ok()
                .at("/polytopes/0/vertices");
        vertices.forEach(vertex -> Vectors.addScaled(mean, 1.0 / vertices.size(), numbers(vertex)));

        JsonNode answer = post(fleet + "/dispatch", hours(STEPS), "'targetKw': " + Arrays.toString(mean))
                .ok();

        assertThat(answer.get("status").asString()).isEqualTo("delivered");
        assertThat(new DeviceProgram(street, DAY, false).replaying(answer).solve())
                .isPresent();
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void innerMethodsKeepEveryMinimumAndRun(int seed) {
        List<Device> street = RandomHomes.switchingStreet(new Random(seed), 1 + seed % 2);
        String objective = cost(Arrays.toString(RandomSets.gaussian(new Random(seed), STEPS, 1))
                + (seed % 3 == 0 ? ", 'exportPricePerKwh': 0" : ""));
        for (String method : List.of("boxes", "hull", "homothet")) {
            JsonNode answer = post(
                            fleetOf(street) + "/optimize",
                            hours(STEPS),
                            objective,
                            "'setpoints': true, 'method': '" + method + "'")
                    .ok();

            assertThat(new DeviceProgram(street, DAY, false).replaying(answer).solve())
                    .as(method)
                    .isPresent();
        }
    }
}
