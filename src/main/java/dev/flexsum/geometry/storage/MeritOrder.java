package dev.flexsum.geometry.storage;

import java.util.Arrays;

/**
 * The cheapest schedule of a store whose steps have convex, piecewise-linear costs, in one pass: a merit-order dispatch,
 * which is dynamic programming on a convex cost of the state that is kept as its sorted slopes.
 *
 * <p>Every step starts at its lowest power and offers the rest of its range in <em>segments</em>. Unused segments wait in
 * a list sorted by their price per unit of state. Where the state would end under its floor, the cheapest are bought;
 * where all of them together would pass the ceiling, the dearest are withdrawn. At the end, those that pay are bought. Ties
 * among equal prices are broken toward the natural schedule.
 *
 * <p>An end value raises the price up to which segments pay. A soft band makes the segments under its floor cheaper and
 * those over its ceiling dearer, which keeps their order.
 */
final class MeritOrder {
    private static final ThreadLocal<MeritOrder> BUFFERS = ThreadLocal.withInitial(MeritOrder::new);
    private static final double SMALLEST_SCALE = 1e-100;

    /** Equal prices on steps of unequal length differ by this much rounding. */
    private static final double TIE = 1e-15;

    // The sorted list, from first to end.
    private double[] unitPrice = new double[0];
    private int[] segment = new int[0];
    private int first;
    private int end;

    // By segment. A leak shrinks all slopes alike, so they are kept in units of `scale`.
    private double[] roomKw = new double[0];
    private double[] statePerKw = new double[0];
    private int[] stepOf = new int[0];
    private boolean[] charges = new boolean[0];
    private int segments;
    private double scale;

    // The states that no segment in the list, and all of them, would lead to.
    private double least;
    private double most;

    private MeritOrder() {}

    /** The thread's own, emptied. Each of the store's steps is then begun, given its segments, and ended, in order. */
    static MeritOrder of(StorageSet set) {
        MeritOrder order = BUFFERS.get();
        order.first = 0;
        order.end = 0;
        order.segments = 0;
        order.scale = 1;
        order.least = set.start();
        order.most = set.start();
        return order;
    }

    void beginStep(StateLaw law) {
        scale *= law.keep();
        if (scale < SMALLEST_SCALE) {
            for (int i = first; i < end; i++) {
                unitPrice[i] /= scale;
                statePerKw[segment[i]] *= scale;
            }
            scale = 1;
        }
    }

    /**
     * Offers some kW of a step. Among equal prices, discharging less comes before charging, and charging late before early
     * unless eager.
     *
     * @param slope what each of them adds to the state
     */
    void add(int t, double kw, double slope, double price, boolean charging, boolean eager) {
        if (kw <= 0) {
            return;
        }
        int id = newSegment(t, kw, slope / scale, charging);
        double key = price / statePerKw[id];
        int i = end++;
        double dearer = key + TIE * Math.abs(key);
        double equal = charging && eager ? Double.POSITIVE_INFINITY : key - TIE * Math.abs(key);
        while (i > first && (unitPrice[i - 1] > dearer || (unitPrice[i - 1] >= equal && charges[segment[i - 1]]))) {
            unitPrice[i] = unitPrice[i - 1];
            segment[i] = segment[i - 1];
            i--;
        }
        unitPrice[i] = key;
        segment[i] = id;
    }

    /** @param kw holds each step's lowest power at first, and gains what is bought */
    void endStep(StorageSet set, int t, double lowKw, double highKw, double[] kw) {
        least = set.advance(least, lowKw, t);
        most = set.advance(most, highKw, t);
        if (least < set.floor()[t]) {
            buy(set.floor()[t] - least, Double.POSITIVE_INFINITY, kw);
            least = set.floor()[t];
        }
        if (most > set.ceiling()[t]) {
            withdraw(most - set.ceiling()[t]);
            most = set.ceiling()[t];
        }
        SoftBand band = set.ownerCost() == null ? null : set.ownerCost().band();
        if (band != null && !band.isOpen(t)) {
            reprice(first, splitAt(band.floor()[t] - least), -band.price()[t]);
            int over = splitAt(band.ceiling()[t] - least);
            reprice(over, end, band.price()[t]);
        }
    }

    /** Buys the segments that pay. */
    void finish(StorageSet set, double[] kw) {
        double worth = set.ownerCost() == null ? 0 : set.ownerCost().endValue() * scale;
        for (;
                first < end
                        && unitPrice[first] <= worth * (1 + TIE)
                        && (unitPrice[first] < worth * (1 - TIE) || !charges[segment[first]]);
                first++) {
            kw[stepOf[segment[first]]] += roomKw[segment[first]];
            least += roomKw[segment[first]] * statePerKw[segment[first]] * scale;
        }
        buy(set.goal() - least, worth * (1 + TIE), kw);
    }

    private int newSegment(int t, double kw, double perKw, boolean charging) {
        if (segments == segment.length) {
            int capacity = 2 * segments + 256;
            unitPrice = Arrays.copyOf(unitPrice, capacity);
            segment = Arrays.copyOf(segment, capacity);
            roomKw = Arrays.copyOf(roomKw, capacity);
            statePerKw = Arrays.copyOf(statePerKw, capacity);
            stepOf = Arrays.copyOf(stepOf, capacity);
            charges = Arrays.copyOf(charges, capacity);
        }
        roomKw[segments] = kw;
        statePerKw[segments] = perKw;
        stepOf[segments] = t;
        charges[segments] = charging;
        return segments++;
    }

    /** The place in the list before which the segments add up to so much state. A segment is split to make one. */
    private int splitAt(double state) {
        double wanted = state / scale;
        int i = first;
        for (; i < end && wanted > 0; i++) {
            int id = segment[i];
            wanted -= roomKw[id] * statePerKw[id];
            if (wanted < 0) {
                int rest = newSegment(stepOf[id], -wanted / statePerKw[id], statePerKw[id], charges[id]);
                roomKw[id] -= roomKw[rest];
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
