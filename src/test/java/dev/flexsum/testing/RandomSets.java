package dev.flexsum.testing;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.scenario.StepClock;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Seeded sets of awkward kinds: flat, leaky, pinned, out of reach, tiny and huge. */
public final class RandomSets {
    private RandomSets() {}

    /** Hours from noon, of which the first may be cut short. */
    public static Horizon hours(int steps, double firstShare) {
        return new Horizon(
                SyntheticFleet.NOON, Duration.ofHours(1), steps, Duration.ofSeconds(Math.round(3600 * firstShare)));
    }

    /** For a horizon that starts at noon. */
    public static PriceOutlook outlook(Horizon horizon, List<double[]> directions) {
        double[] hours = horizon.hours();
        return new PriceOutlook(new StepClock(12 + hours[0] - horizon.stepHours(), hours), directions);
    }

    public static PriceOutlook outlook(Horizon horizon) {
        return outlook(horizon, List.of());
    }

    /** For every third seed, a short first step. */
    public static double firstShare(long seed) {
        return seed % 3 == 2 ? 0.3 : 1;
    }

    public static List<FlexSet> over(List<Device> devices, Horizon horizon) {
        return devices.stream().map(device -> device.over(horizon, why -> {})).toList();
    }

    /** How far a point lies outside a set. */
    public static double violation(FlexSet set, double[] point) {
        if (set instanceof StorageSet store) {
            return store.violation(point);
        }
        if (set instanceof Polytope polytope) {
            return IntStream.range(0, polytope.b().length)
                    .mapToDouble(i -> Vectors.dot(polytope.a()[i], point) - polytope.b()[i])
                    .reduce(0, Math::max);
        }
        double[] nearest = new double[point.length];
        set.nearest(point, nearest, null);
        return Vectors.norm(Vectors.plus(nearest, -1, point));
    }

    public static double[] gaussian(Random random, int length, double spread) {
        return DoubleStream.generate(() -> spread * random.nextGaussian())
                .limit(length)
                .toArray();
    }

    /** Prices from a few values, so that many tie. */
    public static double[] tiedPrices(Random random, int length) {
        return random.ints(length, -1, 4).mapToDouble(level -> level / 10.0).toArray();
    }

    /** A store of about {@code kw}, each of whose limits may be awkward. */
    public static StorageSet store(Random random, int steps, double kw, boolean lossy) {
        return store(random, steps, kw, lossy, 1);
    }

    /** The same, with a first step that lasts only a share of the others. */
    public static StorageSet store(Random random, int steps, double kw, boolean lossy, double firstShare) {
        double[] low = new double[steps];
        double[] high = new double[steps];
        double[] floor = new double[steps];
        double[] ceiling = new double[steps];
        double[] drift = new double[steps];
        double capacity = kw * random.nextDouble(0.3, 4);
        boolean varies = random.nextBoolean();
        boolean discharges = lossy || random.nextBoolean();
        boolean drifts = random.nextInt(3) == 0;
        for (int t = 0; t < steps; t++) {
            double present = !varies ? 1 : random.nextInt(5) == 0 ? 0 : random.nextDouble();
            low[t] = discharges ? -0.8 * kw * present : 0;
            high[t] = kw * present;
            floor[t] = varies && random.nextInt(6) == 0 ? random.nextDouble() * capacity : 0;
            ceiling[t] = varies && random.nextInt(12) == 0 ? floor[t] : capacity;
            drift[t] = drifts ? -0.2 * kw * random.nextDouble() : 0;
        }
        if (random.nextBoolean()) {
            floor[steps - 1] = ceiling[steps - 1] * Math.min(1, random.nextDouble(1.3));
        }
        double keep = new double[] {1, 1, 0.999, 0.9, 0.3}[random.nextInt(5)];
        StateLaw law = lossy
                ? new StateLaw(keep, random.nextDouble(0.4, 0.5), random.nextDouble(0.5, 0.6))
                : new StateLaw(keep, 0.5, 0.5);
        return new StorageBuilder(low, high, floor, ceiling)
                .drift(drift)
                .from(
                        capacity * random.nextDouble(),
                        new StateLaw(Math.pow(keep, firstShare), firstShare * law.gain(), firstShare * law.drain()),
                        law)
                .build(shortfall -> {});
    }

    /** A box cut by random planes near a random point, and now and then flattened onto one of them. */
    public static Polytope polytope(Random random, int dimension) {
        double[] inside = gaussian(random, dimension, 2);
        List<double[]> a = new ArrayList<>();
        DoubleStream.Builder b = DoubleStream.builder();
        boolean flat = random.nextInt(3) == 0;
        for (int i = 0; i < 2 * dimension; i++) {
            double[] normal = i < dimension ? new double[dimension] : gaussian(random, dimension, 1);
            normal[i % dimension] += 1;
            for (int sign : new int[] {1, -1}) {
                a.add(Vectors.scaled(sign, normal));
                b.add(sign * Vectors.dot(normal, inside) + (flat && i == dimension ? 0 : random.nextDouble(0.1, 3)));
            }
        }
        return Polytope.of(a.toArray(double[][]::new), b.build().toArray());
    }
}
