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

    /** A longer list is searched by bisection. */
    private static final int SHORT_LIST = 128;

    /** A segment that a leak has shrunk to this share of the range of states changes none of them. */
    private static final double LEAKED_AWAY = 1e-17;

    /** A thread does not keep larger buffers, as no query's memory counts them. */
    private static final int MOST_SEGMENTS_KEPT = 4096;

    // The sorted list, from first to end. It starts in the middle, and each segment widens it by at most one place.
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
    private double perScale;

    // The states that no segment in the list, and all of them, would lead to.
    private double least;
    private double most;

    private MeritOrder() {}

    /** The thread's own, emptied. Each of the store's steps is then begun, given its segments, and ended, in order. */
    static MeritOrder of(StorageSet set) {
        MeritOrder order = BUFFERS.get();
        order.first = order.roomKw.length;
        order.end = order.first;
        order.segments = 0;
        order.scale = 1;
        order.perScale = 1;
        order.least = set.start();
        order.most = set.start();
        return order;
    }

    void beginStep(StateLaw law) {
        if (law.keep() != 1) {
            scale *= law.keep();
            if (scale < SMALLEST_SCALE) {
                rescale();
            }
            perScale = 1 / scale;
        }
    }

    private void rescale() {
        for (int i = first; i < end; i++) {
            unitPrice[i] /= scale;
            statePerKw[segment[i]] *= scale;
        }
        scale = 1;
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
        double key = price / slope * scale;
        int id = newSegment(t, kw, slope * perScale, charging);
        double dearer = key + TIE * Math.abs(key);
        double equal = charging && eager ? Double.POSITIVE_INFINITY : key - TIE * Math.abs(key);
        double[] keys = unitPrice;
        int[] ids = segment;
        int i = end;
        if (i - first > SHORT_LIST) {
            i = openPlaceInLongList(equal, dearer);
        } else {
            end = i + 1;
            // A sentinel, which comes later than nothing.
            keys[first - 1] = Double.NaN;
            for (; comesLater(i - 1, equal, dearer); i--) {
                keys[i] = keys[i - 1];
                ids[i] = ids[i - 1];
            }
        }
        keys[i] = key;
        ids[i] = id;
    }

    private boolean comesLater(int place, double equal, double dearer) {
        return unitPrice[place] > dearer || (unitPrice[place] >= equal && charges[segment[place]]);
    }

    /** Finds it by bisection, and moves the shorter part of the list. */
    private int openPlaceInLongList(double equal, double dearer) {
        int low = first;
        int high = end;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (comesLater(middle, equal, dearer)) {
                high = middle;
            } else {
                low = middle + 1;
            }
        }
        if (low - first < end - low) {
            shift(first--, low, -1);
            return low - 1;
        }
        shift(low, end++, 1);
        return low;
    }

    private void shift(int from, int to, int by) {
        System.arraycopy(unitPrice, from, unitPrice, from + by, to - from);
        System.arraycopy(segment, from, segment, from + by, to - from);
    }

    /** @param kw holds each step's lowest power at first, and gains what is bought */
    void endStep(StorageSet set, int t, double lowKw, double highKw, double[] kw) {
        StateLaw law = set.law(t);
        double drift = set.drift()[t];
        double floor = set.floor()[t];
        double ceiling = set.ceiling()[t];
        least = law.keep() * least + drift + law.change(lowKw);
        most = law.keep() * most + drift + law.change(highKw);
        if (least < floor) {
            buy(floor - least, kw);
            least = floor;
        }
        if (most > ceiling) {
            withdraw(most - ceiling);
            most = ceiling;
        }
        SoftBand band = set.softBand();
        if (band != null && !band.isOpen(t)) {
            settleLeakedSegments(kw);
            priceBand(band, t);
        }
    }

    /**
     * No limit empties the list of a store that has only a soft band, and each step goes through it. What has leaked away
     * collects at its ends, and is worth only its price.
     */
    private void settleLeakedSegments(double[] kw) {
        double nothing = LEAKED_AWAY * (most - least) * perScale;
        for (; end - first > SHORT_LIST && unitPrice[first] < 0 && stateOf(segment[first]) < nothing; first++) {
            kw[stepOf[segment[first]]] += roomKw[segment[first]];
        }
        while (end - first > SHORT_LIST && unitPrice[end - 1] > 0 && stateOf(segment[end - 1]) < nothing) {
            end--;
        }
    }

    private double stateOf(int id) {
        return roomKw[id] * statePerKw[id];
    }

    private void priceBand(SoftBand band, int t) {
        int under = splitAt(band.floor()[t] - least);
        reprice(first, under, -band.price()[t]);
        int over = splitAt(band.ceiling()[t] - least);
        reprice(over, end, band.price()[t]);
    }

    /** Buys the segments that pay. */
    void finish(StorageSet set, double[] kw) {
        double worth = set.endValue() * scale;
        for (;
                first < end
                        && unitPrice[first] <= worth * (1 + TIE)
                        && (unitPrice[first] < worth * (1 - TIE) || !charges[segment[first]]);
                first++) {
            kw[stepOf[segment[first]]] += roomKw[segment[first]];
            least += stateOf(segment[first]) * scale;
        }
        if (set.goal() > least) {
            while (end > first && unitPrice[end - 1] > worth * (1 + TIE)) {
                end--;
            }
            buy(set.goal() - least, kw);
        }
        if (roomKw.length > MOST_SEGMENTS_KEPT) {
            BUFFERS.remove();
        }
    }

    private int newSegment(int t, double kw, double perKw, boolean charging) {
        if (segments == roomKw.length) {
            grow();
        }
        roomKw[segments] = kw;
        statePerKw[segments] = perKw;
        stepOf[segments] = t;
        charges[segments] = charging;
        return segments++;
    }

    private void grow() {
        int capacity = 2 * segments + 256;
        unitPrice = Arrays.copyOf(unitPrice, 2 * capacity);
        segment = Arrays.copyOf(segment, 2 * capacity);
        shift(first, end, capacity - segments);
        first += capacity - segments;
        end += capacity - segments;
        roomKw = Arrays.copyOf(roomKw, capacity);
        statePerKw = Arrays.copyOf(statePerKw, capacity);
        stepOf = Arrays.copyOf(stepOf, capacity);
        charges = Arrays.copyOf(charges, capacity);
    }

    /** The place in the list before which the segments add up to so much state. A segment is split to make one. */
    private int splitAt(double state) {
        double wanted = state * perScale;
        int count = 0;
        for (; first + count < end && wanted > 0; count++) {
            int id = segment[first + count];
            wanted -= stateOf(id);
            if (wanted < 0) {
                int rest = newSegment(stepOf[id], -wanted / statePerKw[id], statePerKw[id], charges[id]);
                roomKw[id] -= roomKw[rest];
                shift(first + count, end++, 1);
                segment[first + count + 1] = rest;
            }
        }
        return first + count;
    }

    private void reprice(int from, int to, double perState) {
        for (int i = from; i < to; i++) {
            unitPrice[i] += perState * scale;
        }
    }

    private void buy(double state, double[] kw) {
        double wanted = state * perScale;
        int i = first;
        while (i != end && wanted > 0) {
            int id = segment[i];
            double rest = wanted - stateOf(id);
            if (rest < 0) {
                double part = wanted / statePerKw[id];
                kw[stepOf[id]] += part;
                roomKw[id] -= part;
                break;
            }
            kw[stepOf[id]] += roomKw[id];
            wanted = rest;
            i++;
        }
        first = i;
    }

    private void withdraw(double state) {
        double excess = state * perScale;
        int i = end;
        while (i != first && excess > 0) {
            int id = segment[i - 1];
            double rest = excess - stateOf(id);
            if (rest < 0) {
                roomKw[id] -= excess / statePerKw[id];
                break;
            }
            excess = rest;
            i--;
        }
        end = i;
    }
}
