package dev.flexsum.geometry.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class StorageSetTest {

    @Test
    void cheapestScheduleMatchesTheGeneralSolver() {
        for (int seed = 0; seed < 400; seed++) {
            Random random = new Random(seed);
            int steps = 1 + random.nextInt(14);
            StorageSet store = RandomSets.store(random, steps, 5, seed % 2 == 0, RandomSets.firstShare(seed));
            double[] price =
                    seed % 3 == 0 ? RandomSets.tiedPrices(random, steps) : RandomSets.gaussian(random, steps, 1);
            double[] kw = new double[steps];

            double bound = store.cheapest(price, kw);

            double best = GeneralProgram.leastCost(List.of(store), price);
            assertThat(store.violation(kw)).as("seed %d", seed).isLessThan(1e-9);
            assertThat(Vectors.dot(price, kw)).as("seed %d", seed).isCloseTo(best, within(1e-4));
            assertThat(bound).as("seed %d", seed).isCloseTo(Vectors.dot(price, kw), within(1e-7));
            assertThat(store.leastCost(price, kw)).as("seed %d", seed).isLessThan(bound + 1e-7);
        }
    }

    /** A point is nearest exactly when nothing in the set is cheaper at the price {@code point − target}. */
    @Test
    void nearestScheduleIsCheapestInTheDirectionOfItsMiss() {
        for (int seed = 0; seed < 3000; seed++) {
            Random random = new Random(seed);
            int steps = seed % 20 == 0 ? 672 : 1 + random.nextInt(40);
            StorageSet store = RandomSets.store(random, steps, 5, seed % 2 == 0, RandomSets.firstShare(seed));
            double[] target = RandomSets.gaussian(random, steps, seed % 3 == 0 ? 1000 : 4);
            double[] kw = new double[steps];

            store.nearest(target, kw, null);

            double[] miss = Vectors.plus(kw, -1, target);
            assertThat(Vectors.dot(miss, kw))
                    .as("seed %d", seed)
                    .isCloseTo(store.leastCost(miss, new double[steps]), within(1e-7 * (1 + Vectors.norm(miss))));
            if (!store.lossy()) {
                assertThat(store.violation(kw)).as("seed %d", seed).isLessThan(1e-7);
            }
            store.makeDeliverable(kw);
            assertThat(store.violation(kw)).as("seed %d", seed).isLessThan(1e-10);
        }
    }

    @Test
    void lossyStoreMeetsItsBoundOverALeakyWeek() {
        for (int seed = 0; seed < 20; seed++) {
            Random random = new Random(seed);
            StorageSet store = RandomSets.store(random, 672, 5, true);
            double[] price = RandomSets.gaussian(random, 672, 1);
            double[] kw = new double[672];

            double bound = store.cheapest(price, kw);

            assertThat(store.violation(kw)).as("seed %d", seed).isLessThan(1e-9);
            assertThat(Vectors.dot(price, kw)).as("seed %d", seed).isBetween(bound, bound + 1e-3);
        }
    }

    @Test
    void boundsAreTheExtremesOfEachStep() {
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            StorageSet store = RandomSets.store(random, 6, 5, seed % 2 == 0, RandomSets.firstShare(seed));
            int step = random.nextInt(6);
            double[] price = new double[6];
            price[step] = 1;

            assertThat(store.bounds().lower()[step])
                    .isCloseTo(GeneralProgram.leastCost(List.of(store), price), within(1e-5));
            assertThat(store.bounds().upper()[step])
                    .isCloseTo(-GeneralProgram.leastCost(List.of(store), Vectors.scaled(-1, price)), within(1e-5));
        }
    }
}
