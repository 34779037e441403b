package dev.flexsum.aggregate.vertex;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;

/**
 * A convex restriction of a lossy store's set, so that convex combinations of its schedules are deliverable too.
 *
 * <p>A combination of schedules loses less than they do, so it keeps the floor but can overfill. The ceiling is
 * therefore held by a second, <em>optimistic</em> state that follows the tangent to the state law at a
 * reference schedule, and is never under the true one. The gap between the two grows with every kW run against the reference's
 * direction, so a store that must end at one exact state cannot go against it at all.
 */
public final class ConvexRestriction implements ProfileSource {
    private static final double ROUNDING = 1e-12;

    private final StorageSet store;
    private final double[] reference;
    private final StorageSet oneWay;

    public ConvexRestriction(StorageSet store, double[] reference) {
        this.store = store;
        this.reference = reference;
        this.oneWay = noFurtherAgainstThan(new double[reference.length]);
    }

    /**
     * A reference with the natural schedule's directions. Where that is idle either tangent holds it, so a store that can go both
     * ways is taken to discharge in the dear steps.
     */
    static double[] modesOf(FlexSet set, boolean[] dear) {
        double[] modes = set.natural();
        Box range = set.powerRange();
        double idleKw = ROUNDING * set.size();
        for (int t = 0; t < modes.length; t++) {
            if (Math.abs(modes[t]) <= idleKw) {
                modes[t] = range.lower()[t] < 0 && (dear[t] || range.upper()[t] <= 0) ? -1 : 1;
            }
        }
        return modes;
    }

    /** Whether every schedule ends against the ceiling with no room to spare, as a car with a fixed need does. */
    static boolean losesDischarge(StorageSet store) {
        int last = store.to() - 1;
        return store.laterLaw().keep() == 1 && store.ceiling()[last] - store.floor()[last] <= ROUNDING * store.size();
    }

    /**
     * A good schedule of this part. The optimistic state's lead is not known before the schedule is. So the store first picks freely, and
     * if that overfills, once more: under a ceiling lowered by the first pick's lead, and going no further against the reference.
     */
    @Override
    public double[] pick(DispatchRule rule) {
        if (losesDischarge(store)) {
            return rule.pick(oneWay);
        }
        double[] free = rule.pick(store);
        if (keepsCeiling(free)) {
            return free;
        }
        double[] best = rule.pick(oneWay);
        double[] kw = rule.pick(noFurtherAgainstThan(free));
        double[] safe = Vectors.plus(best, shareToward(best, kw), Vectors.plus(kw, -1, best));
        // The lowered ceiling may have put the floor out of reach.
        boolean deliverable = store.violation(safe) <= ROUNDING * (1 + store.size());
        return deliverable && rule.costOf(store, safe) < rule.costOf(store, best) ? safe : best;
    }

    private boolean keepsCeiling(double[] kw) {
        double state = store.start();
        for (int t = 0; t < kw.length; t++) {
            state = store.advance(state, 0, t) + tangent(t) * kw[t];
            if (overfills(state, t)) {
                return false;
            }
        }
        return true;
    }

    private boolean overfills(double state, int t) {
        return state > store.ceiling()[t] + ROUNDING * (1 + Math.abs(state));
    }

    private StorageSet noFurtherAgainstThan(double[] kw) {
        double[] low = store.lowKw().clone();
        double[] high = store.highKw().clone();
        double[] ceiling = new double[kw.length];
        double lead = 0;
        for (int t = 0; t < kw.length; t++) {
            if (reference[t] < 0) {
                high[t] = Vectors.clamp(Math.max(0, kw[t]), low[t], high[t]);
            } else {
                low[t] = Vectors.clamp(Math.min(0, kw[t]), low[t], high[t]);
            }
            lead = store.law(t).keep() * lead
                    + tangent(t) * kw[t]
                    - store.law(t).change(kw[t]);
            ceiling[t] = Math.max(store.floor()[t], store.ceiling()[t] - lead);
        }
        return store.withLimits(low, high, ceiling, shortfall -> {});
    }

    private double tangent(int t) {
        return reference[t] < 0 ? store.law(t).drain() : store.law(t).gain();
    }

    /** How much of the way from {@code inside} to a deliverable schedule the optimistic state keeps the ceiling. */
    public double shareToward(double[] inside, double[] kw) {
        double share = 1;
        double from = store.start();
        double to = store.start();
        for (int t = 0; t < kw.length; t++) {
            from = store.advance(from, 0, t) + tangent(t) * inside[t];
            to = store.advance(to, 0, t) + tangent(t) * kw[t];
            if (overfills(to, t) && to > from) {
                share = Math.min(share, Math.max(0, store.ceiling()[t] - from) / (to - from));
            }
        }
        return share;
    }
}
