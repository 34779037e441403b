package dev.flexsum.query.metrics;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Api;
import dev.flexsum.testing.Metrics;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.Test;

class MetricsTest {
    private static final String BATTERY = """
            [{"id": "private-id", "type": "battery", "capacityKwh": 10, "soc": 0.5, "maxChargeKw": 5, "maxDischargeKw": 5}]""";
    private static final String PEAK = """
            {"horizon": {"start": "2026-06-01T12:00:00Z", "step": "PT1H", "steps": 2},
             "baseLoadKw": [1, 9], "objective": {"type": "peak"}}""";

    private final Api api = Api.shared();

    @Test
    void aQueryIsCountedByRouteAndMethodWithItsSolve() {
        String fleet = api.register(BATTERY);
        Metrics before = Metrics.of(api);

        api.post(fleet + "/optimize", PEAK).ok();

        Metrics after = Metrics.of(api);
        assertThat(after.sum("flexsum_query_seconds_bucket", "route=optimize", "method=exact", "le=+Inf"))
                .isPositive();
        for (String count : new String[] {"flexsum_solver_iterations_count", "flexsum_solver_gap_count"}) {
            assertThat(after.sum(count)).as(count).isEqualTo(before.sum(count) + 1);
        }
        await().untilAsserted(() -> assertThat(Metrics.of(api)
                        .sum(
                                "http_server_requests_seconds_bucket",
                                "uri=/api/v1/fleets/{fleet}/optimize",
                                "method=POST"))
                .isPositive());
    }

    @Test
    void aQueryCountsItsOutermostSites() {
        Metrics before = Metrics.of(api);

        api.post("/fleets/demo-street/aggregate", "{\"instant\": {\"at\": \"2026-06-01T12:00:00Z\"}}")
                .ok();
        api.post(api.register(BATTERY) + "/optimize", PEAK).ok();
        Metrics after = Metrics.of(api);

        assertThat(after.sum("flexsum_query_sites_count")).isEqualTo(before.sum("flexsum_query_sites_count") + 1);
        assertThat(after.sum("flexsum_query_sites_sum")).isEqualTo(before.sum("flexsum_query_sites_sum") + 60);
    }

    @Test
    void answersAndRefusalsAlikeGiveTheirPermitsBack() {
        String fleet = api.register(BATTERY);

        api.post(fleet + "/optimize", PEAK).ok();
        api.post(
                        fleet + "/optimize",
                        PEAK.replace("\"objective\"", "\"limits\": [{\"maxImportKw\": 1}], \"objective\""))
                .problem(422, "limits-unreachable");

        await().untilAsserted(() -> assertThat(Metrics.of(api))
                .matches(metrics -> metrics.sum("flexsum_refusals_total", "code=limits-unreachable", "status=422") > 0)
                .returns(0.0, metrics -> metrics.sum("flexsum_queries_running"))
                .returns(0.0, metrics -> metrics.sum("flexsum_queries_queued"))
                .returns(0.0, metrics -> metrics.sum("flexsum_queries_reserved_bytes")));
    }

    @Test
    void noLabelNamesAFleetOrADevice() {
        String fleet = api.register(BATTERY);
        api.get(fleet + "/devices/private-id").ok();
        api.get(fleet + "/devices/private-id/unknown");
        api.post(fleet + "/devices/private-id", "{}");
        api.delete(fleet + "/devices/private-id", "Origin", "https://other.example");
        api.post(fleet + "/aggregate", "{\"method\": \"private-id\"}");

        assertThat(Metrics.of(api).text())
                .contains("/devices/{id}")
                .doesNotContain("private-id", fleet.substring("/fleets/".length()));
    }

    @Test
    void anUnknownGapDoesNotSpoilTheSum() {
        SimpleMeterRegistry registry = new SimpleMeterRegistry();
        QueryMetrics metrics = new QueryMetrics(registry);

        metrics.solved(3, Double.POSITIVE_INFINITY);
        metrics.solved(4, 0.25);

        assertThat(registry.summary("flexsum.solver.gap").totalAmount()).isEqualTo(0.25);
        assertThat(registry.summary("flexsum.solver.iterations").totalAmount()).isEqualTo(7);
    }
}
