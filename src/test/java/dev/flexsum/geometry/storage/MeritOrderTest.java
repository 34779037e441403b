package dev.flexsum.geometry.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Lists that grow long, against the {@link DynamicProgram}. */
class MeritOrderTest {
    private static final int STEPS = 400;

    @Test
    void largeStoreKeepsItsOrderAndItsTies() {
        StorageSet store = new StorageBuilder(
                        Vectors.filled(STEPS, -4),
                        Vectors.filled(STEPS, 5),
                        new double[STEPS],
                        Vectors.filled(STEPS, 601))
                .from(300, new StateLaw(1, 0.95, 1.1))
                .build(shortfall -> {});

        assertSameSchedule(
                store,
                new Random(1).ints(STEPS, 1, 12).mapToDouble(k -> k / 10.0).toArray());
    }

    @Test
    void segmentsThatHaveLeakedAwayAreBoughtWhereTheyPay() {
        Box open = Box.open(STEPS);
        SoftBand band = new SoftBand(Vectors.filled(STEPS, 4), Vectors.filled(STEPS, 6), Vectors.filled(STEPS, 0.7));
        StorageSet room = new StorageBuilder(new double[STEPS], Vectors.filled(STEPS, 5), open.lower(), open.upper())
                .costing(StorageCost.of(band))
                .from(5, new StateLaw(0.6, 0.8, 0.8))
                .build(shortfall -> {});

        assertSameSchedule(room, RandomSets.gaussian(new Random(2), STEPS, 1));
    }

    private static void assertSameSchedule(StorageSet store, double[] price) {
        double[] kw = new double[STEPS];
        double[] plain = new double[STEPS];

        assertThat(CheapestSchedule.ofRelaxation(store, price, kw)).isTrue();

        new DynamicProgram(store, StepCosts.linear(price), null, 0, DynamicProgram.Accuracy.EXACT).solve(plain);
        assertThat(kw).containsExactly(plain, within(1e-6));
    }
}
