package dev.flexsum.market.reserve;

import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import java.util.BitSet;

/**
 * What makes the reserve of a store with losses convex. Its state is a concave function of its power, so its floor is a convex
 * limit and its ceiling is not. A call down is therefore taken to add to the state along a line that lies above the true curve.
 * Every such choice is safe, and it is exact where the call ends on that line. The sets of steps are shared, never changed.
 *
 * @param calledBelowZero the steps at which that line is the one for a call that ends while the store still discharges
 * @param charging the steps at which the plan does not discharge
 * @param discharging those at which it does not charge. At a step that is in neither it may do both at once, which is a relaxation
 */
record LossModes(BitSet calledBelowZero, BitSet charging, BitSet discharging) {
    static final LossModes NONE = new LossModes(new BitSet(), new BitSet(), new BitSet());

    /** The plan is free, and a call down ends at 0 or above, unless that would rule out a known plan. */
    static LossModes admitting(StorageSet store, double[] kw, ReserveProduct product) {
        BitSet below = new BitSet();
        double[] states = store.statesAlong(kw);
        for (int last = store.from(); last < store.to(); last++) {
            int first = product.startOfActivation(last);
            double overstated = 0;
            for (int t = first; t <= last; t++) {
                StateLaw law = store.law(t);
                overstated = law.keep() * overstated + (below.get(t) ? 0 : law.gain() * kw[t] - law.change(kw[t]));
            }
            for (int t = first; t <= last && states[last] + overstated > store.ceiling()[last]; t++) {
                below.set(t, below.get(t) || kw[t] < 0);
            }
        }
        return new LossModes(below, NONE.charging, NONE.discharging);
    }

    /**
     * Those that hold a deliverable plan and its shares exactly.
     *
     * @param fixed whether the plan keeps its directions
     * @param turn where the power is 0 either mode holds it, and the next turn takes the other
     */
    static LossModes of(StorageSet store, double[] kw, double[] downKw, boolean fixed, int turn) {
        double idleKw = DisjunctiveSet.FRACTIONAL * store.size();
        LossModes modes = new LossModes(new BitSet(), new BitSet(), new BitSet());
        for (int t = store.from(); t < store.to(); t++) {
            double calledKw = kw[t] + downKw[t];
            modes.calledBelowZero.set(
                    t, kw[t] < -idleKw && (calledKw < -idleKw || (calledKw <= idleKw && turn % 2 == 1)));
            boolean charges = Math.abs(kw[t]) <= idleKw ? (t + turn) % 2 == 0 : kw[t] > 0;
            (charges ? modes.charging : modes.discharging).set(t, fixed);
        }
        return modes;
    }

    boolean fixesPlan() {
        return !charging.isEmpty() || !discharging.isEmpty();
    }
}
