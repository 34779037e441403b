package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;

/**
 * The cheapest schedule of a store at one price for each step, by a {@link MeritOrder}. A step offers at most two segments: to
 * discharge less, and to charge. An owner's wear lowers the price of the first.
 *
 * <p>With losses and a negative price, a step's two segments would come in the wrong order. The relaxation merges them
 * into one, which is true to the physics only when it is taken whole or not at all. Otherwise a {@link
 * PrunedDynamicProgram} goes on from its schedule.
 */
final class CheapestSchedule {
    private CheapestSchedule() {}

    /** Writes the relaxation's cheapest schedule, and tells whether the store can really follow it. */
    static boolean ofRelaxation(StorageSet set, double[] price, double[] kw) {
        MeritOrder order = MeritOrder.of(set);
        System.arraycopy(set.lowKw(), 0, kw, 0, kw.length);
        boolean eager = set.isEager();
        boolean merged = false;
        for (int t = set.from(); t < set.to(); t++) {
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            StateLaw law = set.law(t);
            order.beginStep(law);
            double wear = set.wear(t);
            if (wastePays(set, price, t)) {
                merged = true;
                order.add(t, high - low, law.chordSlope(low, high), price[t] + wear * low / (high - low), true, eager);
            } else {
                order.add(t, Vectors.min(high, 0) - low, law.drain(), price[t] - wear, false, eager);
                order.add(t, high - Vectors.max(low, 0), law.gain(), price[t], true, eager);
            }
            order.endStep(set, t, low, high, kw);
        }
        order.finish(set, kw);
        return !merged || mergedSegmentsAreWhole(set, price, kw);
    }

    /** Whether a step gains by charging and discharging at once. */
    static boolean wastePays(StorageSet set, double[] price, int t) {
        if (price[t] >= 0 || !set.law(t).bends(set.lowKw()[t], set.highKw()[t])) {
            return false;
        }
        StorageCost cost = set.ownerCost();
        return cost == null
                || (price[t] - cost.wear()[t]) * set.law(t).gain()
                        > price[t] * set.law(t).drain();
    }

    private static boolean mergedSegmentsAreWhole(StorageSet set, double[] price, double[] kw) {
        for (int t = set.from(); t < set.to(); t++) {
            if (wastePays(set, price, t)
                    && Vectors.min(kw[t] - set.lowKw()[t], set.highKw()[t] - kw[t]) > 1e-14 * set.highKw()[t]) {
                return false;
            }
        }
        return true;
    }
}
