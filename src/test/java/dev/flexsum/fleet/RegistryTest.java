package dev.flexsum.fleet;

import static dev.flexsum.fleet.Fixtures.load;
import static dev.flexsum.fleet.Fixtures.maxKw;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.device.Device;
import dev.flexsum.device.Load;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;

@ParameterizedClass
@EnumSource(DatabaseKind.class)
class RegistryTest {
    private final Api api;
    private final Registry one;
    private final Registry other;
    private final JdbcTemplate sql;
    private final String fleet = Fixtures.newName();

    RegistryTest(DatabaseKind kind) {
        api = kind.api();
        one = Fixtures.replica(api);
        other = Fixtures.replica(api);
        sql = api.bean(JdbcTemplate.class);
    }

    @Test
    void aSnapshotStaysAsItWasAndSharesWhatDidNotChange() {
        one.put(fleet, List.of(load("b", 1), load("a", 1)));
        FleetSnapshot before = one.snapshot(fleet);

        assertThat(one.put(fleet, List.of(load("b", 2), load("c", 2)))).isEqualTo(new WriteResult(fleet, 2, 1, 1));

        FleetSnapshot after = one.snapshot(fleet);
        assertThat(before.devices()).containsExactly(load("a", 1), load("b", 1));
        assertThat(after.devices()).containsExactly(load("a", 1), load("b", 2), load("c", 2));
        assertThat(after.require("a")).isSameAs(before.require("a"));
        assertThat(one.snapshot(fleet)).isSameAs(after);
    }

    @Test
    void devicesShareEqualTagsAndSeries() {
        one.put(fleet, List.of(load("a", 1), load("b", 2), load("c", 3, 96), load("d", 3, 96)));

        for (FleetSnapshot snapshot : List.of(one.snapshot(fleet), other.snapshot(fleet))) {
            assertThat(snapshot.require("a").tags())
                    .isSameAs(snapshot.require("b").tags());
            assertThat(((Load) snapshot.require("c")).maxKw()).isSameAs(((Load) snapshot.require("d")).maxKw());
        }
    }

    @Test
    void aRefusedEditLeavesNoFleetAndNoVersionBehind() {
        assertThatThrownBy(() -> one.put(fleet, List.of(load("a", 1), load("a", 2))))
                .hasMessageContaining("twice");

        assertThat(one.fleets(fleet::equals)).isEmpty();
        assertThat(one.put(fleet, List.of(load("a", 1))).version()).isEqualTo(1);
    }

    @Test
    void aFleetAtItsLimitTakesUpdatesButNoMoreDevices() {
        Registry limited = Fixtures.replica(api, "devices-per-fleet", 2);
        limited.put(fleet, List.of(load("a", 1), load("b", 1)));

        assertThatThrownBy(() -> limited.put(fleet, List.of(load("c", 1)))).hasMessageContaining("may have at most 2");
        assertThat(limited.put(fleet, List.of(load("a", 2))).updated()).isEqualTo(1);
    }

    @Test
    void aPreviewCountsAndStoresNothing() {
        one.put(fleet, List.of(load("a", 1)));

        assertThat(one.preview(fleet, List.of(load("a", 2), load("b", 2)))).isEqualTo(new WriteResult(fleet, 1, 1, 1));
        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 1));
    }

    @Test
    void aReplicaReadsOnlyWhatIsNew() {
        one.put(fleet, List.of(load("a", 1), load("b", 1), load("c", 1)));
        Device untouched = other.snapshot(fleet).require("a");
        one.put(fleet, List.of(load("b", 2)));
        one.remove(fleet, "c", current -> {});
        sql.update("UPDATE segment SET body = ? WHERE fleet = ? AND number = 1", new byte[] {99}, fleet);

        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 1), load("b", 2));
        assertThat(other.snapshot(fleet).require("a")).isSameAs(untouched);
        assertThatThrownBy(() -> Fixtures.replica(api).snapshot(fleet)).hasMessageContaining("format version 99");
        // Other tests share the database.
        one.delete(fleet);
    }

    @Test
    void aFleetMadeAgainIsNotTakenForTheOldOne() {
        one.put(fleet, List.of(load("a", 1), load("old", 1)));
        long oldVersion = other.snapshot(fleet).version();

        one.delete(fleet);
        assertThat(segments()).isZero();
        one.put(fleet, List.of(load("a", 2)));

        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 2));
        assertThat(other.snapshot(fleet).versionOf("a").orElseThrow()).isGreaterThan(oldVersion);
        one.delete(fleet);
        assertThatThrownBy(() -> other.snapshot(fleet))
                .isInstanceOf(Refusal.class)
                .hasMessageContaining("no fleet");
    }

    @Test
    void aDeletionThatWasCutShortBringsNoDeviceBack() {
        one.put(fleet, List.of(load("old", 1)));
        api.bean(Database.class).save(one.snapshot(fleet).row().deleted());

        one.put(fleet, List.of(load("new", 1)));

        assertThat(other.snapshot(fleet).devices()).containsExactly(load("new", 1));
    }

    @Test
    void aLargeWriteThatBreaksOffLeavesNothingInTheLog() {
        one.put(fleet, List.of(load("a", 1)));
        List<Device> batch = new ArrayList<>();
        IntStream.range(0, 8).forEach(i -> batch.add(load("lost-" + i, i, 100_000)));
        batch.add(load("unstorable", Map.of(), 0, new Series.PerStep(new double[1])));

        assertThatThrownBy(() -> one.put(fleet, batch)).hasMessageContaining("a device cannot hold");

        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 1));
        one.put(fleet, List.of(load("b", 1)));
        assertThat(Fixtures.replica(api).snapshot(fleet).devices()).containsExactly(load("a", 1), load("b", 1));
        assertThat(segments()).isEqualTo(2);
    }

    @Test
    void theEndOfADeletionSparesAFleetThatWasRestoredMeanwhile() {
        one.put(fleet, List.of(load("a", 1)));

        api.bean(Database.class).dropDeletedLog(fleet);

        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 1));
    }

    @Test
    void aRestoredDatabaseIsNotTakenForTheOneThatItReplaced() {
        one.put(fleet, List.of(load("a", 1)));
        FleetRow backup = one.snapshot(fleet).row();
        one.put(fleet, List.of(load("lost", 1)));
        other.snapshot(fleet);

        sql.update("DELETE FROM segment WHERE fleet = ? AND number > ?", fleet, backup.lastSegment());
        api.bean(Database.class).save(backup);
        one.put(fleet, List.of(load("next", 1)));

        assertThat(other.snapshot(fleet).version()).isEqualTo(2);
        assertThat(other.snapshot(fleet).devices()).containsExactly(load("a", 1), load("next", 1));
    }

    @Test
    void concurrentWritersOnTwoReplicasLoseNoUpdate() {
        CountDownLatch ready = new CountDownLatch(4);
        List<CompletableFuture<Void>> writers = List.of(one, other, one, other).stream()
                .map(replica ->
                        CompletableFuture.runAsync(() -> count(replica, ready), task -> new Thread(task).start()))
                .toList();
        writers.forEach(CompletableFuture::join);

        assertThat(maxKw(one.snapshot(fleet), "counter")).isEqualTo(100);
        assertThat(other.summary(fleet)).isEqualTo(new FleetSummary(fleet, 100, 1));
    }

    private void count(Registry replica, CountDownLatch ready) {
        ready.countDown();
        while (ready.getCount() > 0) {
            Thread.onSpinWait();
        }
        for (int i = 0; i < 25; i++) {
            replica.updateOrCreate(
                    fleet,
                    FaultPlaces.BATCH,
                    current ->
                            List.of(load("counter", current.devices().isEmpty() ? 1 : maxKw(current, "counter") + 1)));
        }
    }

    /** Some 25 MB go through a log that may keep about 6, so it is cleaned many times over. */
    @Test
    void randomWritesMatchAMapWhileTheLogStaysBounded() {
        Random random = new Random(7);
        Map<String, Device> model = new TreeMap<>();
        Registry seldom = Fixtures.replica(api);
        IntStream.range(0, 20).forEach(i -> model.put("cold-" + i, load("cold-" + i, i, 500)));
        one.put(fleet, List.copyOf(model.values()));
        Device cold = other.snapshot(fleet).require("cold-3");

        for (int write = 1; write <= 240; write++) {
            writeAtRandom(random.nextBoolean() ? one : other, model, random);
            for (Registry reader :
                    write % 80 == 0 ? List.of(one, other, seldom, Fixtures.replica(api)) : List.of(other)) {
                assertThat(reader.snapshot(fleet).devices()).isEqualTo(List.copyOf(model.values()));
            }
        }

        assertThat(other.snapshot(fleet).require("cold-3")).isSameAs(cold);
        assertThat(seldom.snapshot(fleet).versionOf("cold-3")).hasValue(1);
        assertThat(sumOverSegments("OCTET_LENGTH(body)")).isLessThan(8 << 20);
        assertThat(sumOverSegments("weight"))
                .isEqualTo(one.snapshot(fleet).row().logWeight());
    }

    private void writeAtRandom(Registry writer, Map<String, Device> model, Random random) {
        String victim = "hot-" + random.nextInt(30);
        if (random.nextInt(3) == 0 && model.remove(victim) != null) {
            writer.remove(fleet, victim, current -> {});
            return;
        }
        List<Device> batch = new ArrayList<>();
        random.ints(8, 0, 30).distinct().forEach(i -> batch.add(load("hot-" + i, random.nextDouble(), 2500)));
        batch.forEach(device -> model.put(device.id(), device));
        writer.put(fleet, batch);
    }

    private long segments() {
        return sumOverSegments("1");
    }

    private long sumOverSegments(String term) {
        return sql.queryForObject(
                "SELECT COALESCE(SUM(" + term + "), 0) FROM segment WHERE fleet = ?", Long.class, fleet);
    }
}
