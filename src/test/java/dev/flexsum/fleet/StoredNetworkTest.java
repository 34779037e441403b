package dev.flexsum.fleet;

import static dev.flexsum.fleet.Fixtures.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.network.Bus;
import dev.flexsum.network.Feeder;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import dev.flexsum.testing.Feeders;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.springframework.jdbc.core.JdbcTemplate;

@ParameterizedClass
@EnumSource(DatabaseKind.class)
class StoredNetworkTest {
    private final Api api;
    private final Registry one;
    private final Registry other;
    private final String fleet = Fixtures.newName();

    StoredNetworkTest(DatabaseKind kind) {
        api = kind.api();
        one = Fixtures.replica(api);
        other = Fixtures.replica(api);
    }

    private static StoredNetwork network(int buses) {
        Feeder feeder = Feeders.random(new Random(buses), buses, 1, 6);
        List<Bus> placed = new ArrayList<>(feeder.buses());
        placed.set(1, new Bus("Süd", 240, new Bus.Coordinates(7.9, 48.4)));
        return new StoredNetwork(
                new Feeder(placed, feeder.sources(), feeder.branches(), feeder.loads()), List.of("a note"));
    }

    private void put(StoredNetwork network, Device... devices) {
        one.putNetwork(fleet, network, List.of(devices), FaultPlaces.BATCH);
    }

    private long rows() {
        return api.bean(JdbcTemplate.class)
                .queryForObject("SELECT COUNT(*) FROM network WHERE fleet = ?", Long.class, fleet);
    }

    @Test
    void aReplicaSeesEachNetworkAndReadsItOnlyWhenItHasChanged() {
        put(network(4), load("a", 1));
        FleetSnapshot first = other.snapshot(fleet);
        assertThat(first.requireNetwork()).usingRecursiveComparison().isEqualTo(network(4));

        one.put(fleet, List.of(load("b", 1)));
        assertThat(other.snapshot(fleet).requireNetwork()).isSameAs(first.requireNetwork());

        put(network(5));
        FleetSnapshot replaced = other.snapshot(fleet);
        assertThat(replaced.version()).isEqualTo(3);
        assertThat(replaced.network().orElseThrow().buses()).hasSize(5);
        assertThat(first.weightNotIn(replaced))
                .isGreaterThanOrEqualTo(network(4).weight());

        one.removeNetwork(fleet);
        assertThat(other.snapshot(fleet).network()).isEmpty();
        assertThat(other.snapshot(fleet).devices()).hasSize(2);
        assertThat(rows()).isZero();
    }

    @Test
    void aNetworkOfSeveralRowsComesBackWholeAndGoesWithItsFleet() {
        StoredNetwork large = network(2000);
        put(large);
        assertThat(rows()).isGreaterThan(1);
        assertThat(NetworkCodec.encode(other.snapshot(fleet).requireNetwork())).isEqualTo(NetworkCodec.encode(large));

        one.delete(fleet);
        one.put(fleet, List.of(load("a", 1)));

        assertThat(rows()).isZero();
        assertThat(other.snapshot(fleet).network()).isEmpty();
    }

    @Test
    void aRefusedDeviceLeavesTheNetworkAsItWas() {
        put(network(4));
        Device astray = DeviceDraft.of(load("a", 1)).behind("nowhere").restore();

        assertThatThrownBy(() -> put(network(5), astray)).hasMessageContaining("nowhere");

        assertThat(other.snapshot(fleet).network().orElseThrow().buses()).hasSize(4);
    }

    @Test
    void aNetworkCountsTowardTheWeightOfItsFleet() {
        put(network(10));
        put(network(100));
        assertThat(one.snapshot(fleet).row().weight()).isBetween(90_000L, 130_000L);

        one.removeNetwork(fleet);

        assertThat(one.snapshot(fleet).row().weight()).isEqualTo(Change.EMPTY_FLEET_WEIGHT);
        Registry small = Fixtures.replica(api, new FleetMemory(100_000));
        assertThatThrownBy(() -> small.putNetwork(fleet, network(100), List.of(), FaultPlaces.BATCH))
                .hasMessageContaining("give the service more heap");
    }
}
