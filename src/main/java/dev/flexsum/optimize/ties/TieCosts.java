package dev.flexsum.optimize.ties;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;

/**
 * Ranks schedules that are equally good, by a cost per kWh that is least at the natural schedule. Discharging a store
 * costs the most, then curtailing PV or raising a load, then charging a store. Stores pay a little less for each step
 * that they wait, while a car earns a little more for each step that it charges sooner.
 *
 * <p>The order of these costs does not depend on where the horizon starts, so a later plan agrees with an earlier one.
 */
final class TieCosts {
    /** Above 1, a step's wait outweighs the proximal term, which would spread a schedule over time. */
    private static final double PER_STEP = 1.5;

    // In waits of a whole horizon. Each outweighs all that the lesser ones can gain from it.
    private static final double CURTAILING = 1.5;
    private static final double DISCHARGING = 3;

    private TieCosts() {}

    static double highest(int steps) {
        return PER_STEP * (DISCHARGING + 1) * steps;
    }

    /**
     * A convex part of a set on which the cost is linear. A store keeps the directions of a schedule, and a car takes no
     * more in all than it needs or has there.
     *
     * @param idleSign the direction of the steps at which the schedule is idle
     */
    static FlexSet linearPart(FlexSet set, double[] kw, int idleSign) {
        if (!(set instanceof StorageSet store)) {
            return set;
        }
        double[] low = store.lowKw().clone();
        double[] high = store.highKw().clone();
        double state = store.start();
        double idleKw = 1e-12 * store.size();
        for (int t = 0; t < kw.length; t++) {
            state = store.advance(state, kw[t], t);
            if (low[t] < 0 && high[t] > 0) {
                boolean charges = Math.abs(kw[t]) <= idleKw ? idleSign > 0 : kw[t] > 0;
                (charges ? low : high)[t] = 0;
            }
        }
        double[] ceiling = store.ceiling().clone();
        int last = kw.length - 1;
        if (store.isEager()) {
            ceiling[last] = Vectors.clamp(Math.max(store.goal(), state), store.floor()[last], ceiling[last]);
        }
        return store.withLimits(low, high, ceiling, shortfall -> {});
    }

    /** The centre of a proximal term that holds a share of these costs, for a set from {@link #linearPart}. */
    static double[] centre(FlexSet set, double share) {
        int steps = set.dimension();
        double pull = share * PER_STEP * set.size();
        if (set instanceof StorageSet store) {
            double[] centre = new double[steps];
            for (int t = 0; t < steps; t++) {
                double wait = steps - t;
                double cost = store.highKw()[t] <= 0 ? -DISCHARGING * steps - wait : store.isEager() ? -wait : wait;
                centre[t] =
                        -pull * cost * store.law(t).gain() / store.laterLaw().gain();
            }
            return centre;
        }
        double[] centre = set.natural();
        if (set instanceof BoxSet) {
            Box box = set.bounds();
            for (int t = 0; t < steps; t++) {
                centre[t] -= centre[t] == box.lower()[t] ? pull * CURTAILING * steps : 0;
            }
        }
        return centre;
    }
}
