package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.Device;
import dev.flexsum.device.Tariff;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;

/** Holds the answers about random homes against a mixed-integer programme that is written from the devices' fields. */
class RandomHomesTest {
    private static final int STEPS = RandomHomes.STEPS;
    private static final Horizon DAY = RandomSets.hours(STEPS, 1);

    static IntStream seeds() {
        return IntStream.range(0, 12);
    }

    private static List<Device> street(int seed) {
        return RandomHomes.street(new Random(seed), 1 + seed % 4);
    }

    private static JsonNode ask(List<Device> street, String route, String... query) {
        return post(fleetOf(street) + "/" + route, hours(STEPS), String.join(", ", query))
                .ok();
    }

    /** The setpoints can be delivered and cost what the answer says, the bound is true, and the status is earned. */
    private static void assertOptimal(JsonNode answer, Supplier<DeviceProgram> program) {
        double least = program.get().solve().orElseThrow();
        double value = answer.get("value").asDouble();
        assertThat(program.get().replaying(answer).solve()).hasValueCloseTo(value, within(1e-4));
        assertThat(answer.get("bound").asDouble()).isLessThanOrEqualTo(least + 1e-5);
        assertThat(value).isCloseTo(least, within(2e-4 * (1 + Math.abs(least))));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void homesMinimiseTheirOwnBills(int seed) {
        List<Device> street = street(seed);
        JsonNode answer = ask(street, "optimize", "'objective': {'type': 'cost'}, 'setpoints': true");

        assertOptimal(answer, () -> new DeviceProgram(street, DAY, true));
        assertThat(Arrays.stream(numbers(answer.get("costs"))).sum())
                .isCloseTo(answer.get("value").asDouble(), within(1e-6));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aSharedLimitAndTheFleetsOwnTariffCountToo(int seed) {
        List<Device> street = street(seed);
        double limitKw = Math.max(
                        0,
                        new DeviceProgram(street, DAY, false)
                                .minimisingPeak()
                                .solve()
                                .orElseThrow())
                + 0.5;
        Series price = RandomHomes.hourly(new Random(seed), 0.02, 0.2);
        JsonNode answer = ask(
                street,
                "optimize",
                "'objective': {'type': 'cost', 'exportPricePerKwh': 0.01, 'demandChargePerKw': 0.2, 'peakSoFarKw': 1, 'pricePerKwh': "
                        + Arrays.toString(price.values()) + "}",
                "'limits': [{'maxImportKw': " + limitKw + "}], 'setpoints': true");

        Tariff tariff = new Tariff(price, new Series.Constant(0.01), 0.2, 1.0, null);
        assertOptimal(
                answer,
                () -> new DeviceProgram(street, DAY, true).billed(tariff).under(limitKw));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void thePeakIgnoresPricesAndKeepsEveryNeed(int seed) {
        List<Device> street = street(seed);
        JsonNode answer = ask(street, "optimize", "'objective': {'type': 'peak'}, 'setpoints': true");

        assertOptimal(answer, () -> new DeviceProgram(street, DAY, false).minimisingPeak());
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void aMeanOfVerticesIsDeliveredAtTheLeastCost(int seed) {
        List<Device> street = street(seed);
        double[] mean = new double[STEPS];
        JsonNode vertices = ask(street, "aggregate", "'vertexCount': 6").at("/polytopes/0/vertices");
        vertices.forEach(vertex -> Vectors.addScaled(mean, 1.0 / vertices.size(), numbers(vertex)));
        JsonNode answer = ask(street, "dispatch", "'cheapest': true, 'targetKw': " + Arrays.toString(mean));

        double least =
                new DeviceProgram(street, DAY, false).following(mean).solve().orElseThrow();
        assertThat(answer.get("status").asString()).isEqualTo("delivered");
        assertThat(new DeviceProgram(street, DAY, false).replaying(answer).solve())
                .hasValueCloseTo(answer.get("cost").asDouble(), within(1e-4));
        assertThat(answer.get("cost").asDouble()).isCloseTo(least, within(2e-3 * (1 + Math.abs(least))));
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void innerMethodsKeepTheSitesLimits(int seed) {
        List<Device> street = street(seed);
        for (String method : List.of("boxes", "hull", "homothet")) {
            JsonNode answer = ask(
                    street,
                    "optimize",
                    cost(Arrays.toString(RandomSets.gaussian(new Random(seed), STEPS, 1))),
                    "'setpoints': true, 'method': '" + method + "'");

            assertThat(new DeviceProgram(street, DAY, false).replaying(answer).solve())
                    .as(method)
                    .isPresent();
        }
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void theEnvelopeEnclosesTheEnergyOfEveryVertex(int seed) {
        JsonNode answer = ask(street(seed), "aggregate", "'vertexCount': 24");
        double[] least = numbers(answer.at("/envelope/minKwh"));
        double[] most = numbers(answer.at("/envelope/maxKwh"));

        for (JsonNode vertex : answer.at("/polytopes/0/vertices")) {
            double kwh = 0;
            for (int t = 0; t < STEPS; t++) {
                kwh += vertex.get(t).asDouble();
                assertThat(kwh).isBetween(least[t] - 1e-6, most[t] + 1e-6);
            }
        }
    }
}
