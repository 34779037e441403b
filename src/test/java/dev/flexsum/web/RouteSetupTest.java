package dev.flexsum.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class RouteSetupTest {
    private static final String BATTERY = """
            {"id": "b", "type": "battery", "capacityKwh": 10, "soc": 0.5, "maxChargeKw": 5, "maxDischargeKw": 5,
             "tags": {"site": "Łódź"}}""";
    private static final String BATCH = "{\"devices\": [" + BATTERY + "]}";

    private final Api api = Api.shared();
    private final String fleet = api.register("[" + BATTERY + "]");
    private final String device = fleet + "/devices/b";

    @ParameterizedTest
    @ValueSource(
            strings = {"application/json;charset=ISO-8859-1", "application/json;Charset=utf-16", "*/*;charset=utf-16"})
    void answersAreUtf8WhateverCharsetIsAskedFor(String accept) {
        for (Answer answer : List.of(api.put(device, BATTERY, "Accept", accept), api.get(device, "Accept", accept))) {
            assertThat(answer.ok().at("/tags/site").asString()).isEqualTo("Łódź");
            assertThat(answer.header("Content-Type")).isEqualTo("application/json");
        }
        api.post(fleet + "/devices", BATCH, "Accept", accept).ok();
        api.post(fleet + "/aggregate", "{}", "Accept", accept).ok();
        api.get(fleet, "Accept", accept).ok();
    }

    @Test
    void aCharsetThatDoesNotExistIsRefusedBeforeTheWrite() {
        String before = api.get(fleet).text();

        api.put(device, BATTERY, "Accept", "application/json;charset=no-such").problem(406, "not-acceptable");

        assertThat(api.get(fleet).text()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({"If-Match, \"nope\"", "If-None-Match, *"})
    void aPreconditionThatWouldNotBeCheckedStopsTheWrite(String header, String value) {
        String before = api.get(fleet).text();

        List.of(
                        api.delete(fleet, header, value),
                        api.post(fleet + "/devices", BATCH, header, value),
                        api.patch(fleet + "/devices", BATCH, header, value),
                        api.post(device + "/sunspec", "{\"ID\": 713, \"SoC\": 20, \"Pct_SF\": 0}", header, value),
                        api.post(device + "/ieee2030.5", "<DERStatus/>", header, value),
                        api.patch(device, "{\"soc\": 0.1}", "If-None-Match", "*"),
                        api.delete(device, "If-None-Match", "*"))
                .forEach(answer -> answer.problem(400, "precondition-unsupported"));

        assertThat(api.get(fleet).text()).isEqualTo(before);
    }

    @ParameterizedTest
    @CsvSource({
        "aggregate, application/json",
        "optimize, application/json",
        "optimize, application/x-ndjson",
        "optimize, text/csv",
        "dispatch, text/csv",
        "devices/b/decompose, application/json"
    })
    void aQueryRefusesParametersInItsAddress(String route, String accept) {
        Answer answer = api.post(fleet + "/" + route + "?setpoints=true", "{}", "Accept", accept);

        assertThat(answer.problem(400, "invalid-parameter").path("detail").asString())
                .contains("setpoints");
    }
}
