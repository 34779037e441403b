package dev.flexsum.query.cache;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.paper.PaperFleets;
import dev.flexsum.settings.CacheSettings;
import dev.flexsum.testing.TestLimits;
import dev.flexsum.work.Memory;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;

class DecompositionCacheTest {
    private static final DataSize BUDGET = DataSize.ofKilobytes(200);

    private final Random random = new Random(1);
    private final MeterRegistry meters = new SimpleMeterRegistry();
    private final DecompositionCache cache =
            new DecompositionCache(new CacheSettings(BUDGET), TestLimits.SMALL, meters);

    @Test
    void equalDevicesAreDecomposedOnce() {
        List<Decomposition> found = decompose(
                PaperFleets.many(50, () -> PaperFleets.storageLoad(new Random(7))), DecompositionParameters.free(1));
        assertThat(count("computed")).isEqualTo(1);
        assertThat(count("cache")).isEqualTo(49);
        assertThat(found).allSatisfy(each -> assertThat(each).isSameAs(found.get(0)));
    }

    @Test
    void otherSettingsAreOtherEntries() {
        List<Polygon> fleet = PaperFleets.fourInverters();
        for (int round = 0; round < 2; round++) {
            decompose(fleet, DecompositionParameters.free(1));
            decompose(fleet, DecompositionParameters.free(2));
            decompose(fleet, new DecompositionParameters(1, null, 0.5));
            decompose(fleet, new DecompositionParameters(1, new double[] {1, 2}, 0));
        }
        assertThat(count("computed")).isEqualTo(16);
    }

    @Test
    void devicesThatMoveOrChangeGetTheirOwnBoxes() {
        List<Polygon> fleet = PaperFleets.exampleOne(random, 3);
        decompose(fleet, DecompositionParameters.free(1));
        List<Polygon> changed = new ArrayList<>(fleet);
        Collections.swap(changed, 3, 60);
        changed.set(10, PaperFleets.inverter(9, 0.5, 1));
        assertThat(decompose(changed, DecompositionParameters.free(1)).stream().map(Decomposition::boxes))
                .containsExactlyElementsOf(PaperFleets.decompose(changed, DecompositionParameters.free(1)).stream()
                        .map(Decomposition::boxes)
                        .toList());
        assertThat(count("computed")).isEqualTo(101);
    }

    @Test
    void aFleetLargerThanTheBudgetIsAnsweredWithinIt() {
        List<Polygon> fleet = PaperFleets.many(2000, () -> PaperFleets.inverter(random.nextDouble(1, 9), 0.8, 1.2));
        assertThat(decompose(fleet, DecompositionParameters.free(1))).hasSize(2000);
        assertThat(meters.get("flexsum.decompositions.cached").gauge().value())
                .isBetween(BUDGET.toBytes() / 2.0, (double) BUDGET.toBytes());
    }

    private List<Decomposition> decompose(List<? extends FlexSet> sets, DecompositionParameters decomposition) {
        return cache.decompose(sets, decomposition, PaperFleets.UNLIMITED, Memory.UNLIMITED);
    }

    private double count(String source) {
        return meters.counter("flexsum.decompositions", "source", source).count();
    }
}
