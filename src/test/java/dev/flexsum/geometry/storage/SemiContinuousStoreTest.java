package dev.flexsum.geometry.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import java.util.Optional;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the dynamic programme against every choice of modes, each of which is a convex store. */
class SemiContinuousStoreTest {

    private static final int STEPS = 6;

    private record Best(int stepsUnder, double cost) {}

    static IntStream seeds() {
        return IntStream.range(0, 60);
    }

    /** In each step the store is off, on, or under its minimum. */
    private static Best byEnumeration(StorageSet store, double[] minKw, double[] price) {
        Best best = new Best(Integer.MAX_VALUE, 0);
        for (int modes = 0; modes < Math.pow(3, STEPS); modes++) {
            Box window = Box.open(STEPS);
            int under = 0;
            for (int t = 0, rest = modes; t < STEPS; t++, rest /= 3) {
                (rest % 3 == 0 ? window.upper() : window.lower())[t] = rest % 3 == 1 ? minKw[t] : 0;
                under += rest % 3 / 2;
            }
            Optional<FlexSet> part = store.within(window);
            if (part.isPresent() && under <= best.stepsUnder()) {
                double cost = part.get().cheapest(price, new double[STEPS]);
                best = under < best.stepsUnder() || cost < best.cost() ? new Best(under, cost) : best;
            }
        }
        return best;
    }

    @ParameterizedTest
    @MethodSource("seeds")
    void itsCheapestScheduleIsExactAndFallsUnderTheMinimumAsSeldomAsAny(int seed) {
        Random random = new Random(1000L * seed);
        double kw = Math.pow(10, seed % 5 - 2);
        StorageSet store = RandomSets.store(random, STEPS, kw, seed % 2 == 0, RandomSets.firstShare(seed));
        double[] minKw = seed % 4 == 3 ? store.highKw() : Vectors.filled(STEPS, kw * random.nextDouble(0.2, 0.9));
        double[] price = RandomSets.gaussian(random, STEPS, 1);
        int[] relaxed = {0};
        double[] schedule = new double[STEPS];

        double bound = SemiContinuousStore.of(store, minKw, steps -> relaxed[0] = steps)
                .cheapest(price, schedule);

        Best best = byEnumeration(store, minKw, price);
        assertThat(relaxed[0]).isEqualTo(best.stepsUnder());
        assertThat(IntStream.range(0, STEPS).filter(t -> schedule[t] > 1e-8 * kw && schedule[t] < minKw[t] - 1e-8 * kw))
                .hasSize(best.stepsUnder());
        assertThat(store.violation(schedule)).isLessThan(1e-9 * kw);
        assertThat(Vectors.dot(price, schedule)).isCloseTo(best.cost(), within(1e-7 * kw));
        assertThat(bound).isBetween(best.cost() - 1e-7 * kw, best.cost() + 1e-9 * kw);
    }
}
