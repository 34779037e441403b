package dev.flexsum.aggregate.minkowski;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * What no schedule of a fleet can pass: its power in each step, and the energy drawn by each step's end. Both add up
 * over the devices. They are tight but for stores with losses or a changing COP, for devices that switch, and behind a site's limits.
 */
public record OuterBounds(Box power, Box energy) {

    /** Reads each set once, so the list may make them on demand. */
    public static OuterBounds of(List<? extends FlexSet> sets, double[] hours, Deadline deadline) {
        return sum(new LazyList<>(sets.size(), i -> of(sets.get(i), hours)), deadline);
    }

    /** Reads each part once. */
    public static OuterBounds sum(List<OuterBounds> parts, Deadline deadline) {
        return Parallel.chunks(parts.size(), (from, to) -> {
                    deadline.check();
                    OuterBounds sum = parts.get(from);
                    for (int i = from + 1; i < to; i++) {
                        deadline.check();
                        sum = sum.plus(parts.get(i));
                    }
                    return sum;
                })
                .stream()
                .reduce(OuterBounds::plus)
                .orElseThrow();
    }

    public OuterBounds plus(OuterBounds other) {
        return new OuterBounds(power.plus(other.power), energy.plus(other.energy));
    }

    /** Under a limit on the power. Each step's energy then bounds its neighbours', going forward and going back. */
    public OuterBounds within(Box limit, double[] hours) {
        Box kw = new Box(new double[hours.length], new double[hours.length]);
        double[] least = energy.lower().clone();
        double[] most = energy.upper().clone();
        for (int t = 0; t < hours.length; t++) {
            kw.lower()[t] = Vectors.clamp(limit.lower()[t], power.lower()[t], power.upper()[t]);
            kw.upper()[t] = Vectors.clamp(limit.upper()[t], power.lower()[t], power.upper()[t]);
            least[t] = Math.max(least[t], (t == 0 ? 0 : least[t - 1]) + hours[t] * kw.lower()[t]);
            most[t] = Math.min(most[t], (t == 0 ? 0 : most[t - 1]) + hours[t] * kw.upper()[t]);
        }
        for (int t = hours.length - 1; t > 0; t--) {
            least[t - 1] = Math.max(least[t - 1], least[t] - hours[t] * kw.upper()[t]);
            most[t - 1] = Math.min(most[t - 1], most[t] - hours[t] * kw.lower()[t]);
        }
        return new OuterBounds(kw, new Box(least, most));
    }

    public static OuterBounds of(FlexSet set, double[] hours) {
        Box power = set.bounds();
        Box energy = new Box(Vectors.runningSum(power.lower(), hours), Vectors.runningSum(power.upper(), hours));
        if (set.relaxation() instanceof StorageSet store) {
            tightenByState(store, hours, energy);
        } else if (!(set instanceof BoxSet)) {
            double[] soFar = new double[set.dimension()];
            for (int t = 0; t < soFar.length; t++) {
                soFar[t] = hours[t];
                energy.lower()[t] = set.leastCost(soFar, new double[soFar.length]);
                energy.upper()[t] = -set.leastCost(Vectors.scaled(-1, soFar), new double[soFar.length]);
            }
        }
        return new OuterBounds(power, energy);
    }

    /**
     * The changes of state that power causes add up to the most along the highest states, where most leaks away, and to
     * the least along the lowest. They are counted in the kWh that would charge them. With losses, power lies above both
     * lines of the law and under its chord. Where the gain falls by more than leaks away, a high state saves energy later, so
     * the two ends of that state swap roles.
     */
    private static void tightenByState(StorageSet store, double[] hours, Box energy) {
        StateLaw law =
                new StateLaw(1, 1, store.laterLaw().drain() / store.laterLaw().gain());
        Box states = store.states();
        double lowest = Arrays.stream(store.lowKw()).min().orElseThrow();
        double highest = Arrays.stream(store.highKw()).max().orElseThrow();
        double slope = highest > lowest ? (law.change(highest) - law.change(lowest)) / (highest - lowest) : law.gain();
        double least = 0;
        double most = 0;
        double aboveSlope = 0;
        for (int t = 0; t < store.dimension(); t++) {
            double kwhPerState = hours[t] / store.law(t).gain();
            least += kwhPerState
                    * (states.lower()[t] - store.advance(t == 0 ? store.start() : states.lower()[t - 1], 0, t));
            most += kwhPerState
                    * (states.upper()[t] - store.advance(t == 0 ? store.start() : states.upper()[t - 1], 0, t));
            double carried = t == 0
                    ? 0
                    : hours[t - 1] / store.law(t - 1).gain()
                            - kwhPerState * store.law(t).keep();
            if (carried < 0) {
                least += carried * states.width(t - 1);
                most -= carried * states.width(t - 1);
            }
            double low = store.lowKw()[t];
            double high = store.highKw()[t];
            aboveSlope += hours[t] * Math.max(low - law.change(low) / slope, high - law.change(high) / slope);
            energy.lower()[t] = Math.max(energy.lower()[t], law.powerFor(least));
            energy.upper()[t] = Math.min(energy.upper()[t], most / slope + aboveSlope);
        }
    }
}
