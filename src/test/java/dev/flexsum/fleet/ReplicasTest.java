package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.zaxxer.hikari.HikariDataSource;
import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import dev.flexsum.testing.Postgres;
import java.io.IOException;
import java.io.StringReader;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.FutureTask;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.postgresql.PGConnection;
import org.postgresql.copy.CopyManager;
import org.springframework.jdbc.core.JdbcTemplate;
import tools.jackson.databind.JsonNode;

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
                        database.settings().stream(),
                        Stream.of(
                                "--spring.datasource.hikari.connection-timeout=1100",
                                "--spring.datasource.hikari.connection-init-sql=SET lock_timeout = 1600"))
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

    /** There are more writers than the pool has connections. */
    @Test
    void heldRowsAreTimedOutInTheDatabaseAndAreNoOutage() throws SQLException {
        List<String> pumps = Stream.generate(() -> one.register(PUMP) + "/devices/pump")
                .limit(12)
                .toList();

        try (Connection holder = openTransaction()) {
            execute(holder, "SELECT name FROM fleet FOR UPDATE");
            List<CompletableFuture<Answer>> writes = pumps.stream()
                    .map(pump -> startPatch(pump, "{\"maxKw\": 9}"))
                    .toList();
            await().until(() -> waitingBackends() > 0);

            assertThat(one.get(pumps.get(0)).ok().path("maxKw").asInt()).isEqualTo(1);
            assertThat(probe(one, "readiness")).isEqualTo(200);
            for (CompletableFuture<Answer> write : writes) {
                write.join().problem(429, "lock-timeout");
                assertThat(write.join().header("Retry-After")).isNotEmpty();
            }
            assertThat(waitingBackends()).isZero();
        }
        one.patch(pumps.get(0), "{\"maxKw\": 9}").ok();
    }

    private static CompletableFuture<Answer> startPatch(String device, String patch) {
        return CompletableFuture.supplyAsync(() -> one.patch(device, patch), task -> new Thread(task).start());
    }

    @Test
    void byDefaultTwoWaitsForALockEndBeforeTheSocketTimesOut() {
        HikariDataSource pool = DatabaseKind.POSTGRESQL.api().bean(HikariDataSource.class);
        String sql = "SELECT setting::int FROM pg_settings WHERE name = 'lock_timeout'";
        int socketSeconds = Integer.parseInt(pool.getDataSourceProperties().getProperty("socketTimeout"));

        assertThat(new JdbcTemplate(pool).queryForObject(sql, Integer.class))
                .isStrictlyBetween(0, 1000 * socketSeconds / 2);
    }

    /** The order of events in which a restore that starts at the segments deadlocks. */
    @Test
    void theDocumentedRestoreWaitsForARunningWriteAndReplicasThenServeTheBackup() throws Exception {
        String fleet = one.register(PUMP);
        String pump = fleet + "/devices/pump";
        one.put(fleet + "/series/fee", "1").ok();
        Map<String, String> backup = Map.of(
                "fleet",
                rowsOf("fleet"),
                "segment",
                rowsOf("segment"),
                "series",
                rowsOf("series"),
                "network",
                rowsOf("network"));
        one.put(fleet + "/series/fee", "2").ok();
        one.patch(pump, "{\"maxKw\": 2}").ok();
        other.get(pump).ok();

        try (Connection restore = openTransaction()) {
            FutureTask<Boolean> emptying = new FutureTask<>(() -> execute(restore, documentedRestore()));
            one.bean(Registry.class).update(fleet.substring("/fleets/".length()), FaultPlaces.BATCH, current -> {
                new Thread(emptying).start();
                await().until(() -> waitingBackends() == 1);
                return List.of(Fixtures.load("pump", 3));
            });
            emptying.get();
            assertThat(other.get(pump).ok().path("maxKw").asInt()).isEqualTo(3);
            for (Map.Entry<String, String> table : backup.entrySet()) {
                copying(restore).copyIn("COPY " + table.getKey() + " FROM STDIN", new StringReader(table.getValue()));
            }
            CompletableFuture<Answer> next = startPatch(pump, "{\"minKw\": -1}");
            await().until(() -> waitingBackends() == 1);
            restore.commit();
            next.join().ok();
        }

        for (Api replica : List.of(one, other)) {
            JsonNode served = replica.get(pump).ok();
            assertThat(served.path("maxKw").asInt()).isEqualTo(1);
            assertThat(served.path("minKw").asInt()).isEqualTo(-1);
            assertThat(replica.get(fleet + "/series/fee").ok().asInt()).isEqualTo(1);
        }
    }

    private static String documentedRestore() throws IOException {
        return Pattern.compile("--command='([^']+)'")
                .matcher(Files.readString(Path.of("docs/storage.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    private static String rowsOf(String table) throws SQLException, IOException {
        try (Connection connection = openTransaction()) {
            StringWriter rows = new StringWriter();
            copying(connection).copyOut("COPY " + table + " TO STDOUT", rows);
            return rows.toString();
        }
    }

    private static CopyManager copying(Connection connection) throws SQLException {
        return connection.unwrap(PGConnection.class).getCopyAPI();
    }

    private static Connection openTransaction() throws SQLException {
        Connection connection = DriverManager.getConnection(database.url(), database.user(), database.password());
        connection.setAutoCommit(false);
        return connection;
    }

    private static boolean execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            return statement.execute(sql);
        }
    }

    private static int waitingBackends() {
        String sql = "SELECT pid FROM pg_stat_activity WHERE datname = ? AND wait_event_type = 'Lock'";
        return database.sql().queryForList(sql, database.database()).size();
    }

    private static int probe(Api api, String name) {
        return api.root().get("/actuator/health/" + name).status();
    }
}
