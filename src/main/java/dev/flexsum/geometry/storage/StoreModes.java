package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.max;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.DisjunctiveSet.Branching;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.Stream;

/** Fixes whether a lossy store charges or discharges in a step, and branches on that, with or without a minimum power. */
final class StoreModes {
    private StoreModes() {}

    /** The power limits that keep a schedule's directions at some steps, as {@link DisjunctiveSet#inModesOf} asks. */
    static Box rangeOf(StorageSet store, double[] kw, IntPredicate steps, IntPredicate charges) {
        double[] low = store.lowKw().clone();
        double[] high = store.highKw().clone();
        double idleKw = DisjunctiveSet.FRACTIONAL * store.size();
        for (int t = store.from(); t < store.to(); t++) {
            if (store.law(t).bends(low[t], high[t]) && steps.test(t)) {
                ((Math.abs(kw[t]) <= idleKw ? charges.test(t) : kw[t] > 0) ? low : high)[t] = 0;
            }
        }
        return new Box(low, high);
    }

    /**
     * A schedule that wastes energy overfills the store. This branches on a step up to there that can waste much, where the
     * price says that it pays.
     *
     * @param store the set's relaxation
     */
    static Optional<Branching> branchOnWaste(FlexSet set, StorageSet store, double[] kw, double[] price) {
        int step = wastefulStep(store, kw, price);
        return step < 0
                ? Optional.empty()
                : Optional.of(new Branching(() -> split(set, step, 0), wasteKw(store, kw, step)));
    }

    /** Negative where there is none. */
    private static int wastefulStep(StorageSet store, double[] kw, double[] price) {
        double[] states = store.statesAlong(kw);
        double rounding =
                DisjunctiveSet.FRACTIONAL * store.size() * store.laterLaw().gain();
        int overfilled = store.to() - 1;
        while (overfilled >= store.from() && states[overfilled] <= store.ceiling()[overfilled] + rounding) {
            overfilled--;
        }
        double leastWorth = 1e-3 * Vectors.largestMagnitude(price) + Double.MIN_NORMAL;
        int best = -1;
        double most = 0;
        for (int t = store.from(); t <= overfilled; t++) {
            double worth = wasteKw(store, kw, t) * max(leastWorth, -price[t]);
            best = worth > most ? t : best;
            most = max(most, worth);
        }
        return best;
    }

    /** The most that a step can waste at a mean power, by switching between its limits. */
    private static double wasteKw(StorageSet store, double[] kw, int t) {
        StateLaw law = store.law(t);
        double low = store.lowKw()[t];
        double high = store.highKw()[t];
        if (!law.bends(low, high)) {
            return 0;
        }
        double chord = law.change(low) + law.chordSlope(low, high) * (kw[t] - low);
        return max(0, law.change(kw[t]) - chord) / law.gain();
    }

    /** The parts of a set that in one step draw nothing, and at least some power. */
    static List<FlexSet> split(FlexSet set, int step, double leastKw) {
        Box off = Box.open(set.dimension());
        Box on = Box.open(set.dimension());
        off.upper()[step] = 0;
        on.lower()[step] = leastKw;
        return Stream.of(off, on).flatMap(window -> set.within(window).stream()).toList();
    }
}
