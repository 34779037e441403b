package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.SyntheticPrices;
import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses the one prototype that a fleet's stores share, by what their homothets would earn on price-like waves.
 *
 * <p>It starts from the mean of the stores. Where few can hold that, as with cars that come and go, the mean of those
 * that are always there or a single store may do better. The best start is then trimmed at its opening and its close,
 * where a store that is nearly full or empty needs its power to reach the middle and to come back. All of this looks
 * at a sample of the stores, so it costs the same for any fleet.
 */
final class PrototypeSearch {
    private static final int SAMPLE = 96;
    private static final int SINGLE_STARTS = 8;
    private static final int WAVES = 24;
    private static final int PASSES = 6;
    private static final double TRIM = 0.8;
    private static final int EDGES_PER_HORIZON = 12;

    /** On deeper waves, losses would seem to matter less than they do on an ordinary day. */
    private static final double WAVE_DEPTH = 0.5;

    /** A trim must earn this much more to be worth the reach that it gives up. */
    private static final double WORTHWHILE = 1.005;

    private record Scored(Prototype prototype, double earning) {}

    private final List<StorageSet> sample;
    private final double[] hours;
    private final List<double[]> waves;
    private final Deadline deadline;

    private PrototypeSearch(List<StorageSet> sample, double[] hours, Deadline deadline) {
        this.sample = sample;
        this.hours = hours;
        this.waves = SyntheticPrices.of(WAVES, hours.length, hours[hours.length - 1]).stream()
                .map(wave -> Vectors.times(softened(wave), hours))
                .toList();
        this.deadline = deadline;
    }

    static Prototype choose(List<StorageSet> stores, double[] hours, Deadline deadline) {
        List<StorageSet> sample = stores.size() <= SAMPLE
                ? stores
                : new SplittableRandom(1)
                        .ints(SAMPLE, 0, stores.size())
                        .mapToObj(stores::get)
                        .toList();
        PrototypeSearch search = new PrototypeSearch(sample, hours, deadline);
        return search.trim(search.bestStart()).prototype().tightened();
    }

    private static double[] softened(double[] wave) {
        double mean = Arrays.stream(wave).average().orElseThrow();
        return Arrays.stream(wave).map(price -> 1 + WAVE_DEPTH * (price - mean)).toArray();
    }

    private Scored bestStart() {
        List<List<StorageSet>> groups = new ArrayList<>();
        groups.add(sample);
        groups.add(sample.stream().filter(PrototypeSearch::isAlwaysThere).toList());
        sample.stream()
                .filter(store -> !isAlwaysThere(store))
                .limit(SINGLE_STARTS)
                .forEach(store -> groups.add(List.of(store)));
        return groups.stream()
                .filter(group -> !group.isEmpty())
                .map(group -> score(Prototype.meanOf(group, hours)))
                .max(Comparator.comparingDouble(Scored::earning))
                .orElseThrow();
    }

    private static boolean isAlwaysThere(StorageSet store) {
        return IntStream.range(0, store.dimension()).allMatch(t -> store.highKw()[t] > store.lowKw()[t]);
    }

    private Scored trim(Scored start) {
        int steps = start.prototype().steps();
        int edge = Math.max(1, steps / EDGES_PER_HORIZON);
        List<UnaryOperator<Prototype>> trims = List.of(
                prototype -> prototype.withEnding(TRIM * TRIM),
                prototype -> prototype.withPower(0, edge, TRIM),
                prototype -> prototype.withPower(steps - edge, steps, TRIM),
                prototype -> prototype.withPower(0, steps, TRIM));
        Scored best = start;
        double before = Double.NEGATIVE_INFINITY;
        for (int pass = 0; pass < PASSES && best.earning() > before; pass++) {
            before = best.earning();
            for (UnaryOperator<Prototype> trim : trims) {
                Scored trimmed = score(trim.apply(best.prototype()));
                best = trimmed.earning() > WORTHWHILE * best.earning() ? trimmed : best;
            }
        }
        return best;
    }

    /** What the homothets save against the natural schedules. Waves have a mean of 1, at which a shift's energy is paid. */
    private Scored score(Prototype loose) {
        deadline.check();
        Prototype prototype = loose.tightened();
        StorageSet set = prototype.set();
        double[] scratch = new double[prototype.steps()];
        double perScale = waves.stream()
                .mapToDouble(wave -> -set.leastCost(wave, scratch))
                .average()
                .orElseThrow();
        double earning = 0;
        for (StorageSet store : sample) {
            Homothet homothet = StorageHomothetFitter.largest(store, prototype);
            double extraEnergy = Vectors.dot(homothet.shift(), hours) - Vectors.dot(store.natural(), hours);
            earning += Math.max(0, homothet.scale() * perScale - extraEnergy);
        }
        return new Scored(loose, earning);
    }
}
