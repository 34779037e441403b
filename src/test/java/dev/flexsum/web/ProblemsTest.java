package dev.flexsum.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

class ProblemsTest {
    private final Api api = Api.shared();

    @Test
    void aProblemHasTheMembersOfTheRfcAndTheRequestsId() {
        JsonNode problem = api.post("/fleets/any/devices", "{}").problem(400, "invalid-input");

        assertThat(problem.propertyNames())
                .containsExactly("type", "title", "status", "code", "detail", "errors", "requestId");
        assertThat(problem.path("errors").toString())
                .isEqualTo("[{\"pointer\":\"/devices\",\"detail\":\"is required\"}]");
    }

    @Test
    void springsOwnRefusalsAreProblems() {
        api.get("/nothing").problem(404, "route-not-found");
        api.root().get("/error", "Accept", "text/html").problem(404, "route-not-found");
        api.get("/fleets", "Accept", "image/png").problem(406, "not-acceptable");

        Answer method = api.put("/fleets", "{}");
        method.problem(405, "method-not-allowed");
        assertThat(method.header("Allow")).contains("GET");
    }

    @ParameterizedTest
    @ValueSource(strings = {"image/png", "not a type", "application/json; charset=no-such"})
    void anUnknownContentTypeIsAProblem(String type) {
        api.send("PATCH", "/fleets/any/devices", type, "{}".getBytes(UTF_8)).problem(415, "unsupported-media-type");
    }

    @Test
    void aWriteWhoseAnswerIsNotAcceptableStoresNothing() {
        String fleet = Api.newFleet();

        api.post(fleet + "/devices", "{\"devices\": []}", "Accept", "image/png").problem(406, "not-acceptable");

        api.get(fleet).problem(404, "fleet-not-found");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "/api/v1/fleets/a%zz",
                "/api/v1/fleets/a%00",
                "/api/v1/fleets/a|b",
                "/../..",
                "/api/v1/fleets/a/devices?cursor=%zz",
                "/api/v1/fleets/a/devices/a;b",
                "/api/v1/fleets/a/devices/%ff"
            })
    void anAddressThatCannotBeReadIsAProblem(String address) throws IOException {
        URI origin = URI.create(api.origin());
        try (Socket socket = new Socket(origin.getHost(), origin.getPort())) {
            socket.getOutputStream()
                    .write(("GET " + address + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n")
                            .getBytes(UTF_8));

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .startsWith("HTTP/1.1 400")
                    .contains("application/problem+json", "\"code\":");
        }
    }
}
