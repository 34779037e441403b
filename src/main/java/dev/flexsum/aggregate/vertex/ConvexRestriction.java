package dev.flexsum.aggregate.vertex;

import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/**
 * A convex restriction of a lossy store's set, so that convex combinations of its schedules are deliverable too.
 *
 * <p>A combination of schedules loses less than they do, so it keeps the floor but can overfill. The ceiling is
 * therefore held by a second, <em>optimistic</em> state that follows the tangent to the state law at a reference schedule, mostly the natural one, and is never under the true one. The gap between the two grows with every kW run against the reference direction, so a store that must end at one exact state cannot discharge at all.
 */
public final class ConvexRestriction implements ProfileSource {
    private static final int ATTEMPTS = 4;
    private static final double ROUNDING = 1e-12;

    private final StorageSet store;
    private final double[] reference;
    private final StorageSet oneWay;

    public ConvexRestriction(StorageSet store, double[] reference) {
        this.store = store;
        this.reference = reference;
        this.oneWay = store.inModesOf(reference, t -> true, t -> reference[t] >= 0);
    }

    /** Whether every schedule ends against the ceiling with no room to spare, as a car with a fixed need does. */
    static boolean losesDischarge(StorageSet store) {
        int last = store.to() - 1;
        return store.laterLaw().keep() == 1 && store.ceiling()[last] - store.floor()[last] <= ROUNDING * store.size();
    }

    /**
     * A good schedule of this part. The optimistic state's lead is not known before the schedule is, so each attempt lowers
     * the ceiling by the lead of the one before; a schedule that never turns against the reference has none.
     */
    @Override
    public double[] pick(DispatchRule rule) {
        double[] best = rule.pick(oneWay);
        double[] lead = null;
        for (int attempt = 0; attempt < ATTEMPTS && !losesDischarge(store); attempt++) {
            double[] kw = rule.pick(lead == null ? store : lowered(lead));
            double[] next = leadOf(kw);
            double[] safe = Vectors.plus(best, shareToward(best, kw), Vectors.plus(kw, -1, best));
            if (rule.costOf(store, safe) < rule.costOf(store, best)) {
                best = safe;
            }
            if (Vectors.largestMagnitude(Vectors.plus(safe, -1, kw)) <= ROUNDING * store.size()) {
                break;
            }
            lead = next;
        }
        return best;
    }

    private StorageSet lowered(double[] lead) {
        double[] ceiling = new double[lead.length];
        Arrays.setAll(ceiling, t -> Math.max(store.floor()[t], store.ceiling()[t] - lead[t]));
        return store.withLimits(store.lowKw().clone(), store.highKw().clone(), ceiling, shortfall -> {});
    }

    private double tangent(int t) {
        return reference[t] < 0 ? store.law(t).drain() : store.law(t).gain();
    }

    private double[] leadOf(double[] kw) {
        double[] lead = new double[kw.length];
        double sum = 0;
        for (int t = 0; t < kw.length; t++) {
            sum = store.law(t).keep() * sum + tangent(t) * kw[t] - store.law(t).change(kw[t]);
            lead[t] = sum;
        }
        return lead;
    }

    /** How much of the way from {@code inside} to a deliverable schedule the optimistic state keeps the ceiling. */
    public double shareToward(double[] inside, double[] kw) {
        double share = 1;
        double from = store.start();
        double to = store.start();
        for (int t = 0; t < kw.length; t++) {
            from = store.advance(from, 0, t) + tangent(t) * inside[t];
            to = store.advance(to, 0, t) + tangent(t) * kw[t];
            if (to > store.ceiling()[t] + ROUNDING * (1 + Math.abs(to)) && to > from) {
                share = Math.min(share, Math.max(0, store.ceiling()[t] - from) / (to - from));
            }
        }
        return share;
    }
}
