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
 * <p>An owner's wear lowers the price of discharging less, and an end value raises the price up to which segments pay. A
 * soft band makes the segments under its floor cheaper and those over its ceiling dearer, which keeps their order.
 *
 * <p>With losses and a negative price, a step's two segments would come in the wrong order. The relaxation merges them
 * into one, which is true to the physics only when it is taken whole or not at all. Otherwise {@link DynamicProgram} is
 * needed.
 */
final class CheapestSchedule {
    private static final ThreadLocal<CheapestSchedule> BUFFERS = ThreadLocal.withInitial(CheapestSchedule::new);
    private static final double SMALLEST_SCALE = 1e-100;

    /** Equal prices on steps of unequal length differ by this much rounding. */
    private static final double TIE = 1e-15;

    // The sorted list, from first to end. A segment is 2t to discharge less at step t, and 2t + 1 to charge. Those that
    // a
    // soft band splits off come after them, and keep their parity.
    private double[] unitPrice = new double[0];
    private int[] segment = new int[0];
    private int first;
    private int end;

    // By segment. A leak shrinks all slopes alike, so they are kept in units of `scale`.
    private double[] roomKw = new double[0];
    private double[] statePerKw = new double[0];
    private int[] stepOf = new int[0];
    private int splits;
    private double scale;

    private CheapestSchedule() {}

    /** Writes the relaxation's cheapest schedule, and tells whether the store can really follow it. */
    static boolean ofRelaxation(StorageSet set, double[] price, double[] kw) {
        return BUFFERS.get().run(set, price, kw);
    }

    private boolean run(StorageSet set, double[] price, double[] kw) {
        reset(set.dimension());
        System.arraycopy(set.lowKw(), 0, kw, 0, kw.length);
        boolean eager = set.isEager();
        StorageCost cost = set.ownerCost();
        SoftBand band = cost == null ? null : cost.band();
        boolean merged = false;
        double least = set.start();
        double most = set.start();
        for (int t = set.from(); t < set.to(); t++) {
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            StateLaw law = set.law(t);
            leak(law.keep());
            double wear = cost == null ? 0 : cost.wear()[t];
            if (wastePays(set, price, t)) {
                merged = true;
                add(2 * t + 1, high - low, law.chordSlope(low, high), price[t] + wear * low / (high - low), eager);
            } else {
                add(2 * t, Vectors.min(high, 0) - low, law.drain(), price[t] - wear, false);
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
            if (band != null && !band.isOpen(t)) {
                reprice(first, splitAt(band.floor()[t] - least), -band.price()[t]);
                int over = splitAt(band.ceiling()[t] - least);
                reprice(over, end, band.price()[t]);
            }
        }
        double worth = cost == null ? 0 : cost.endValue() * scale;
        for (;
                first < end
                        && unitPrice[first] <= worth * (1 + TIE)
                        && (unitPrice[first] < worth * (1 - TIE) || !charges(segment[first]));
                first++) {
            kw[stepOf[segment[first]]] += roomKw[segment[first]];
            least += roomKw[segment[first]] * statePerKw[segment[first]] * scale;
        }
        buy(set.goal() - least, worth * (1 + TIE), kw);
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
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            if (wastePays(set, price, t) && Math.min(kw[t] - low, high - kw[t]) > 1e-14 * high) {
                return false;
            }
        }
        return true;
    }

    private static boolean charges(int segment) {
        return (segment & 1) == 1;
    }

    private void reset(int steps) {
        if (segment.length < 4 * steps) {
            unitPrice = new double[4 * steps];
            segment = new int[4 * steps];
            roomKw = new double[6 * steps];
            statePerKw = new double[6 * steps];
            stepOf = new int[6 * steps];
        }
        splits = 2 * steps;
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
        stepOf[id] = id / 2;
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

    /** The place in the list before which the segments add up to so much state. A segment is split to make one. */
    private int splitAt(double state) {
        double wanted = state / scale;
        int i = first;
        for (; i < end && wanted > 0; i++) {
            int id = segment[i];
            wanted -= roomKw[id] * statePerKw[id];
            if (wanted < 0) {
                int rest = splits + (id & 1);
                splits += 2;
                roomKw[rest] = -wanted / statePerKw[id];
                roomKw[id] -= roomKw[rest];
                statePerKw[rest] = statePerKw[id];
                stepOf[rest] = stepOf[id];
                System.arraycopy(unitPrice, i, unitPrice, i + 1, end - i);
                System.arraycopy(segment, i, segment, i + 1, end++ - i);
                segment[i + 1] = rest;
            }
        }
        return i;
    }

    private void reprice(int from, int to, double perState) {
        for (int i = from; i < to; i++) {
            unitPrice[i] += perState * scale;
        }
    }

    private void buy(double state, double upToPrice, double[] kw) {
        for (double wanted = state / scale; wanted > 0 && first < end && unitPrice[first] <= upToPrice; first++) {
            int id = segment[first];
            if (roomKw[id] * statePerKw[id] > wanted) {
                double part = wanted / statePerKw[id];
                kw[stepOf[id]] += part;
                roomKw[id] -= part;
                return;
            }
            kw[stepOf[id]] += roomKw[id];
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
