package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Postgres;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Two whole instances on one PostgreSQL database. */
class ReplicasTest {
    private static final String PUMP = """
            [{"id": "pump", "type": "load", "minKw": 0, "maxKw": 1}]""";

    private static Postgres database;
    private static Api one;
    private static Api other;

    @BeforeAll
    static void start() {
        database = Postgres.newDatabase();
        String[] settings = Stream.concat(
                        database.settings().stream(), Stream.of("--spring.datasource.hikari.connection-timeout=1100"))
                .toArray(String[]::new);
        one = Api.start(settings);
        other = Api.start(settings);
    }

    @AfterAll
    static void stop() {
        one.close();
        other.close();
    }

    @Test
    void whatOneAcknowledgesTheOtherShowsAtOnce() {
        String pump = one.register(PUMP) + "/devices/pump";
        for (int kw = 2; kw < 22; kw++) {
            Api writer = kw % 2 == 0 ? one : other;
            Answer written = writer.patch(pump, "{\"maxKw\": " + kw + "}");
            Answer read = (kw % 2 == 0 ? other : one).get(pump);

            assertThat(read.ok().path("maxKw").asInt()).isEqualTo(kw);
            assertThat(read.header("ETag")).isEqualTo(written.header("ETag"));
        }
    }

    @Test
    void concurrentPatchesToOneDeviceAreAllKept() {
        String pump = one.register(PUMP) + "/devices/pump";
        List<CompletableFuture<Void>> writers = Stream.of(one, other)
                .map(api -> CompletableFuture.runAsync(() -> addTags(api, pump), task -> new Thread(task).start()))
                .toList();
        writers.forEach(CompletableFuture::join);

        assertThat(one.get(pump).ok().path("tags")).hasSize(60);
    }

    private static void addTags(Api api, String device) {
        for (int i = 0; i < 30; i++) {
            api.patch(device, "{\"tags\": {\"" + api.origin() + i + "\": \"set\"}}")
                    .ok();
        }
    }

    @Test
    void withoutItsDatabaseAnInstanceIsAliveButNotReadyAndThenRecovers() {
        String pump = one.register(PUMP) + "/devices/pump";

        database.goAway();
        try {
            for (Answer answer : List.of(one.get(pump), one.patch(pump, "{\"maxKw\": 9}"))) {
                answer.problem(503, "database-unavailable");
                assertThat(answer.header("Retry-After")).isNotEmpty();
            }
            assertThat(probe(one, "readiness")).isEqualTo(503);
            assertThat(probe(one, "liveness")).isEqualTo(200);
        } finally {
            database.comeBack();
        }

        await().atMost(Duration.ofSeconds(30))
                .until(() -> probe(one, "readiness") == 200 && probe(other, "readiness") == 200);
        assertThat(one.get(pump).ok().path("maxKw").asInt()).isEqualTo(1);
        one.patch(pump, "{\"maxKw\": 3}").ok();
        assertThat(other.get(pump).ok().path("maxKw").asInt()).isEqualTo(3);
    }

    private static int probe(Api api, String name) {
        return api.root().get("/actuator/health/" + name).status();
    }
}
