package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.kw;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static dev.flexsum.web.query.Ask.steps;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.Physics;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** Replays the bids and the offers of random homes through a programme that is written from the devices' fields. */
class RandomMarketsTest {
    private static final int STEPS = RandomHomes.STEPS;
    private static final Horizon DAY = RandomSets.hours(STEPS, 1);
    private static final int ACTIVATIONS = 8;

    static IntStream seeds() {
        return IntStream.range(0, 8);
    }

    private static List<Device> street(Random random, int seed) {
        return seed % 2 == 0
                ? RandomHomes.street(random, 1 + seed / 2)
                : RandomHomes.switchingStreet(random, 1 + seed / 4);
    }

    /** Each device's power up to the end of an activation that calls given fractions, which are negative for up. */
    static Map<String, double[]> activated(JsonNode answer, int first, double[] fractions) {
        Map<String, double[]> powers = new TreeMap<>();
        for (JsonNode setpoint : answer.get("setpoints")) {
            double[] kw = Arrays.copyOf(kw(setpoint), first + fractions.length);
            for (int t = first; t < kw.length; t++) {
                double fraction = fractions[t - first];
                kw[t] += fraction
                        * setpoint.get(fraction < 0 ? "upKw" : "downKw").get(t).asDouble();
            }
            powers.put(setpoint.get("id").asString(), kw);
        }
        return powers;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void everyActivationKeepsAllLimitsAndLeavesEveryNeedWithinReach(int seed) {
        Random random = new Random(seed);
        List<Device> street = street(random, seed);
        int sustain = 1 + random.nextInt(4);
        double limitKw =
                7 * street.stream().filter(device -> device.site() == null).count();
        JsonNode answer = post(
                        fleetOf(street) + "/reserve",
                        hours(STEPS),
                        "'objective': {'type': 'cost'}, 'setpoints': true, 'tolerance': 0.05, 'limits': [{'maxImportKw': "
                                + limitKw + "}]",
                        "'upPricePerKwHour': %s, 'downPricePerKwHour': %s, 'block': 'PT2H', 'sustain': 'PT%dH', 'incrementKw': %s"
                                .formatted(
                                        random.nextDouble(0.02, 0.2),
                                        random.nextDouble(0.02, 0.2),
                                        sustain,
                                        seed % 3 == 0 ? 0.5 : 0))
                .ok();

        assertThat(answer.get("revenue").asDouble()).isPositive();
        assertThat(new DeviceProgram(street, DAY, false).replaying(answer).solve())
                .hasValueCloseTo(
                        answer.get("value").asDouble() + answer.get("revenue").asDouble(), within(1e-4));
        for (int k = 0; k < ACTIVATIONS; k++) {
            int first = random.nextInt(STEPS);
            double full = k % 2 == 0 ? 1 : -1;
            boolean mixed = k >= ACTIVATIONS - 2;
            double[] fractions = random.doubles(Math.min(sustain, STEPS - first), -1, 1)
                    .map(any -> mixed ? any : full)
                    .toArray();
            Map<String, double[]> powers = activated(answer, first, fractions);

            assertThat(new DeviceProgram(street, DAY, false)
                            .under(limitKw)
                            .recoveringAfter(powers)
                            .solve())
                    .as("%s from step %d", Arrays.toString(fractions), first)
                    .isPresent();
            double lastFraction = fractions[fractions.length - 1];
            int last = first + fractions.length - 1;
            assertThat(powers.values().stream().mapToDouble(kw -> kw[last]).sum() - kw(answer)[last])
                    .isCloseTo(
                            lastFraction
                                    * answer.get("blocks")
                                            .get(last / 2)
                                            .get(lastFraction < 0 ? "upKw" : "downKw")
                                            .asDouble(),
                            within(1e-6));
        }
    }

    /** This many devices take the rough solve. */
    @Test
    void aLargeFleetsBidsAreSafeAndNearTheirBound() {
        SyntheticFleet town = new SyntheticFleet(3, true);
        List<Device> devices = town.devices(240, SyntheticFleet.MIXED, 1);
        Horizon day = SyntheticFleet.day(96);
        JsonNode answer = post(
                        fleetOf(devices) + "/reserve",
                        steps(96, "PT15M"),
                        cost(Arrays.toString(town.prices(96, 0.2))),
                        "'upPricePerKwHour': 0.03, 'downPricePerKwHour': 0.02, 'block': 'PT4H', 'sustain': 'PT30M', 'setpoints': true")
                .ok();

        assertThat(answer.get("status").asString()).isEqualTo("optimal");
        for (int first = 0; first < 96; first += 19) {
            Map<String, double[]> powers =
                    activated(answer, first, Vectors.filled(Math.min(2, 96 - first), first % 2 == 0 ? 1 : -1));
            devices.forEach(device -> Physics.assertDeliverable(device, day, powers.get(device.id())));
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 2, 4, 5})
    void everyPointOfAnOfferHoldsItsShiftAtItsCostAndIsDispatched(int seed) {
        Random random = new Random(seed);
        List<Device> street = street(random, seed);
        String fleet = fleetOf(street);
        int from = 2 + random.nextInt(4);
        int sign = seed % 4 == 2 ? -1 : 1;
        JsonNode answer = post(
                        fleet + "/offer",
                        hours(STEPS),
                        "'objective': {'type': 'cost'}, 'setpoints': true, 'points': 2, 'maxReboundKw': 3",
                        "'fixedUntil': '%s', 'from': '%s', 'to': '%s', 'direction': '%s'"
                                .formatted(
                                        Horizon.format(DAY.timeOf(1)),
                                        Horizon.format(DAY.timeOf(from)),
                                        Horizon.format(DAY.timeOf(from + 2)),
                                        sign < 0 ? "up" : "down"))
                .ok();
        double[] baselineKw = numbers(answer.get("baselineKw"));

        assertThat(answer.get("points")).isNotEmpty();
        for (JsonNode point : answer.get("points")) {
            double[] lowKw = Vectors.filled(STEPS, sign > 0 ? -3 : -1e3);
            double[] highKw = Vectors.filled(STEPS, sign > 0 ? 1e3 : 3);
            for (int t : new int[] {0, from, from + 1}) {
                lowKw[t] = (t == 0 ? 0 : sign * point.get("kw").asDouble()) - 1e-6;
                highKw[t] = lowKw[t] + 2e-6;
            }
            Box rangeKw = new Box(Vectors.plus(baselineKw, 1, lowKw), Vectors.plus(baselineKw, 1, highKw));
            double value =
                    answer.get("baselineCost").asDouble() + point.get("cost").asDouble();

            assertThat(new DeviceProgram(street, DAY, true)
                            .within(rangeKw)
                            .replaying(point)
                            .solve())
                    .hasValueCloseTo(value, within(1e-4));
            assertThat(new DeviceProgram(street, DAY, true).within(rangeKw).solve())
                    .hasValueCloseTo(value, within(seed % 2 == 0 ? 5e-3 : 5e-2));
            assertThat(OfferTest.dispatched(fleet, STEPS, point)).isEqualTo("delivered");
        }
    }
}
