package dev.flexsum.aggregate;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StorageSet;
import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fleet profiles whose whole convex hull is deliverable: the natural schedule, the cheapest for each given price, and
 * the cheapest for made-up prices of the kind that markets bring.
 *
 * @param heldBack the indices of the lossy stores that give up their discharge to keep the hull deliverable
 */
public record ExtremeProfiles(List<double[]> vertices, List<Integer> heldBack) {

    /** Reads each set once, so the list may make them on demand. */
    public static ExtremeProfiles of(
            List<? extends FlexSet> sets, double stepHours, List<double[]> directions, int count, Deadline deadline) {
        int steps = sets.get(0).dimension();
        List<double[]> prices = new ArrayList<>();
        prices.add(new double[steps]);
        prices.addAll(directions);
        prices.addAll(PriceWaves.of(count - prices.size(), steps, stepHours));
        boolean[] heldBack = new boolean[sets.size()];
        double[][] sums = new double[prices.size()][steps];
        for (int from = 0; from < sets.size(); from += BLOCK) {
            int first = from;
            List<Function<double[], double[]>> block = Parallel.map(Math.min(BLOCK, sets.size() - from), i -> {
                FlexSet set = sets.get(first + i);
                if (set instanceof StorageSet store && store.lossy()) {
                    ConvexStore convex = new ConvexStore(store);
                    heldBack[first + i] = convex.losesDischarge();
                    return convex::cheap;
                }
                return price -> cheapest(set, price);
            });
            Parallel.forEach(
                    prices.size(),
                    v -> block.forEach(cheapest -> {
                        deadline.check();
                        Vectors.addScaled(sums[v], 1, cheapest.apply(prices.get(v)));
                    }));
        }
        return new ExtremeProfiles(
                Arrays.stream(sums).map(Box::point).distinct().map(Box::lower).toList(),
                IntStream.range(0, sets.size()).filter(i -> heldBack[i]).boxed().toList());
    }

    /** Devices are taken in blocks that stay in the processor's cache while every price visits them. */
    private static final int BLOCK = 128;

    private static double[] cheapest(FlexSet set, double[] price) {
        double[] point = new double[price.length];
        set.cheapest(price, point);
        return point;
    }
}
