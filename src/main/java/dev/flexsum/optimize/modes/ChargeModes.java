package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * Proposes the mode of each lossy store at each step, charging or discharging, as deliverable points whose signs say
 * so.
 */
public final class ChargeModes {
    private static final double ROUNDING = 1e-9;
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    /** What to make of a relaxed schedule that its store cannot follow. */
    enum Start {
        /** Follow it as far as the physics allows. */
        AS_IT_IS,
        /** Take the store's true cheapest schedule at the relaxation's prices. */
        CHEAPEST,
        /** Where waste pays, switch between the power limits around the same mean, out of step with other stores. */
        ALTERNATING
    }

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Deadline deadline;
    private final int[] lossy;

    ChargeModes(List<? extends FlexSet> sets, CouplingGroups groups, Deadline deadline) {
        this.sets = sets;
        this.groups = groups;
        this.deadline = deadline;
        this.lossy = IntStream.range(0, sets.size())
                .filter(i -> sets.get(i) instanceof StorageSet store && store.lossy())
                .toArray();
    }

    /** Past the time limit, a lossy store makes do with its relaxation's answer, mended. */
    public static double cheapest(FlexSet set, double[] price, boolean pastDeadline, double[] into) {
        if (!pastDeadline) {
            return set.cheapest(price, into);
        }
        double bound = set.leastCost(price, into);
        set.makeDeliverable(into);
        return bound;
    }

    int lossyCount() {
        return lossy.length;
    }

    double[][] near(RelaxedSolution relaxed, Start start) {
        double[][] points = new double[sets.size()][];
        groups.sum(relaxed.prices(), (i, price, scratch) -> {
            points[i] = relaxed.points()[i].clone();
            if (start != Start.AS_IT_IS
                    && sets.get(i) instanceof StorageSet store
                    && store.lossy()
                    && store.violation(points[i]) > ROUNDING * store.size()) {
                if (start == Start.CHEAPEST) {
                    ChargeModes.cheapest(store, price, deadline.passed(), points[i]);
                } else {
                    alternate(store, i, price, points[i]);
                }
            }
            sets.get(i).makeDeliverable(points[i]);
            return points[i];
        });
        return points;
    }

    private static void alternate(StorageSet store, int index, double[] price, double[] kw) {
        double owed = (index * GOLDEN_RATIO % 1 - 0.5) * store.size();
        for (int t = store.from(); t < store.to(); t++) {
            if (price[t] < 0) {
                double due = kw[t] + owed;
                kw[t] = 2 * due > store.lowKw()[t] + store.highKw()[t] ? store.highKw()[t] : store.lowKw()[t];
                owed = due - kw[t];
            }
        }
    }

    /** A copy in which a store or two turn around for a step or a few in a row. */
    double[][] changed(double[][] points, SplittableRandom random) {
        double[][] changed = copy(points);
        for (int stores = 1 + random.nextInt(2); stores > 0; stores--) {
            int i = lossy[random.nextInt(lossy.length)];
            StorageSet store = (StorageSet) sets.get(i);
            int from = random.nextInt(store.from(), store.to());
            int to = Math.min(store.to(), from + 1 + random.nextInt(4));
            for (int t = from; t < to; t++) {
                boolean charged = changed[i][t] > 0 || (changed[i][t] == 0 && random.nextBoolean());
                changed[i][t] = (charged ? store.lowKw()[t] : store.highKw()[t]) / 2;
            }
            store.makeDeliverable(changed[i]);
        }
        return changed;
    }

    /** Each lossy store held to the directions of its schedule. Its idle steps take turns, from round to round. */
    List<FlexSet> heldTo(double[][] points, int round, double rounding) {
        List<FlexSet> held = new ArrayList<>(sets);
        Parallel.forEach(lossy.length, k -> {
            StorageSet store = (StorageSet) sets.get(lossy[k]);
            double idleKw = rounding * store.size();
            double[] direction = points[lossy[k]].clone();
            for (int t = 0; t < direction.length; t++) {
                if (Math.abs(direction[t]) <= idleKw) {
                    direction[t] = (t + k + round) % 2 == 0 ? 1 : -1;
                }
            }
            held.set(lossy[k], store.oneWay(direction));
        });
        return held;
    }

    static double[][] copy(double[][] points) {
        return Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    }
}
