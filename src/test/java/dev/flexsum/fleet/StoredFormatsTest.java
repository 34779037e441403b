package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.device.HeapEstimate;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import dev.flexsum.testing.Postgres;
import dev.flexsum.testing.TestDirectories;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

/**
 * Opens backups that earlier builds wrote, one per migration and kind of database. They are never written again. Each
 * holds the fleet {@code stored} at version 3, with the devices of its {@code devices.json}, and had a fleet {@code
 * gone} that was deleted at version 2.
 *
 * <p>The jar built from commit 3f982ab, release 0.1.0, wrote {@code v1-release}. Over HTTP it was sent a load named
 * {@code battery}, then {@code devices.json} with one more device, then the deletion of that one; and a fleet {@code gone}
 * and its deletion. After it had stopped, H2's file was copied, and PostgreSQL 15 was dumped with {@code pg_dump --inserts
 * --no-owner}, less its comments and settings. For {@code v2} the first write was the series instead, and for {@code v3} the network.
 */
class StoredFormatsTest {
    static Stream<Arguments> backups() throws IOException {
        List<Arguments> backups = new ArrayList<>();
        try (Stream<Path> migrations = Files.list(Path.of("src/main/resources/db/migration"))) {
            for (long version = migrations.count(); version > 0; version--) {
                for (DatabaseKind kind : DatabaseKind.values()) {
                    backups.add(Arguments.of(Path.of("src/test/resources/stored/v" + version), kind));
                }
            }
        }
        for (DatabaseKind kind : DatabaseKind.values()) {
            backups.add(Arguments.of(Path.of("src/test/resources/stored/v1-release"), kind));
        }
        return backups.stream();
    }

    @ParameterizedTest
    @MethodSource("backups")
    void aRestoredBackupHasItsDevicesAndTakesWrites(Path backup, DatabaseKind kind) throws IOException {
        JsonNode contents = JsonMapper.shared().readTree(backup.resolve("devices.json"));
        JsonNode expected = contents.path("devices");

        try (Api api = Api.start(restore(backup, kind).toArray(String[]::new))) {
            assertThat(api.get("/fleets").text())
                    .isEqualTo(
                            "{\"fleets\":[{\"fleet\":\"stored\",\"version\":3,\"devices\":" + expected.size() + "}]}");
            JsonNode found = api.get("/fleets/stored/devices").ok().path("devices");
            for (int i = 0; i < expected.size(); i++) {
                assertThat(found.get(i).properties())
                        .containsAll(expected.get(i).properties());
            }
            contents.path("series")
                    .forEachEntry((name, series) -> assertThat(
                                    api.get("/fleets/stored/series/" + name).ok())
                            .isEqualTo(series));
            if (contents.has("topology")) {
                assertHasNetwork(api, contents);
            }
            assertWeighsAsWhenWritten(api.bean(Registry.class).snapshot("stored"));
            assertThat(api.patch("/fleets/stored/devices/battery", "{\"soc\": 0.5}", "If-Match", "\"2\"")
                            .header("ETag"))
                    .isEqualTo("\"4\"");
            assertThat(api.post("/fleets/gone/devices", "{\"devices\": []}")
                            .ok()
                            .path("version")
                            .asInt())
                    .isEqualTo(3);
            api.put("/fleets/stored/series/fee", "0.1").ok();
            api.put("/fleets/stored/devices/meter", "{\"type\": \"site\", \"pricePerKwh\": {\"name\": \"fee\"}}")
                    .ok();
            api.patch("/fleets/stored/devices/battery", "{\"site\": \"meter\"}").ok();
            FleetSnapshot reloaded = Fixtures.replica(api).snapshot("stored");
            assertThat(reloaded.series().names()).contains("fee");
            assertThat(reloaded.devices()).hasSize(expected.size() + 1);
            assertThat(reloaded.require("battery").site()).isEqualTo("meter");
        }
    }

    private static void assertHasNetwork(Api api, JsonNode expected) {
        JsonNode network = api.get("/fleets/stored/network").ok();
        assertThat(network.path("notes")).isEqualTo(expected.path("notes"));
        assertThat(network.path("topology")).isEqualTo(expected.path("topology"));
        JsonNode nodes = api.post("/fleets/stored/powerflow", "{}").ok().path("nodes");
        assertThat(nodes).hasSameSizeAs(expected.path("volts"));
        for (int node = 0; node < nodes.size(); node++) {
            assertThat(nodes.get(node).at("/volts/0").asDouble())
                    .isCloseTo(expected.path("volts").get(node).asDouble(), within(0.002));
        }
    }

    /** The database holds the sum of the estimates of the build that wrote it, from which later writes subtract theirs. */
    private static void assertWeighsAsWhenWritten(FleetSnapshot fleet) {
        long devices = fleet.devices().stream().mapToLong(HeapEstimate::of).sum();
        assertThat(fleet.row().weight())
                .isEqualTo(Change.EMPTY_FLEET_WEIGHT
                        + devices
                        + fleet.series().weightNotIn(FleetSeries.NONE)
                        + fleet.row().networkWeight());
    }

    private static List<String> restore(Path backup, DatabaseKind kind) throws IOException {
        if (kind == DatabaseKind.H2) {
            Path data = TestDirectories.create("restored");
            Files.copy(backup.resolve("flexsum.mv.db"), data.resolve("flexsum.mv.db"));
            // A relative directory, which H2 by itself would refuse.
            return List.of("--flexsum.data-dir=" + Path.of("").toAbsolutePath().relativize(data));
        }
        Postgres database = Postgres.newDatabase();
        database.sql().execute(Files.readString(backup.resolve("postgresql.sql")));
        return database.settings();
    }
}
