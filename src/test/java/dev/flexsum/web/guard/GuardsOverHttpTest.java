package dev.flexsum.web.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.settings.Capacity;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Client;
import dev.flexsum.testing.Gzip;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

@ExtendWith(OutputCaptureExtension.class)
class GuardsOverHttpTest {
    private static final String LOAD = """
            {"devices": [{"id": "l1", "type": "load", "minKw": 0, "maxKw": 2}]}""";

    private final Api api = Api.shared();

    @Test
    void aGzippedBatchIsStored() {
        String fleet = Client.newFleet();

        api.send(
                        "POST",
                        fleet + "/devices",
                        "application/json",
                        Gzip.of(LOAD.getBytes(UTF_8)),
                        "Content-Encoding",
                        "gzip")
                .ok();

        assertThat(api.get(fleet + "/devices/l1").ok().path("maxKw").asDouble()).isEqualTo(2);
    }

    @Test
    void whileLargeBodiesFillTheBudgetAnotherIsToldToRetryAndTelemetryPasses() {
        BodyBudget budget = api.bean(BodyBudget.class);
        long budgetBytes = api.bean(Capacity.class).bodyBytes();
        String devices = Client.newFleet() + "/devices";
        await().until(() -> budget.reservedBytes() == 0);
        try (BodyBudget.Share others = budget.open()) {
            others.reserve(budgetBytes - budgetBytes / 8);

            Answer large = api.post("/fleets/demo/aggregate", "{".repeat((int) (budgetBytes / 1000)));
            large.problem(429, "memory-busy");
            assertThat(large.header("Retry-After")).isNotEmpty();
            api.post(devices, LOAD).ok();
        }
        await().until(() -> budget.reservedBytes() == 0);
    }

    @Test
    void theAnswerTheProblemAndTheLogShareTheRequestsId(CapturedOutput log) {
        Answer answer = api.get(Client.newFleet());
        String id = answer.header("X-Request-Id");

        assertThat(id).isNotEmpty().isEqualTo(answer.json().path("requestId").asString());
        await().until(() -> log.getAll().lines().anyMatch(line -> line.contains(id) && line.contains("404")));
    }

    @Test
    void aGatewaysIdIsKeptIfItIsPlain() {
        assertThat(api.get("/fleets", "X-Request-Id", "gateway-7").header("X-Request-Id"))
                .isEqualTo("gateway-7");
        assertThat(api.get("/fleets", "X-Request-Id", "a] [key:operator").header("X-Request-Id"))
                .matches("[0-9a-f-]{36}");
    }
}
