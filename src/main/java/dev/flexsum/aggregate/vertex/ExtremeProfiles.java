package dev.flexsum.aggregate.vertex;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Fleet profiles whose whole convex hull is deliverable: the natural schedule, the cheapest for each given price, and
 * those that {@link DispatchRuleSampler} chooses.
 *
 * @param heldBack the indices of the lossy stores that give up their discharge to keep the hull deliverable
 */
public record ExtremeProfiles(List<double[]> vertices, List<Integer> heldBack) {
    /** Devices are taken in blocks that stay in the processor's cache while every profile visits them. */
    private static final int BLOCK = 128;

    /**
     * Reads each set once, so the list may make them on demand.
     *
     * @param startHour the hours from local midnight to the first step, as if that were a whole one
     * @param hours the length of each step
     * @param directions prices per kWh
     */
    public static ExtremeProfiles of(
            List<? extends FlexSet> sets,
            double startHour,
            double[] hours,
            List<double[]> directions,
            int count,
            Deadline deadline) {
        int steps = sets.get(0).dimension();
        List<DispatchRule> rules = new ArrayList<>();
        rules.add(new DispatchRule.Cheapest(new double[steps]));
        directions.forEach(price -> rules.add(new DispatchRule.Cheapest(Vectors.times(price, hours))));
        rules.addAll(DispatchRuleSampler.of(sets, Math.max(0, count - rules.size()), startHour, hours, deadline));
        boolean[] heldBack = new boolean[sets.size()];
        double[][] sums = new double[rules.size()][steps];
        for (int from = 0; from < sets.size(); from += BLOCK) {
            int first = from;
            List<Function<DispatchRule, double[]>> block = Parallel.map(Math.min(BLOCK, sets.size() - from), i -> {
                FlexSet set = sets.get(first + i);
                if (set instanceof StorageSet store && store.lossy()) {
                    ConvexRestriction convex = new ConvexRestriction(store);
                    heldBack[first + i] = convex.losesDischarge();
                    return convex::pick;
                }
                return rule -> rule.pick(set);
            });
            Parallel.forEach(
                    rules.size(),
                    v -> block.forEach(device -> {
                        deadline.check();
                        Vectors.addScaled(sums[v], 1, device.apply(rules.get(v)));
                    }));
        }
        return new ExtremeProfiles(
                Arrays.stream(sums).map(Box::point).distinct().map(Box::lower).toList(),
                IntStream.range(0, sets.size()).filter(i -> heldBack[i]).boxed().toList());
    }
}
