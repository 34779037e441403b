package dev.flexsum.web.query;

import static dev.flexsum.web.query.Ask.NOON;
import static dev.flexsum.web.query.Ask.body;
import static dev.flexsum.web.query.Ask.cost;
import static dev.flexsum.web.query.Ask.fleetOf;
import static dev.flexsum.web.query.Ask.hours;
import static dev.flexsum.web.query.Ask.numbers;
import static dev.flexsum.web.query.Ask.post;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.Physics;
import dev.flexsum.testing.RandomSets;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Whole fleets through the API, with the setpoints replayed as printed. */
class FleetQueriesTest {
    private static final Horizon DAY = SyntheticFleet.day(24);
    private static final SyntheticFleet TOWN = new SyntheticFleet(7, true);
    private static final List<Device> DEVICES = TOWN.devices(32, SyntheticFleet.MIXED, 4);
    private static final String PRICES = cost(Arrays.toString(TOWN.prices(24, 0.2)));
    private static final String BASE = "'baseLoadKw': " + Arrays.toString(TOWN.baseLoadKw(24, 32));
    private static final String FLEET = fleetOf(DEVICES);

    /** Returns the sum over the devices behind transformer t1. */
    private static double[] assertDeliverable(JsonNode answer) {
        Map<String, double[]> byId = answer.get("setpoints")
                .valueStream()
                .collect(Collectors.toMap(one -> one.get("id").asString(), one -> numbers(one.get("kw"))));
        double[] sum = new double[24];
        double[] behindFirst = new double[24];
        for (Device device : DEVICES) {
            Physics.assertDeliverable(device, DAY, byId.get(device.id()));
            Vectors.addScaled(sum, 1, byId.get(device.id()));
            Vectors.addScaled(
                    behindFirst, device.tags().get("transformer").equals("t1") ? 1 : 0, byId.get(device.id()));
        }
        assertThat(numbers(answer.get("kw"))).containsExactly(sum, within(1e-6));
        return behindFirst;
    }

    @ParameterizedTest
    @ValueSource(strings = {"exact", "boxes", "hull", "homothet"})
    void everyMethodServesEveryObjectiveWithSetpointsThatKeepThePhysics(String method) {
        for (String objective : List.of(
                PRICES,
                "'objective': {'type': 'peak'}",
                "'objective': {'type': 'track', 'targetKw': 0}",
                "'objective': {'type': 'cost', 'pricePerKwh': 0.3, 'exportPricePerKwh': 0.1, 'demandChargePerKw': 2}")) {
            JsonNode answer = post(
                            FLEET + "/optimize",
                            hours(24),
                            BASE,
                            objective,
                            "'setpoints': true",
                            "'method': '" + method + "'")
                    .ok();

            assertDeliverable(answer);
            assertThat(answer.get("status").asString()).as(objective).isEqualTo("optimal");
            assertThat(answer.has("bound")).isEqualTo(method.equals("exact"));
        }
    }

    @Test
    void groupLimitHoldsInTheSetpoints() {
        double unlimited = Vectors.largestMagnitude(
                assertDeliverable(post(FLEET + "/optimize", hours(24), PRICES, "'setpoints': true")
                        .ok()));
        String limit = "'limits': [{'select': {'tags': {'transformer': 't1'}}, 'maxImportKw': 14, 'maxExportKw': 2}]";

        JsonNode answer = post(FLEET + "/optimize", hours(24), PRICES, limit, "'setpoints': true")
                .ok();

        assertThat(unlimited).isGreaterThan(15);
        assertThat(Arrays.stream(assertDeliverable(answer))).allMatch(kw -> kw >= -2 - 1e-6 && kw <= 14 + 1e-6);
        post(FLEET + "/optimize", hours(24), PRICES, limit, "'method': 'hull'").problem(422, "limits-unsupported");
    }

    @Test
    void limitsHoldForAnInstantAndForAnInnerSet() {
        String limit = "'limits': [{'maxImportKw': 40}]";
        for (String method : List.of("exact", "boxes", "hull", "homothet")) {
            JsonNode answer = post(FLEET + "/optimize", NOON, cost("-1"), limit, "'method': '" + method + "'")
                    .ok();

            assertThat(answer.at("/kw/0").asDouble()).as(method).isBetween(39.99, 40 + 1e-6);
        }
    }

    @Test
    void dispatchDeliversAnExtremeProfileAndCutsOffWhatLiesBeyond() {
        double[] extreme =
                numbers(post(FLEET + "/optimize", hours(24), PRICES).ok().get("kw"));
        double[] beyond = Arrays.stream(extreme).map(kw -> kw - 1).toArray();

        JsonNode delivered = post(FLEET + "/dispatch", hours(24), "'targetKw': " + Arrays.toString(extreme))
                .ok();
        JsonNode impossible = post(FLEET + "/dispatch", hours(24), "'targetKw': " + Arrays.toString(beyond))
                .ok();

        assertThat(delivered.get("status").asString()).isEqualTo("delivered");
        assertThat(numbers(delivered.get("kw")))
                .containsExactly(extreme, within(1e-4 * Vectors.largestMagnitude(extreme)));
        assertDeliverable(delivered);
        assertThat(impossible.get("status").asString()).isEqualTo("impossible");
        assertDeliverable(impossible);
        double[] a = numbers(impossible.at("/cut/a"));
        double most = -GeneralProgram.leastCost(RandomSets.over(DEVICES, DAY), Vectors.scaled(-1, a));
        assertThat(impossible.at("/cut/b").asDouble()).isBetween(most - 1e-5, Vectors.dot(a, beyond));
    }

    @Test
    void kwByTypeAddsUpToTheFleets() {
        JsonNode answer =
                post(FLEET + "/optimize", hours(24), PRICES, "'byType': true").ok();

        double[] sum = new double[24];
        answer.get("kwByType").forEach(kw -> Vectors.addScaled(sum, 1, numbers(kw)));
        assertThat(answer.get("kwByType").propertyNames()).containsExactly("battery", "ev", "load", "pv", "thermal");
        assertThat(sum).containsExactly(numbers(answer.get("kw")), within(1e-7));
    }

    @Test
    void timeLimitGivesADeliverableScheduleThatIsNotCalledOptimal() {
        JsonNode answer = post(
                        FLEET + "/optimize",
                        hours(24),
                        BASE,
                        "'objective': {'type': 'peak'}",
                        "'timeLimit': 'PT0.000000001S', 'setpoints': true")
                .ok();

        assertDeliverable(answer);
        assertThat(answer.get("status").asString()).isEqualTo("feasible");
        assertThat(answer.get("bound").asDouble())
                .isLessThan(answer.get("value").asDouble());
    }

    @Test
    void streamedIterationsCloseInOnTheAnswer() {
        String query = body(hours(24), BASE, "'objective': {'type': 'peak'}");
        JsonMapper json = new JsonMapper();

        List<JsonNode> lines = Api.shared()
                .post(FLEET + "/optimize", query, "Accept", "application/x-ndjson")
                .text()
                .lines()
                .map(json::readTree)
                .toList();

        JsonNode answer = lines.get(lines.size() - 1).get("answer");
        assertThat(answer)
                .isEqualTo(Api.shared().post(FLEET + "/optimize", query).ok());
        List<Double> values = lines.subList(0, lines.size() - 1).stream()
                .filter(line -> line.get("progress").has("value"))
                .map(line -> line.at("/progress/value").asDouble())
                .toList();
        assertThat(values).hasSizeGreaterThan(3).endsWith(answer.get("value").asDouble());
        assertThat(values.get(0)).isGreaterThan(answer.get("value").asDouble());
        Api.shared()
                .post("/fleets/none/optimize", query, "Accept", "application/x-ndjson")
                .problem(404, "fleet-not-found");
    }
}
