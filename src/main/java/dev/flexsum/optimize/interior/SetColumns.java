package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.LinearCost;
import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PricedPolygon;
import dev.flexsum.geometry.storage.SoftBand;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a set's relaxation and its cost as columns of a linear programme. A lossy store may charge and discharge at once
 * there.
 *
 * <p>An interior point ends in the middle of a tie, so each move away from the natural schedule gets a tiny cost. Giving
 * from a store costs the most, then curtailing PV or raising a load, then charging; a car prefers to charge early, and any
 * other store late.
 *
 * @param power counts the latest column toward the set's power on an axis
 * @param tieCost the order of those tiny costs, per kW
 */
public record SetColumns(BlockBuilder block, IntConsumer power, double tieCost) {
    // In tie costs, for each kW.
    public static final double CURTAILING = 1.5;
    private static final double CHARGING = 0.1;
    private static final double DISCHARGING = 3;

    /** More than any charging costs, so a car heads for its goal where that is free. */
    private static final double SHORT_OF_GOAL = 1.3;

    /** A store whose power can vary by less than this share of its size has no choice in that step. */
    public static final double FORCED = 1e-11;

    void write(FlexSet set) {
        if (set instanceof StorageSet store) {
            write(store);
        } else if (set instanceof BoxSet box) {
            for (int t = 0; t < box.dimension(); t++) {
                LinearCost cost = box.linearCost();
                start(t, box.bounds(), cost == null ? 0 : cost.perKw()[t]);
                block.kink(box.naturalAt(t), 2 * CURTAILING * tieCost);
            }
        } else if (set instanceof PricedPolygon priced) {
            write(priced.polygon(), priced);
        } else if (set instanceof Polygon polygon) {
            write(polygon, null);
        } else if (set instanceof BoxHull hull) {
            write(hull);
        } else {
            write((Polytope) set);
        }
    }

    /** Starts the power on one axis. The kink at the natural point must follow. */
    private void start(int axis, Box bounds, double perKw) {
        block.column(bounds.lower()[axis], bounds.upper()[axis], perKw - CURTAILING * tieCost);
        power.accept(axis);
    }

    /** One row per step: the state is what is left of the last one, plus the drift, plus what the power adds. */
    private void write(StorageSet store) {
        Box states = store.states();
        Box kw = rangeKw(store);
        int row = store.from() == store.to()
                ? -1
                : block.row(store.from(), store.advance(store.start(), 0, store.from()));
        for (int t = store.from(); t < store.to(); t++) {
            writePower(store, t, row, kw.lower()[t], kw.upper()[t]);
            int next = t + 1 < store.to() ? block.row(t + 1, store.drift()[t + 1]) : -1;
            writeState(store, t, states, row, next);
            row = next;
        }
    }

    /** A store's power limits, closed to a point in each step in which its state leaves it no choice. */
    public static Box rangeKw(StorageSet store) {
        Box kw = store.bounds();
        double forcedKw = FORCED * store.size();
        for (int t = 0; t < kw.dimension(); t++) {
            boolean forced = kw.width(t) <= forcedKw;
            kw.upper()[t] = forced ? kw.lower()[t] : store.highKw()[t];
            kw.lower()[t] = forced ? kw.lower()[t] : store.lowKw()[t];
        }
        return kw;
    }

    private void writePower(StorageSet store, int t, int row, double lowKw, double highKw) {
        // A tie is between ways to the same state, so a kW that does more for the state counts more.
        double tie = tieCost * store.law(t).gain() / store.laterLaw().gain();
        if (lowKw < 0) {
            double wear = store.wear(t);
            block.column(lowKw, Math.min(0, highKw), -wear + tieOfDischarging(store, t) * tie);
            block.entry(row, -store.law(t).drain());
            power.accept(t);
        }
        if (highKw > 0) {
            block.column(Math.max(0, lowKw), highKw, tieOfCharging(store, t) * tie);
            block.entry(row, -store.law(t).gain());
            power.accept(t);
        }
    }

    /** In tie costs for each kW drawn, so it is negative. */
    public static double tieOfDischarging(StorageSet store, int t) {
        return -(DISCHARGING + (1 - (double) t / store.dimension()) / 2);
    }

    public static double tieOfCharging(StorageSet store, int t) {
        double wait = 1 - (double) t / store.dimension();
        return CHARGING + (store.isEager() ? 1 - wait : wait);
    }

    private void writeState(StorageSet store, int t, Box states, int row, int next) {
        SoftBand band = store.softBand();
        block.column(states.lower()[t], states.upper()[t], next < 0 ? -store.endValue() : 0);
        block.entry(row, 1);
        if (next >= 0) {
            block.entry(next, -store.laterLaw().keep());
        }
        double eagerness = next < 0 && store.isEager()
                ? SHORT_OF_GOAL * tieCost / store.laterLaw().gain()
                : 0;
        block.addCost(-eagerness);
        if (band == null) {
            block.kink(store.goal(), eagerness);
        } else {
            block.addCost(-band.price()[t]);
            block.kink(band.floor()[t], band.price()[t]);
            block.kink(Vectors.clamp(store.goal(), band.floor()[t], band.ceiling()[t]), eagerness);
            block.kink(band.ceiling()[t], band.price()[t]);
        }
    }

    /** A convex combination of the vertices, unless the set has no reactive power. */
    private void write(Polygon polygon, @Nullable PricedPolygon priced) {
        Box bounds = polygon.bounds();
        double[] natural = polygon.natural();
        int[] rows = bounds.width(1) == 0 ? new int[0] : new int[] {block.row(0, 0), block.row(0, 0), block.row(0, 1)};
        for (int v = 0; rows.length > 0 && v < polygon.vertexCount(); v++) {
            block.column(0, 1, 0);
            block.entry(rows[0], -polygon.kw(v));
            block.entry(rows[1], -polygon.kvar(v));
            block.entry(rows[2], 1);
        }
        for (int axis = 0; axis < 2; axis++) {
            NavigableMap<Double, Double> kinks = axis == 0 && priced != null ? kinksOf(priced) : new TreeMap<>();
            kinks.merge(natural[axis], 2 * CURTAILING * tieCost, Double::sum);
            start(axis, bounds, 0);
            if (rows.length > 0) {
                block.entry(rows[axis], 1);
            }
            kinks.forEach(block::kink);
        }
    }

    /** By real power, the rise in the cost's slope there. The first is the slope itself. */
    private static NavigableMap<Double, Double> kinksOf(PricedPolygon priced) {
        NavigableMap<Double, Double> kinks = new TreeMap<>();
        double[] kw = priced.breakpoints();
        double before = 0;
        for (int k = 1; k < kw.length; k++) {
            double slope = priced.slope(kw[k - 1], kw[k]);
            kinks.put(kw[k - 1], slope - before);
            before = slope;
        }
        return kinks;
    }

    /** A mixture of the boxes' lower corners, and on each axis a rise that the same mixture of their widths bounds. */
    private void write(BoxHull hull) {
        Box bounds = hull.bounds();
        int[] sums =
                IntStream.range(0, hull.dimension()).map(t -> block.row(t, 0)).toArray();
        int[] widths =
                IntStream.range(0, hull.dimension()).map(t -> block.row(t, 0)).toArray();
        int whole = block.row(hull.dimension(), 1);
        for (Box box : hull.boxes()) {
            block.column(0, 1, 0);
            block.entry(whole, 1);
            for (int t = 0; t < sums.length; t++) {
                block.entry(sums[t], -box.lower()[t]);
                block.entry(widths[t], -box.width(t));
            }
        }
        for (int t = 0; t < sums.length; t++) {
            block.column(0, bounds.width(t), 0);
            block.entry(sums[t], -1);
            block.entry(widths[t], 1);
            block.column(0, bounds.width(t), 0);
            block.entry(widths[t], 1);
            start(t, bounds, 0);
            block.entry(sums[t], 1);
            block.kink(hull.preferred()[t], 2 * CURTAILING * tieCost);
        }
    }

    /** Each inequality gets a row and a slack, and is factored with the last step that it holds. */
    public static int[] writeSlacks(BlockBuilder block, Polytope polytope) {
        Box bounds = polytope.bounds();
        double[][] a = polytope.a();
        int[] rows = new int[a.length];
        for (int i = 0; i < a.length; i++) {
            int last = 0;
            double least = 0;
            for (int t = 0; t < a[i].length; t++) {
                last = a[i][t] == 0 ? last : t;
                least += a[i][t] * (a[i][t] > 0 ? bounds.lower() : bounds.upper())[t];
            }
            rows[i] = block.row(last, polytope.b()[i]);
            block.column(0, Math.max(0, polytope.b()[i] - least), 0);
            block.entry(rows[i], 1);
        }
        return rows;
    }

    private void write(Polytope polytope) {
        Box bounds = polytope.bounds();
        double[][] a = polytope.a();
        int[] rows = writeSlacks(block, polytope);
        double[] natural = polytope.natural();
        for (int t = 0; t < natural.length; t++) {
            start(t, bounds, 0);
            for (int i = 0; i < a.length; i++) {
                block.entry(rows[i], a[i][t]);
            }
            block.kink(natural[t], 2 * CURTAILING * tieCost);
        }
    }
}
