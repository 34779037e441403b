package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.scenario.Waves;
import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The days for which a virtual battery is built, and what it is worth on them. Each day's prices are scaled so that the
 * best schedule of some stores saves 1, which makes a saving a share of what could be had. A day with a poor share counts many
 * times over, since a battery that is worse than doing nothing is of no use.
 *
 * <p>Waves around zero stand for the other uses of a battery, such as following a target or keeping a limit. Each comes with its
 * opposite, so no fixed schedule gains on them, and they reward only width.
 */
final class PriceScenarios {
    private static final int MOST_DAYS = 256;
    private static final int FEWEST_DAYS = 32;

    /** A long horizon has good and bad days within it, so fewer of them will do. */
    private static final int STEPS_IN_ALL_DAYS = 96 * MOST_DAYS;

    // Some days have a wave added that is so many times their own spread,
    // so the battery does not count on the usual shape.
    private static final int SURPRISE_EVERY = 3;
    private static final double SURPRISE = 3;

    private static final int WAVES = 8;

    /** Of the waves together, against 1 for the days. A caller who gives directions cares more for prices. */
    private static final double WEIGHT_OF_WAVES = 1.3;

    private static final double WEIGHT_OF_WAVES_IF_DIRECTED = 0.6;

    // Under about the poor share, a day counts so many times more.
    private static final double POOR_SHARE = 0.12;
    private static final double AVERSION = 60;
    private static final double SOFTNESS = 0.1;

    // A day with next to nothing to save is left out:
    // any loss is a vast share of that, and would outweigh all other days.
    private static final double LEAST_OF_MEAN_GAIN = 0.25;
    private static final double LEAST_OF_TURNOVER = 1e-6;

    /** @param price per kW in each step */
    private record Day(double[] price, double weight, double aversion) {
        double utility(double share) {
            double lack = (POOR_SHARE - share) / SOFTNESS;
            return share - aversion * SOFTNESS * (Math.max(lack, 0) + Math.log1p(Math.exp(-Math.abs(lack))));
        }

        double marginalUtility(double share) {
            return 1 + aversion / (1 + Math.exp((share - POOR_SHARE) / SOFTNESS));
        }

        boolean isWave() {
            return aversion == 0;
        }
    }

    private final List<Day> days;
    private final double[] natural;

    private PriceScenarios(List<Day> days, double[] natural) {
        this.days = days;
        this.natural = natural;
    }

    static PriceScenarios of(List<StorageSet> stores, PriceOutlook outlook, Deadline deadline) {
        double[] hours = outlook.clock().hours();
        double[] natural = Vectors.sum(stores.stream().map(FlexSet::natural).toArray(double[][]::new));
        double size = stores.stream().mapToDouble(FlexSet::size).sum();
        int count = dayCount(hours.length);
        List<double[]> surprises = Waves.of(count, outlook.clock());
        List<double[]> prices = Parallel.map(count, number -> {
            double surprise = number % SURPRISE_EVERY == 0 ? SURPRISE : 0;
            return Vectors.times(Vectors.plus(outlook.day(number), surprise, surprises.get(number)), hours);
        });
        List<Double> gains = Parallel.map(count, number -> {
            deadline.check();
            return Vectors.dot(prices.get(number), natural) - leastCost(stores, prices.get(number));
        });
        double least = LEAST_OF_MEAN_GAIN
                * gains.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
        List<Day> days = new ArrayList<>();
        for (int number = 0; number < count; number++) {
            double[] price = prices.get(number);
            double gain = gains.get(number);
            if (gain > least && gain > LEAST_OF_TURNOVER * turnover(size, price)) {
                days.add(new Day(Vectors.scaled(1 / gain, price), 1.0 / count, AVERSION));
            }
        }
        double weight = (outlook.directions().isEmpty() ? WEIGHT_OF_WAVES : WEIGHT_OF_WAVES_IF_DIRECTED) / (2 * WAVES);
        for (double[] wave : Waves.of(WAVES, outlook.clock())) {
            double[] price = Vectors.times(wave, hours);
            days.add(new Day(Vectors.scaled(1 / turnover(size, price), price), weight, 0));
            days.add(new Day(Vectors.scaled(-1 / turnover(size, price), price), weight, 0));
        }
        return new PriceScenarios(days, natural);
    }

    static long bytes(int steps) {
        return 2L * (dayCount(steps) + WAVES) * Memory.bytesOfArray(steps);
    }

    private static int dayCount(int steps) {
        return Math.max(FEWEST_DAYS, Math.min(MOST_DAYS, STEPS_IN_ALL_DAYS / steps));
    }

    private static double leastCost(List<StorageSet> stores, double[] price) {
        double[] kw = new double[price.length];
        return stores.stream().mapToDouble(store -> store.leastCost(price, kw)).sum();
    }

    /** What so many kW would earn if they could always go the way that pays. */
    private static double turnover(double kw, double[] price) {
        return kw * Arrays.stream(price).map(Math::abs).sum();
    }

    double[] weights() {
        return days.stream().mapToDouble(Day::weight).toArray();
    }

    /** Weights under which a small change to a set with these shares is worth what it adds to the {@link #utility}. */
    double[] weightsAt(double[] shares) {
        return IntStream.range(0, shares.length)
                .mapToDouble(k -> days.get(k).weight() * days.get(k).marginalUtility(shares[k]))
                .toArray();
    }

    /** The waves cancel, and are left out so that not even their rounding breaks a tie. */
    double[] meanPrice(double[] weights) {
        double[] mean = new double[natural.length];
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(
                    mean, days.get(k).isWave() ? 0 : weights[k], days.get(k).price());
        }
        return mean;
    }

    /** What a prototype's best schedule earns on each day. */
    double[] earnings(Prototype prototype) {
        StorageSet set = prototype.set();
        return days.parallelStream()
                .mapToDouble(day -> -set.leastCost(day.price(), new double[natural.length]))
                .toArray();
    }

    /** What a homothet of a prototype with these earnings saves on each day. */
    double[] shares(Homothet total, double[] earnings) {
        double[] less = Vectors.plus(natural, -1, total.shift());
        return IntStream.range(0, earnings.length)
                .mapToDouble(k ->
                        total.scale() * earnings[k] + Vectors.dot(days.get(k).price(), less))
                .toArray();
    }

    /** The weighted mean of the shares, less a penalty for the days on which they are poor. */
    double utility(double[] shares) {
        double sum = 0;
        for (int k = 0; k < shares.length; k++) {
            sum += days.get(k).weight() * days.get(k).utility(shares[k]);
        }
        return sum;
    }
}
