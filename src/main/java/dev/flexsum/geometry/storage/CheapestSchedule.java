package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;

/**
 * The cheapest schedule of a store, in one pass: a merit-order dispatch, which is dynamic programming on a convex,
 * piecewise-linear cost of the state that is kept as its sorted slopes.
 *
 * <p>Every step starts at its lowest power and adds the rest of its range to the merit order, in at most two
 * <em>segments</em>: to discharge less, and to charge. Unused segments wait in a list sorted by their price per unit of
 * state. Where the state would end under its floor, the cheapest are bought; where all of them together would pass the
 * ceiling, the dearest are withdrawn. At the end, those that pay are bought. Ties among equal prices are broken toward
 * the natural schedule.
 *
 * <p>With losses and a negative price, a step's two segments would come in the wrong order. The relaxation merges them
 * into one, which is true to the physics only when it is taken whole or not at all. Otherwise {@link LossySchedule} is
 * needed.
 */
final class CheapestSchedule {
    private static final ThreadLocal<CheapestSchedule> BUFFERS = ThreadLocal.withInitial(CheapestSchedule::new);
    private static final double SMALLEST_SCALE = 1e-100;

    /** Equal prices on steps of unequal length differ by this much rounding. */
    private static final double TIE = 1e-15;

    // The sorted list, from first to end. A segment is 2t to discharge less at step t, and 2t + 1 to charge.
    private double[] unitPrice = new double[0];
    private int[] segment = new int[0];
    private int first;
    private int end;

    // By segment. A leak shrinks all slopes alike, so they are kept in units of `scale`.
    private double[] roomKw = new double[0];
    private double[] statePerKw = new double[0];
    private double scale;

    private CheapestSchedule() {}

    /** Writes the relaxation's cheapest schedule, and tells whether the store can really follow it. */
    static boolean ofRelaxation(StorageSet set, double[] price, double[] kw) {
        return BUFFERS.get().run(set, price, kw);
    }

    private boolean run(StorageSet set, double[] price, double[] kw) {
        reset(set.dimension());
        System.arraycopy(set.lowKw(), 0, kw, 0, kw.length);
        boolean eager = set.goal() > Double.NEGATIVE_INFINITY;
        boolean merged = false;
        double least = set.start();
        double most = set.start();
        for (int t = set.from(); t < set.to(); t++) {
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            StateLaw law = set.law(t);
            leak(law.keep());
            if (price[t] < 0 && law.bends(low, high)) {
                merged = true;
                add(2 * t + 1, high - low, law.chordSlope(low, high), price[t], eager);
            } else {
                add(2 * t, Vectors.min(high, 0) - low, law.drain(), price[t], false);
                add(2 * t + 1, high - Vectors.max(low, 0), law.gain(), price[t], eager);
            }
            least = set.advance(least, low, t);
            most = set.advance(most, high, t);
            if (least < set.floor()[t]) {
                buy(set.floor()[t] - least, Double.POSITIVE_INFINITY, kw);
                least = set.floor()[t];
            }
            if (most > set.ceiling()[t]) {
                withdraw(most - set.ceiling()[t]);
                most = set.ceiling()[t];
            }
        }
        for (; first < end && (unitPrice[first] < 0 || (unitPrice[first] == 0 && !charges(segment[first]))); first++) {
            kw[segment[first] / 2] += roomKw[segment[first]];
            least += roomKw[segment[first]] * statePerKw[segment[first]] * scale;
        }
        buy(set.goal() - least, 0, kw);
        return !merged || mergedSegmentsAreWhole(set, price, kw);
    }

    private static boolean mergedSegmentsAreWhole(StorageSet set, double[] price, double[] kw) {
        for (int t = set.from(); t < set.to(); t++) {
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            if (price[t] < 0 && set.law(t).bends(low, high) && Math.min(kw[t] - low, high - kw[t]) > 1e-14 * high) {
                return false;
            }
        }
        return true;
    }

    private static boolean charges(int segment) {
        return (segment & 1) == 1;
    }

    private void reset(int steps) {
        if (segment.length < 2 * steps) {
            unitPrice = new double[2 * steps];
            segment = new int[2 * steps];
            roomKw = new double[2 * steps];
            statePerKw = new double[2 * steps];
        }
        first = 0;
        end = 0;
        scale = 1;
    }

    private void leak(double keep) {
        scale *= keep;
        if (scale < SMALLEST_SCALE) {
            for (int i = first; i < end; i++) {
                unitPrice[i] /= scale;
                statePerKw[segment[i]] *= scale;
            }
            scale = 1;
        }
    }

    /** Among equal prices, discharging less comes before charging, and charging late before early unless eager. */
    private void add(int id, double kw, double slope, double price, boolean eager) {
        if (kw <= 0) {
            return;
        }
        roomKw[id] = kw;
        statePerKw[id] = slope / scale;
        double key = price / statePerKw[id];
        int i = end++;
        double dearer = key + TIE * Math.abs(key);
        double equal = eager ? Double.POSITIVE_INFINITY : key - TIE * Math.abs(key);
        while (i > first && (unitPrice[i - 1] > dearer || (unitPrice[i - 1] >= equal && charges(segment[i - 1])))) {
            unitPrice[i] = unitPrice[i - 1];
            segment[i] = segment[i - 1];
            i--;
        }
        unitPrice[i] = key;
        segment[i] = id;
    }

    private void buy(double state, double upToPrice, double[] kw) {
        for (double wanted = state / scale; wanted > 0 && first < end && unitPrice[first] <= upToPrice; first++) {
            int id = segment[first];
            if (roomKw[id] * statePerKw[id] > wanted) {
                double part = wanted / statePerKw[id];
                kw[id / 2] += part;
                roomKw[id] -= part;
                return;
            }
            kw[id / 2] += roomKw[id];
            wanted -= roomKw[id] * statePerKw[id];
        }
    }

    private void withdraw(double state) {
        for (double excess = state / scale; excess > 0 && first < end; end--) {
            int id = segment[end - 1];
            if (roomKw[id] * statePerKw[id] > excess) {
                roomKw[id] -= excess / statePerKw[id];
                return;
            }
            excess -= roomKw[id] * statePerKw[id];
        }
    }
}
