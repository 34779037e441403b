package dev.flexsum.geometry.storage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds it against its plain twin, the {@link DynamicProgram} over all steps and states. */
class PrunedDynamicProgramTest {

    @Test
    void findsTheSameScheduleAsThePlainProgramme() {
        int solved = 0;
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(7919L * seed);
            int steps = 1 + random.nextInt(seed % 20 == 0 ? 150 : 30);
            StorageSet store = RandomSets.store(random, steps, 5, true, RandomSets.firstShare(seed));
            store = seed % 2 == 0 ? store : withOwnersCosts(store, random);
            double[] price = prices(random, steps);
            double[] kw = new double[steps];
            if (CheapestSchedule.ofRelaxation(store, price, kw)) {
                continue;
            }

            double bound = new PrunedDynamicProgram(store, price, kw).solve().orElseThrow();

            double[] plain = new double[steps];
            solvePlainly(store, price, plain);
            double least = Vectors.dot(price, plain) + store.cost(plain);
            assertThat(kw).as("seed %d", seed).containsExactly(plain, within(1e-6));
            assertThat(store.violation(kw)).as("seed %d", seed).isLessThan(1e-10);
            assertThat(bound).as("seed %d", seed).isBetween(least - 1e-8, least + 1e-13);
            solved++;
        }
        assertThat(solved).isGreaterThan(500);
    }

    /** The plain programme holds only a part of so long a horizon at a time. */
    @Test
    void agreesWithThePlainProgrammeOverSevenWeeks() {
        Random random = new Random(1);
        StorageSet store = battery(4704, 10, 0.9995);
        double[] price = RandomSets.gaussian(random, store.dimension(), 0.05);
        double[] kw = new double[price.length];
        double[] plain = new double[price.length];
        CheapestSchedule.ofRelaxation(store, price, kw);

        double bound = new PrunedDynamicProgram(store, price, kw).solve().orElseThrow();

        assertThat(solvePlainly(store, price, plain)).isCloseTo(bound, within(1e-6));
        assertThat(kw).containsExactly(plain, within(1e-6));
    }

    @Test
    void leavesAKnapsackToThePlainProgramme() {
        StorageSet store = battery(700, 100, 0.9995);
        double[] price = Vectors.filled(store.dimension(), -0.05);
        double[] kw = new double[price.length];
        CheapestSchedule.ofRelaxation(store, price, kw);
        assertThat(new PrunedDynamicProgram(store, price, kw).solve()).isEmpty();

        double bound = store.cheapest(price, kw);

        assertThat(store.violation(kw)).isLessThan(1e-9);
        assertThat(Vectors.dot(price, kw)).isBetween(bound, bound + 1e-3 * Math.abs(bound));
    }

    private static double solvePlainly(StorageSet store, double[] price, double[] kw) {
        return new DynamicProgram(store, StepCosts.linear(price), null, 0, DynamicProgram.Accuracy.EXACT).solve(kw);
    }

    private static StorageSet battery(int steps, double capacityKwh, double keep) {
        return new StorageBuilder(
                        Vectors.filled(steps, -4.3),
                        Vectors.filled(steps, 5),
                        new double[steps],
                        Vectors.filled(steps, capacityKwh))
                .from(capacityKwh / 2, new StateLaw(keep, 0.25 * 0.95, 0.25 / 0.93))
                .build(shortfall -> {});
    }

    /** Mostly negative: drifting, or in runs of equal ones that may be zero. */
    private static double[] prices(Random random, int steps) {
        double[] price = new double[steps];
        int run = random.nextInt(5);
        for (int t = 0; t < steps; t++) {
            if (run == 0) {
                price[t] = t == 0 ? -0.05 : price[t - 1] + 0.005 * random.nextGaussian();
            } else {
                price[t] = t % run == 0 ? random.nextInt(-5, 4) / 100.0 : price[t - 1];
            }
        }
        return price;
    }

    private static StorageSet withOwnersCosts(StorageSet store, Random random) {
        int steps = store.dimension();
        double capacity = Vectors.largestMagnitude(store.ceiling());
        Box open = Box.open(steps);
        SoftBand band = new SoftBand(open.lower(), open.upper(), new double[steps]);
        for (int t = random.nextInt(2 * steps); t < steps; t += 1 + random.nextInt(6)) {
            band.floor()[t] = capacity * random.nextDouble();
            band.ceiling()[t] = band.floor()[t] + capacity * random.nextInt(4) / 4;
            band.price()[t] = random.nextDouble(0.2);
        }
        return new StorageBuilder(store.lowKw(), store.highKw(), store.floor(), store.ceiling())
                .drift(store.drift())
                .costing(
                        new StorageCost(Vectors.filled(steps, random.nextDouble(0.005)), random.nextDouble(0.05), band))
                .from(store.start(), store.laws())
                .build(shortfall -> {});
    }
}
