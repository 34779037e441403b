package dev.flexsum.web.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.TestDirectories;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/** Minimum powers and appliances as JSON, and in storage. */
class SwitchingFieldsTest {
    private static final String DEVICES = """
            [{"id": "car", "type": "ev", "arrival": "2026-06-01T18:00:00Z", "departure": "2026-06-02T06:00:00Z",
              "energyKwh": 9.5, "minChargeKw": 4.14, "maxChargeKw": 11.0},
             {"id": "cell", "type": "battery", "capacityKwh": 9.5, "soc": 0.5, "minChargeKw": 0.5, "maxChargeKw": 5.0,
              "maxDischargeKw": 5.0},
             {"id": "pool", "type": "appliance", "kw": 1.5, "duration": "PT26H0.5S", "interruptible": true,
              "earliestStart": "2026-06-01T00:00:00+05:45", "latestEnd": "2026-06-08T00:00:00Z",
              "startedAt": "2026-06-01T01:00:00-03:00"},
             {"id": "pump", "type": "thermal", "mode": "heating", "minKw": 3.0, "maxKw": 3.0, "cop": 3.5, "ambientC": 9.0,
              "resistanceCPerKw": 5.0, "capacitanceKwhPerC": 8.0, "temperatureC": 21.0, "minTemperatureC": 20.0,
              "maxTemperatureC": 23.0},
             {"id": "washer", "type": "appliance", "kw": [2.0, 0.0, 0.25], "duration": "PT1H30M", "interruptible": false,
              "earliestStart": "2026-06-01T18:00:00Z", "latestEnd": "2026-06-01T22:00:00Z"}]""";

    @Test
    void theyComeBackAsGivenAfterARestart() {
        String directory = "--flexsum.data-dir=" + TestDirectories.create("data");
        String fleet;
        JsonNode before;
        try (Api first = Api.start(directory)) {
            fleet = first.register(DEVICES);
            before = first.get(fleet + "/devices").ok().path("devices");
        }
        JsonNode given = JsonMapper.shared().readTree(DEVICES);
        for (int i = 0; i < given.size(); i++) {
            assertThat(before.get(i).properties()).containsAll(given.get(i).properties());
        }
        try (Api second = Api.start(directory)) {
            assertThat(second.get(fleet + "/devices").ok().path("devices")).isEqualTo(before);
        }
    }

    @Test
    void aPatchStartsARunAndTakesThatBack() {
        Api api = Api.shared();
        String washer = api.register(DEVICES) + "/devices/washer";
        JsonNode waiting = api.get(washer).ok();

        api.patch(washer, "{\"startedAt\": \"2026-06-01T21:45:00Z\"}").ok();
        assertThat(api.get(washer).ok().path("startedAt").asString()).isEqualTo("2026-06-01T21:45:00Z");
        api.patch(washer, "{\"startedAt\": null}").ok();
        assertThat(api.get(washer).ok()).isEqualTo(waiting);
    }

    @Test
    void aBatchOfPatchesUnsetsMinimumsAndChangesTheShapeOfAPower() {
        Api api = Api.shared();
        String devices = api.register(DEVICES) + "/devices";

        api.patch(devices, """
                {"devices": [{"id": "car", "minChargeKw": null}, {"id": "pump", "minKw": null},
                  {"id": "washer", "kw": 0.5, "interruptible": null}, {"id": "pool", "kw": [0.5, 1.5]}]}""").ok();

        assertThat(api.get(devices + "/car").ok().has("minChargeKw")).isFalse();
        assertThat(api.get(devices + "/pump").ok().has("minKw")).isFalse();
        assertThat(api.get(devices + "/washer").text()).contains("\"kw\":0.5").doesNotContain("interruptible");
        assertThat(api.get(devices + "/pool").text()).contains("\"kw\":[0.5,1.5]");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            car    | 'minChargeKw': 12             | /minChargeKw: must not be above maxChargeKw, 11
            car    | 'maxChargeKw': 3.7            | /minChargeKw: must not be above maxChargeKw, 3.7
            car    | 'minChargeKw': -1             | /minChargeKw: must
            cell   | 'minChargeKw': 6              | /minChargeKw: must not be above maxChargeKw, 5
            cell   | 'minChargeKw': {'name': 'x'}  | /minChargeKw: must be a number, not an object
            pump   | 'minKw': 3.5                  | /minKw: must not be above maxKw, 3
            pump   | 'minKw': {'name': 'x'}        | /minKw: must be a number
            washer | 'duration': 'PT5H'            | /latestEnd: must leave room for the run, which ends at 2026-06-01T23:00:00Z
            washer | 'duration': 90                | /duration: must be an ISO 8601 duration
            washer | 'duration': '1:30'            | /duration: must be an ISO 8601 duration
            washer | 'duration': 'PT0S'            | /duration: must be from PT1S
            washer | 'duration': 'P99999999999D'   | /duration: must be from PT1S
            washer | 'duration': null              | /duration: is required
            washer | 'kw': []                      | /kw: must have from 1 to 1000 phases
            washer | 'kw': [1, -1]                 | /kw:
            washer | 'kw': [1, null]               | /kw/1: must be a number
            washer | 'kw': {'name': 'x'}           | /kw: must be a number
            washer | 'interruptible': 'yes'        | /interruptible: must be true or false
            washer | 'interruptible': 1            | /interruptible: must be true or false
            washer | 'startedAt': '2026-06-01T18:00:00' | /startedAt: the time '2026-06-01T18:00:00' has no offset
            """)
    void badInputNamesItsField(String id, String members, String fault) {
        Api api = Api.shared();
        Answer answer = api.patch(api.register(DEVICES) + "/devices/" + id, "{" + members.replace('\'', '"') + "}");

        answer.problem(400, "invalid-input");
        assertThat(answer.errors()).singleElement().asString().startsWith(fault);
    }
}
