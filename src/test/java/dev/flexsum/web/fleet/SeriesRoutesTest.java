package dev.flexsum.web.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SeriesRoutesTest {
    private static final String SPOT =
            "{\"start\":\"2026-06-01T12:00:00+02:00\",\"step\":\"PT1H\",\"values\":[0.0812,-0.005]}";

    private final Api api = Api.shared();
    private final String fleet = Api.newFleet();
    private final String spot = fleet + "/series/spot";

    @Test
    void aSeriesIsAddedReplacedListedAndDeleted() {
        api.get(fleet + "/series").problem(404, "fleet-not-found");
        assertThat(api.put(spot, "0.3").status()).isEqualTo(201);
        api.put(fleet + "/series/fee", "0.1").ok();

        Answer replaced = api.put(spot, SPOT);

        assertThat(replaced.status()).isEqualTo(200);
        assertThat(replaced.json().path("version").asInt()).isEqualTo(3);
        assertThat(api.get(spot).text()).isEqualTo(SPOT);
        assertThat(api.get(fleet + "/series").text()).isEqualTo("""
                {"series":[{"name":"fee"},{"name":"spot","start":"2026-06-01T12:00:00+02:00","step":"PT1H","steps":2}]}""");
        assertThat(api.delete(spot).status()).isEqualTo(204);
        api.get(spot).problem(404, "series-not-found");
        api.delete(spot).problem(404, "series-not-found");
        assertThat(api.get(fleet).ok().path("version").asInt()).isEqualTo(4);
    }

    @Test
    void aFileIsStoredAsItWouldBeRead() {
        byte[] csv = "Start;Price [EUR/MWh]\n01.06.2026 12:00;81,2\n01.06.2026 13:00;-5\n".getBytes(UTF_8);
        String list = """
                {"data": [{"start": "2026-06-01T12:00:00+02:00", "price": 8.12}, {"start": "2026-06-01T13:00:00+02:00", "price": -0.5}]}""";

        api.send("PUT", spot + "?zone=Europe/Berlin", "text/csv", csv).ok();
        api.put(fleet + "/series/listed?unit=ct/kWh", list).ok();

        assertThat(api.get(spot).text()).isEqualTo(SPOT);
        assertThat(api.get(fleet + "/series/listed").text()).isEqualTo(SPOT);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            spot        | [1, 2]                      | invalid-input       | a bare array has no times
            spot        | {"name": "other"}           | invalid-input       | cannot name another
            spot        | {"values": [1]}             | invalid-input       | /start: is required
            spot        | 1e10                        | invalid-input       | must be at most
            spot        | "1"                         | invalid-input       | must be a number
            spot        | null                        | invalid-input       | must be a number
            spot        | ''                          | invalid-input       | the body is empty
            spot        | ' '                         | invalid-input       | the body is empty
            spot        | {"start":                   | malformed-json      | JSON
            spot?unit=W | 1                           | invalid-parameter   | 'unit'
            day%20ahead | 1                           | invalid-series-name | not 'day ahead'
            """)
    void aBadSeriesIsRefusedAndCreatesNoFleet(String name, String body, String code, String detail) {
        assertThat(api.put(fleet + "/series/" + name, body)
                        .problem(400, code)
                        .path("detail")
                        .asString())
                .contains(detail);
        api.get(fleet).problem(404, "fleet-not-found");
    }

    @ParameterizedTest
    @ValueSource(strings = {SPOT, "0.3"})
    void aSeriesWithoutItsMediaTypeIsToldSo(String body) {
        assertThat(api.send("PUT", spot, "application/x-www-form-urlencoded", body.getBytes(UTF_8))
                        .problem(400, "invalid-input")
                        .path("detail")
                        .asString())
                .contains("Content-Type: application/json");
    }

    @Test
    void aDeviceKeepsItsNamesThroughAPatch() {
        String roof = fleet + "/devices/roof";
        api.put(roof, "{\"type\": \"pv\", \"ratedKva\": 5, \"availableKw\": {\"name\": \"sun\", \"scale\": 4}}")
                .ok();

        assertThat(api.patch(roof, "{\"ratedKva\": 6}").ok().path("availableKw"))
                .hasToString("{\"name\":\"sun\",\"scale\":4.0,\"offset\":0.0}");
        api.patch(roof, "{\"ratedKva\": {\"name\": \"sun\"}}").problem(400, "invalid-input");
    }
}
