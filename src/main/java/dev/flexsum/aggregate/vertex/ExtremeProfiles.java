package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.geometry.Box;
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
 * Fleet profiles whose whole convex hull is deliverable: the natural schedule, the cheapest for each given price, and
 * those that {@link DispatchRuleSampler} chooses.
 *
 * @param heldBack the indices of the lossy stores that go only one way in each step, to keep the hull deliverable
 */
public record ExtremeProfiles(List<double[]> vertices, List<Integer> heldBack) {
    /** Devices are taken in blocks that stay in the processor's cache while every profile visits them. */
    private static final int BLOCK = 128;

    /** About the most that {@link #of} holds, beside the sets. */
    public static long bytes(int count, int steps) {
        return (5L * count + PriceQuantizer.dayCount(count, steps)) * Memory.bytesOfArray(steps);
    }

    /**
     * Keeps only a few of the sets and sources at a time, so the lists may make them on demand.
     *
     * @param sources one for each participant
     */
    public static ExtremeProfiles of(
            List<? extends FlexSet> sets,
            List<ProfileSource> sources,
            PriceOutlook outlook,
            int count,
            Deadline deadline) {
        int steps = sets.get(0).dimension();
        double[] hours = outlook.clock().hours();
        List<double[]> directions = outlook.directions();
        List<DispatchRule> rules = new ArrayList<>();
        rules.add(new DispatchRule.Cheapest(new double[steps]));
        directions.forEach(price -> rules.add(new DispatchRule.Cheapest(Vectors.times(price, hours))));
        rules.addAll(DispatchRuleSampler.of(sets, Math.max(0, count - rules.size()), outlook, deadline));
        double[][] sums = new double[rules.size()][steps];
        for (int from = 0; from < sources.size(); from += BLOCK) {
            int first = from;
            List<ProfileSource> block =
                    Parallel.map(Math.min(BLOCK, sources.size() - from), i -> sources.get(first + i));
            Parallel.forEach(
                    rules.size(),
                    v -> block.forEach(source -> {
                        deadline.check();
                        boolean given = v >= 1 && v <= directions.size();
                        Vectors.addScaled(
                                sums[v],
                                1,
                                given
                                        ? source.cheapest(Vectors.times(directions.get(v - 1), hours))
                                        : source.pick(rules.get(v)));
                    }));
        }
        return new ExtremeProfiles(
                Arrays.stream(sums).map(Box::point).distinct().map(Box::lower).toList(),
                IntStream.range(0, sets.size())
                        .parallel()
                        .filter(i -> sets.get(i) instanceof StorageSet store
                                && store.lossy()
                                && ConvexRestriction.losesDischarge(store))
                        .boxed()
                        .toList());
    }
}
