package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.Device;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DeviceProgram;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

/** Replays plans for random homes on weak, meshed feeders through the devices' physics and through a power flow. */
class RandomFeedersTest {
    private static final int STEPS = RandomHomes.STEPS;
    private static final int BUSES = 12;
    private static final double BAND_PU = 0.05;

    private static String onFeeder(List<Device> street, Random random) {
        String fleet = fleetOf(street);
        StringBuilder script =
                new StringBuilder("New Circuit.weak basekv=0.4 bus1=n0 r1=0.01 x1=0.03 r0=0.01 x0=0.03\n");
        for (int k = 1; k <= BUSES; k++) {
            script.append("New Line.l%d bus1=n%d bus2=n%d r1=0.4 x1=0.1 r0=1.2 x0=0.3 c1=0 c0=0 length=%s normamps=60\n"
                    .formatted(
                            k,
                            Math.max(0, k - 1 - random.nextInt(2)),
                            k < BUSES ? k : 2,
                            random.nextDouble(0.03, 0.12)));
        }
        script.append(
                "New Load.shop bus1=n4 kv=0.4 conn=delta model=5 kw=3\nSet VoltageBases=[0.4]\nCalcVoltageBases\n");
        Api.shared()
                .send("PUT", fleet + "/network", "text/plain", script.toString().getBytes(StandardCharsets.UTF_8))
                .ok();
        List<Map<String, String>> placements = street.stream()
                .filter(device -> device.site() == null)
                .map(home -> Map.of(
                        "id",
                        home.id(),
                        "bus",
                        "n" + random.nextInt(3, BUSES),
                        "phases",
                        List.of("a", "b", "c", "abc").get(random.nextInt(4))))
                .toList();
        Api.shared().patch(fleet + "/devices", Map.of("devices", placements)).ok();
        return fleet;
    }

    private static String network(boolean reactive) {
        return "'network': {'minVoltagePu': %s, 'maxVoltagePu': %s, 'reactive': %s}"
                .formatted(1 - BAND_PU, 1 + BAND_PU, reactive);
    }

    private static void assertSecure(String fleet, JsonNode answer) {
        JsonNode flow = post(fleet + "/powerflow", hours(STEPS), "'setpoints': " + answer.get("setpoints"))
                .ok();
        Set<String> nodes = new HashSet<>();
        Api.shared()
                .get(fleet + "/devices")
                .ok()
                .get("devices")
                .valueStream()
                .filter(device -> device.has("bus"))
                .forEach(home -> home.get("phases")
                        .asString()
                        .chars()
                        .forEach(phase -> nodes.add(home.get("bus").asString() + (char) phase)));

        assertThat(flow.get("nodes")
                        .valueStream()
                        .filter(node -> nodes.contains(
                                node.get("bus").asString() + node.get("phase").asString()))
                        .flatMapToDouble(node -> Arrays.stream(numbers(node.get("voltagePu")))))
                .isNotEmpty()
                .allSatisfy(pu -> assertThat(pu).isCloseTo(1, within(BAND_PU + 1e-4)));
        assertThat(flow.findValues("loading").stream().flatMapToDouble(loading -> Arrays.stream(numbers(loading))))
                .allSatisfy(loading -> assertThat(loading).isLessThan(1 + 1e-4));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void everyFractionOfACallIsSecure(boolean reactive) {
        Random random = new Random(0);
        String fleet = onFeeder(RandomHomes.street(random, 4), random);
        String query = hours(STEPS)
                + ", 'objective': {'type': 'cost'}, 'upPricePerKwHour': 0.1, 'downPricePerKwHour': 0.1, 'setpoints': true";
        JsonNode answer = post(fleet + "/reserve", query, network(reactive)).ok();

        assertThat(answer.at("/network/binding")).isNotEmpty();
        assertThat(answer.get("revenue").asDouble())
                .isPositive()
                .isLessThan(post(fleet + "/reserve", query).ok().get("revenue").asDouble());
        for (double fraction : new double[] {-1, -0.4, 0, 0.7, 1}) {
            Map<String, double[]> powers = RandomMarketsTest.activated(answer, 0, Vectors.filled(STEPS, fraction));
            JsonNode called = answer.deepCopy();
            called.get("setpoints")
                    .forEach(setpoint -> ((ObjectNode) setpoint)
                            .set(
                                    "kw",
                                    JsonMapper.shared()
                                            .valueToTree(powers.get(
                                                    setpoint.get("id").asString()))));
            assertSecure(fleet, called);
        }
    }

    @Test
    void everyProfileOfAnOfferIsSecure() {
        Random random = new Random(0);
        String fleet = onFeeder(RandomHomes.street(random, 4), random);
        JsonNode answer = post(
                        fleet + "/offer",
                        hours(STEPS),
                        network(false),
                        "'objective': {'type': 'cost'}, 'setpoints': true, 'points': 2, 'direction': 'down'",
                        "'from': '2026-06-01T17:00:00+02:00', 'to': '2026-06-01T18:00:00+02:00'")
                .ok();

        assertThat(answer.get("points")).hasSize(2).allSatisfy(point -> assertSecure(fleet, point));
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 1, 2, 3, 4, 5})
    void aSecurePlanCanBeDeliveredAndDispatched(int seed) {
        Random random = new Random(seed);
        boolean switching = seed % 3 == 2;
        List<Device> street = switching ? RandomHomes.switchingStreet(random, 2) : RandomHomes.street(random, 4);
        String fleet = onFeeder(street, random);
        double[] values = new double[2];
        for (int reactive = 0; reactive < 2; reactive++) {
            String query = hours(STEPS) + ", " + network(reactive == 1);
            JsonNode plan = post(fleet + "/optimize", query, "'objective': {'type': 'cost'}, 'setpoints': true")
                    .ok();
            values[reactive] = plan.get("value").asDouble();

            assertSecure(fleet, plan);
            assertThat(new DeviceProgram(street, RandomSets.hours(STEPS, 1), true)
                            .replaying(plan)
                            .solve())
                    .hasValueCloseTo(values[reactive], within(1e-4));
            if (!switching) {
                JsonNode peak = post(fleet + "/optimize", query, "'objective': {'type': 'track', 'targetKw': -15}")
                        .ok();
                JsonNode followed = post(fleet + "/dispatch", query, "'targetKw': " + peak.get("kw"))
                        .ok();
                assertThat(followed.get("status").asString()).isEqualTo("delivered");
                assertSecure(fleet, followed);
            }
        }
        double free = post(fleet + "/optimize", hours(STEPS), "'objective': {'type': 'cost'}")
                .ok()
                .get("bound")
                .asDouble();

        assertThat(values[1]).isBetween(free - 1e-6, values[0] + 5e-3 * (1 + Math.abs(values[0])));
    }
}
