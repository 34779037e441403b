package dev.flexsum.web.query;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

/** The methods boxes, hull and homothet, and the decompose route, as a client meets them. */
class BoxRoutesTest {
    private static final String TWO_HOURS = """
            "horizon": {"start": "2026-06-01T12:00:00Z", "step": "PT1H", "steps": 2}""";
    private static final String INVERTERS = """
            [{"id": "A", "type": "pv", "ratedKva": 1, "availableKw": 0.9},
             {"id": "big", "type": "pv", "ratedKva": 9, "availableKw": 9},
             {"id": "dim", "type": "pv", "ratedKva": 1, "availableKw": 0.1},
             {"id": "pump", "type": "load", "minKw": 1, "maxKw": 3}]""";
    private static final String BATTERY = """
            [{"id": "b", "type": "battery", "capacityKwh": 10, "soc": 0.5, "maxChargeKw": 4, "maxDischargeKw": 4,
              "ratedKva": 5, "minPowerFactor": 0.8}]""";
    private static final String FOUR_HOURS = """
            "horizon": {"start": "2026-06-01T12:00:00Z", "step": "PT1H", "steps": 4}""";
    private static final String BATTERY_AND_CAR = """
            [{"id": "b", "type": "battery", "capacityKwh": 400, "soc": 0.5, "finalSoc": 0.5, "maxChargeKw": 50, "maxDischargeKw": 50},
             {"id": "car", "type": "ev", "arrival": "2026-06-01T14:00:00Z", "departure": "2026-06-01T16:00:00Z",
              "energyKwh": 11, "maxChargeKw": 11}]""";

    private final Api api = Api.shared();

    @ParameterizedTest
    @ValueSource(strings = {TWO_HOURS, "\"instant\": {}"})
    void onlyADeviceThatChangedIsDecomposedAgain(String when) {
        String fleet = api.register("""
                [{"id": "a", "type": "battery", "capacityKwh": 7.03, "soc": 0.11, "maxChargeKw": 4, "maxDischargeKw": 4},
                 {"id": "b", "type": "battery", "capacityKwh": 7.07, "soc": 0.12, "maxChargeKw": 4, "maxDischargeKw": 4},
                 {"id": "c", "type": "battery", "capacityKwh": 7.09, "soc": 0.13, "maxChargeKw": 4, "maxDischargeKw": 4}]""");
        Counter computed = api.bean(MeterRegistry.class).counter("flexsum.decompositions", "source", "computed");
        double before = computed.count();
        JsonNode first = aggregate(fleet, when + ", \"method\": \"boxes\"").ok();
        assertThat(computed.count() - before).isEqualTo(3);
        assertThat(aggregate(fleet, when + ", \"method\": \"hull\"").ok().get("boxes"))
                .isEqualTo(first.get("boxes"));
        assertThat(computed.count() - before).isEqualTo(3);
        api.patch(fleet + "/devices/b", "{\"soc\": 0.05}").ok();
        assertThat(aggregate(fleet, when + ", \"method\": \"boxes\"").ok().get("boxes"))
                .isNotEqualTo(first.get("boxes"));
        assertThat(computed.count() - before).isEqualTo(4);
    }

    @Test
    void aCarWithAFixedNeedIsSentToTheExactMethod() {
        String fleet = api.register("""
                [{"id": "car", "type": "ev", "arrival": "2026-06-01T12:00:00Z", "departure": "2026-06-01T14:00:00Z",
                  "energyKwh": 5, "maxChargeKw": 5}]""");
        JsonNode answer = aggregate(fleet, TWO_HOURS + ", \"method\": \"boxes\", \"coverage\": true")
                .ok();
        assertThat(answer.get("boxes")).hasSize(1);
        assertThat(numbers(answer.at("/boxes/0/lower"))).containsExactly(5, 0);
        assertThat(numbers(answer.at("/boxes/0/upper"))).containsExactly(5, 0);
        assertThat(answer.has("coverage")).isFalse();
        assertThat(answer.at("/warnings/0/code").asString()).isEqualTo("boxes-hold-little");
        assertThat(answer.at("/warnings/0/detail").asString()).contains("method exact");
    }

    @ParameterizedTest
    @ValueSource(strings = {"hull", "homothet"})
    void aPowerFactorLimitGivesOnePieceForEachDirection(String method) {
        JsonNode answer = aggregate(api.register(BATTERY), "\"method\": \"" + method + "\"")
                .ok();
        assertThat(answer.has("coverage")).isFalse();
        assertThat(answer.get("polytopes")).hasSize(2);
        for (int side = 0; side < 2; side++) {
            for (JsonNode vertex : answer.get("polytopes").get(side).get("vertices")) {
                double kw = (side == 0 ? 1 : -1) * vertex.get(0).asDouble();
                assertThat(Math.abs(vertex.get(1).asDouble())).isLessThanOrEqualTo(0.75 * kw + 1e-9);
            }
        }
    }

    @Test
    void aVirtualBatteryStatesItsLimitsBothWays() {
        JsonNode answer = aggregate(api.register(BATTERY), TWO_HOURS + ", \"method\": \"homothet\", \"coverage\": true")
                .ok();
        JsonNode battery = answer.at("/polytopes/0");
        assertThat(numbers(battery.get("maxKw"))).containsExactly(4, 4);
        assertThat(numbers(battery.get("minKwh"))).containsExactly(-4, -5);
        assertThat(numbers(battery.get("b"))).containsExactly(4, 4, 4, 4, 4, 5, 4, 5);
        assertThat(numbers(battery.at("/a/7"))).containsExactly(-1, -1);
        assertThat(answer.at("/coverage/ratio").asDouble()).isEqualTo(1);
    }

    @Test
    void aHomothetLeavesALossyBatteryIdleWhereCyclingWouldCost() {
        String fleet = api.register("""
                [{"id": "b", "type": "battery", "capacityKwh": 10, "soc": 0.5, "finalSoc": 0.5, "maxChargeKw": 4, "maxDischargeKw": 4,
                  "chargeEfficiency": 0.9, "dischargeEfficiency": 0.9}]""");
        String query = FOUR_HOURS + ", \"method\": \"homothet\", \"directions\": [[0.1, 0.9, 0.1, 0.9]]";

        JsonNode polytopes = aggregate(fleet, query).ok().get("polytopes");

        assertThat(polytopes).hasSize(2);
        assertThat(polytopes.at("/0/minKwh/3").asDouble()).isPositive();
        assertThat(numbers(polytopes.at("/1/minKw"))).containsExactly(0, 0, 0, 0);
        assertThat(numbers(polytopes.at("/1/maxKw"))).containsExactly(0, 0, 0, 0);
        assertThat(numbers(optimize(fleet, query, "0.4").get("kw"))).containsExactly(0, 0, 0, 0);
    }

    @Test
    void directionsPlaceACarThatHoldsNoCopyWherePricesAreLow() {
        String fleet = api.register(BATTERY_AND_CAR);
        for (int cheap : new int[] {2, 3}) {
            String price = cheap == 2 ? "[0.4, 0.4, 0.1, 0.4]" : "[0.4, 0.4, 0.4, 0.1]";
            String query = FOUR_HOURS + ", \"method\": \"homothet\", \"directions\": [" + price + "]";

            JsonNode battery = aggregate(fleet, query).ok().at("/polytopes/0");

            assertThat(numbers(battery.get("maxKw"))[cheap]).isCloseTo(50 + 11, within(1e-9));
            assertThat(numbers(optimize(fleet, query, price).get("kw"))[cheap]).isCloseTo(50 + 11, within(1e-3));
        }
    }

    @Test
    void aDeviceIsDecomposedStageByStage() {
        JsonNode answer = decompose(api.register(INVERTERS), "A", "\"boxes\": {\"stages\": 3}")
                .ok();
        assertThat(numbers(answer.get("coverageByStage")))
                .containsExactly(new double[] {0.667, 0.883, 0.950, 0.976}, within(1e-3));
        assertThat(answer.get("boxes").valueStream().map(box -> box.get("stage").asInt()))
                .isSorted()
                .startsWith(0, 1)
                .endsWith(3);
        assertThat(answer.get("warnings")).isEmpty();
    }

    /** A square of side 8, less two corners of area 4.5, holds 55; its largest box has a side of 5. */
    @Test
    void coverageOnAHorizonIsSampledOnRequest() {
        String fleet = api.register(BATTERY);
        assertThat(decompose(fleet, "b", TWO_HOURS).ok().has("coverageByStage")).isFalse();
        double[] coverage = numbers(
                decompose(fleet, "b", TWO_HOURS + ", \"coverage\": true").ok().get("coverageByStage"));
        assertThat(coverage).hasSize(2).isSorted();
        assertThat(coverage[0]).isCloseTo(25 / 55.0, within(0.025));
    }

    @Test
    void flatAndTwoPieceSetsHaveNoCoverage() {
        assertThat(decompose(api.register(INVERTERS), "pump", "").ok().has("coverageByStage"))
                .isFalse();
        JsonNode both = decompose(api.register(BATTERY), "b", "\"boxes\": {\"stages\": 0}")
                .ok();
        assertThat(both.has("coverageByStage")).isFalse();
        assertThat(both.at("/boxes/0/lower/0").asDouble()).isPositive();
        assertThat(both.at("/boxes/1/upper/0").asDouble()).isNegative();
    }

    @Test
    void thePrototypeIsTheMedianDeviceUnlessNamed() {
        String fleet = api.register(INVERTERS);
        JsonNode byDefault = decompose(fleet, "dim", "\"boxes\": {\"aspect\": \"prototype\"}")
                .ok()
                .get("boxes");
        assertThat(copying(fleet, "A").ok().get("boxes")).isEqualTo(byDefault);
        assertThat(copying(fleet, "dim").ok().get("boxes")).isNotEqualTo(byDefault);
        for (String unusable : List.of("pump", "nobody")) {
            copying(fleet, unusable).problem(422, "prototype-unusable");
        }
    }

    @Test
    void whatCannotBeDecomposedIsRefusedWithItsCause() {
        String fleet = api.register(INVERTERS);
        Answer deep = decompose(fleet, "A", "\"boxes\": {\"stages\": 12}");
        deep.problem(413, "decomposition-too-large");
        assertThat(deep.errors())
                .singleElement()
                .asString()
                .startsWith("/boxes/stages")
                .contains("stages 0 to 6 fit");
        assertThat(decompose(fleet, "nobody", "").status()).isEqualTo(404);
        api.put(fleet + "/devices/stale", """
                {"type": "pv", "ratedKva": 1, "availableKw": {"start": "2020-01-01T00:00:00Z", "step": "PT1H", "values": [1]}}""").ok();
        decompose(fleet, "stale", TWO_HOURS).problem(422, "device-excluded");
    }

    private Answer copying(String fleet, String prototype) {
        return decompose(fleet, "dim", "\"boxes\": {\"aspect\": \"prototype\", \"prototype\": \"" + prototype + "\"}");
    }

    private Answer aggregate(String fleet, String fields) {
        return api.post(fleet + "/aggregate", "{" + fields + "}");
    }

    private JsonNode optimize(String fleet, String fields, String price) {
        String objective = "\"objective\": {\"type\": \"cost\", \"pricePerKwh\": " + price + "}";
        return api.post(fleet + "/optimize", "{" + fields + ", " + objective + "}")
                .ok();
    }

    private Answer decompose(String fleet, String id, String fields) {
        return api.post(fleet + "/devices/" + id + "/decompose", "{" + fields + "}");
    }

    private static double[] numbers(JsonNode array) {
        return array.valueStream().mapToDouble(JsonNode::asDouble).toArray();
    }
}
