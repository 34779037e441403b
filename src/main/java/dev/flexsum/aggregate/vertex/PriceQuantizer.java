package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * Finds a few prices whose cheapest profiles serve many days well, by Lloyd's algorithm. Each day goes to the
 * profile that costs least on it, and the best profile for a group of days is the cheapest at their mean price. A mean leaves out what is
 * peculiar to one day, which a profile for a single day would follow in vain.
 */
final class PriceQuantizer {
    private static final int SAMPLE = 32;
    private static final int DAYS_PER_PRICE = 48;
    private static final int ROUNDS = 4;

    /** The most multiplications that a round may take to assign the days. */
    private static final double MOST_WORK = 7e7;

    /** The most numbers that the days may hold, unless the prices alone are more. */
    private static final int MOST_NUMBERS = 1 << 19;

    private PriceQuantizer() {}

    /** @param devices in random order */
    static List<DispatchRule> rules(List<FlexSet> devices, int count, PriceOutlook outlook, Deadline deadline) {
        List<FlexSet> sample = devices.subList(0, Math.min(SAMPLE, devices.size()));
        List<double[]> days = Parallel.map(dayCount(count, outlook.clock().steps()), n -> {
            deadline.check();
            return Vectors.times(outlook.day(n), outlook.clock().hours());
        });
        List<double[]> prices = days.subList(0, count);
        for (int round = 0; round < ROUNDS && days.size() > count && !sample.isEmpty(); round++) {
            prices = centroids(days, prices, sample, deadline);
        }
        return prices.stream().<DispatchRule>map(DispatchRule.Cheapest::new).toList();
    }

    /** How many days it draws for so many prices. Over a long horizon that is one each, which is then left as it is. */
    static int dayCount(int count, int steps) {
        double affordable = Math.min(MOST_NUMBERS, MOST_WORK / Math.max(1, count)) / steps;
        return (int) Math.max(count, Math.min((double) DAYS_PER_PRICE * count, affordable));
    }

    private static List<double[]> centroids(
            List<double[]> days, List<double[]> prices, List<FlexSet> sample, Deadline deadline) {
        List<double[]> profiles = Parallel.map(prices.size(), k -> {
            deadline.check();
            return new DispatchRule.Cheapest(prices.get(k)).sumOver(sample);
        });
        List<Integer> groups = Parallel.map(days.size(), n -> Vectors.indexOfCheapest(profiles, days.get(n)));
        double[][] sums = new double[prices.size()][];
        for (int n = 0; n < days.size(); n++) {
            int k = groups.get(n);
            sums[k] = sums[k] == null ? days.get(n) : Vectors.plus(sums[k], 1, days.get(n));
        }
        Arrays.setAll(sums, k -> sums[k] == null ? prices.get(k) : sums[k]);
        return List.of(sums);
    }
}
