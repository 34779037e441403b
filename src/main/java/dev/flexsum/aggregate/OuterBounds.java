package dev.flexsum.aggregate;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StateLaw;
import dev.flexsum.geometry.StorageSet;
import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * What no schedule of a fleet can pass: its power in each step, and the sum of its power up to each step. Both add up
 * over the devices. They are tight but for stores with losses.
 */
public record OuterBounds(Box power, Box cumulative) {

    /** Reads each set once, so the list may make them on demand. */
    public static OuterBounds of(List<? extends FlexSet> sets, Deadline deadline) {
        return Parallel.chunks(sets.size(), (from, to) -> {
                    deadline.check();
                    OuterBounds sum = of(sets.get(from));
                    for (int i = from + 1; i < to; i++) {
                        deadline.check();
                        sum = sum.plus(of(sets.get(i)));
                    }
                    return sum;
                })
                .stream()
                .reduce(OuterBounds::plus)
                .orElseThrow();
    }

    private OuterBounds plus(OuterBounds other) {
        return new OuterBounds(power.plus(other.power), cumulative.plus(other.cumulative));
    }

    private static OuterBounds of(FlexSet set) {
        Box power = set.bounds();
        Box cumulative = new Box(power.lower().clone(), power.upper().clone());
        for (int t = 1; t < set.dimension(); t++) {
            cumulative.lower()[t] += cumulative.lower()[t - 1];
            cumulative.upper()[t] += cumulative.upper()[t - 1];
        }
        if (set instanceof StorageSet store) {
            tightenByState(store, cumulative);
        } else if (!(set instanceof BoxSet)) {
            double[] ones = new double[set.dimension()];
            for (int t = 0; t < ones.length; t++) {
                ones[t] = 1;
                cumulative.lower()[t] = set.leastCost(ones, new double[ones.length]);
                cumulative.upper()[t] = -set.leastCost(Vectors.scaled(-1, ones), new double[ones.length]);
            }
        }
        return new OuterBounds(power, cumulative);
    }

    /**
     * The changes of state that power causes add up to the most along the highest states, where most leaks away, and to
     * the least along the lowest. With losses, power lies above both lines of the law and under its chord.
     */
    private static void tightenByState(StorageSet store, Box cumulative) {
        StateLaw law = store.law();
        Box states = store.states();
        double lowest = Arrays.stream(store.lowKw()).min().orElseThrow();
        double highest = Arrays.stream(store.highKw()).max().orElseThrow();
        double slope = highest > lowest ? (law.change(highest) - law.change(lowest)) / (highest - lowest) : law.gain();
        double least = 0;
        double most = 0;
        double aboveSlope = 0;
        for (int t = 0; t < store.dimension(); t++) {
            least += states.lower()[t] - store.advance(t == 0 ? store.start() : states.lower()[t - 1], 0, t);
            most += states.upper()[t] - store.advance(t == 0 ? store.start() : states.upper()[t - 1], 0, t);
            double low = store.lowKw()[t];
            double high = store.highKw()[t];
            aboveSlope += Math.max(low - law.change(low) / slope, high - law.change(high) / slope);
            double floor = law.powerFor(least);
            cumulative.lower()[t] = Math.max(cumulative.lower()[t], floor);
            cumulative.upper()[t] = Math.min(cumulative.upper()[t], most / slope + aboveSlope);
        }
    }
}
