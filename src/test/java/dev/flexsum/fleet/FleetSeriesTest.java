package dev.flexsum.fleet;

import static dev.flexsum.fleet.Fixtures.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.device.Load;
import dev.flexsum.device.value.Series;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.DatabaseKind;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;

@ParameterizedClass
@EnumSource(DatabaseKind.class)
class FleetSeriesTest {
    private final Api api;
    private final Database database;
    private final Registry one;
    private final Registry other;
    private final String fleet = Fixtures.newName();

    FleetSeriesTest(DatabaseKind kind) {
        api = kind.api();
        database = api.bean(Database.class);
        one = Fixtures.replica(api);
        other = Fixtures.replica(api);
    }

    private static Series series(double value, int steps) {
        return ((Load) load("any", value, steps)).maxKw();
    }

    @Test
    void aReplicaReadsOnlyTheSeriesThatChanged() {
        one.put(fleet, List.of(load("a", 1)));
        List.of("kept", "replaced", "removed").forEach(name -> one.putSeries(fleet, name, series(1, 5000)));
        FleetSnapshot before = other.snapshot(fleet);

        one.putSeries(fleet, "replaced", series(2, 4));
        one.removeSeries(fleet, "removed");
        one.put(fleet, List.of(load("b", 1)));

        FleetSnapshot after = other.snapshot(fleet);
        assertThat(after.series().names()).containsExactly("kept", "replaced");
        assertThat(after.requireSeries("replaced")).isEqualTo(series(2, 4));
        assertThat(after.requireSeries("kept")).isSameAs(before.requireSeries("kept"));
        assertThat(after.require("a")).isSameAs(before.require("a"));
        assertThat(before.requireSeries("replaced")).isEqualTo(series(1, 5000));
        assertThat(before.weightNotIn(after)).isBetween(80_000L, 82_000L);
    }

    @Test
    void seriesGoWithTheirFleetEvenIfItsDeletionIsCutShort() {
        one.putSeries(fleet, "old", series(1, 4));
        one.delete(fleet);
        assertThat(database.seriesRows(fleet)).isEmpty();
        one.putSeries(fleet, "old", series(1, 4));
        other.snapshot(fleet);
        database.save(one.snapshot(fleet).row().deleted());

        one.putSeries(fleet, "new", series(1, 4));

        assertThat(other.snapshot(fleet).series().names()).containsExactly("new");
    }

    @Test
    void aSeriesCountsTowardTheWeightOfItsFleet() {
        one.put(fleet, List.of(load("a", 1)));
        long without = one.snapshot(fleet).row().weight();
        one.putSeries(fleet, "long", series(1, 1000));
        one.putSeries(fleet, "long", series(2, 1000));
        assertThat(one.snapshot(fleet).row().weight() - without).isBetween(8000L, 8500L);

        one.removeSeries(fleet, "long");

        assertThat(one.snapshot(fleet).row().weight()).isEqualTo(without);
        Registry small = Fixtures.replica(api, new FleetMemory(100_000));
        assertThatThrownBy(() -> small.putSeries(fleet, "long", series(1, 5000)))
                .hasMessageContaining("delete devices or series");
    }

    @Test
    void aFleetAtItsLimitTakesReplacementsButNoMoreSeries() {
        Registry limited = Fixtures.replica(api, "series-per-fleet", 1);
        limited.putSeries(fleet, "a", series(1, 4));

        assertThatThrownBy(() -> limited.putSeries(fleet, "b", series(1, 4))).hasMessageContaining("at most 1 named");
        assertThat(limited.putSeries(fleet, "a", series(2, 4)).updated()).isEqualTo(1);
    }
}
