package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;

/**
 * Cuts shares back until every activation is safe. It follows the devices' true physics and trusts nothing of the programme that
 * proposed them, so the guarantee rests on this class. A smaller share is never less safe, so each cut keeps what earlier ones gained.
 */
final class SafeShares {
    /** A state may be passed by what this share of the device's size adds in one step. */
    private static final double ROUNDING = 1e-10;

    private SafeShares() {}

    /**
     * For one device and its deliverable plan. One that switches stays on or off as in that plan during an activation.
     * The shares are changed in place.
     */
    static void withinDevice(FlexSet device, double[] kw, double[] upKw, double[] downKw, ReserveProduct product) {
        FlexSet held = ViableBand.around(device, kw);
        Box range = held instanceof StorageSet ? held.powerRange() : held.bounds();
        for (Direction direction : Direction.values()) {
            double[] own = direction.pick(upKw, downKw);
            double[] end = direction.pick(range.lower(), range.upper());
            Arrays.setAll(own, t -> Math.max(0, Math.min(own[t], direction.sign() * (end[t] - kw[t]))));
            if (held instanceof StorageSet store) {
                withinStates(store, kw, own, direction, product);
            }
        }
        if (held instanceof Polytope polytope) {
            withinPolytope(polytope, kw, upKw, downKw);
        }
    }

    private static void withinStates(
            StorageSet store, double[] kw, double[] shares, Direction direction, ReserveProduct product) {
        int sign = direction.sign();
        double[] states = store.statesAlong(kw);
        double[] limit = direction.pick(store.floor(), store.ceiling());
        double rounding = ROUNDING * store.size() * store.laterLaw().gain();
        double[] moved = new double[kw.length];
        Arrays.setAll(
                moved,
                t -> sign
                        * (store.law(t).change(kw[t] + sign * shares[t])
                                - store.law(t).change(kw[t])));
        for (int last = store.from(); last < store.to(); last++) {
            int first = product.startOfActivation(last);
            double away = 0;
            for (int t = first; t <= last; t++) {
                away = store.law(t).keep() * away + moved[t];
            }
            double room = Math.max(0, sign * (limit[last] - states[last])) + rounding;
            for (int t = first; t <= last && away > room; t++) {
                StateLaw law = store.law(t);
                moved[t] *= room / away;
                shares[t] =
                        Vectors.clamp(sign * (law.powerFor(law.change(kw[t]) + sign * moved[t]) - kw[t]), 0, shares[t]);
            }
        }
    }

    private static void withinPolytope(Polytope polytope, double[] kw, double[] upKw, double[] downKw) {
        for (int i = 0; i < polytope.b().length; i++) {
            double[] row = polytope.a()[i];
            double away = 0;
            for (int t = 0; t < row.length; t++) {
                away += Math.abs(row[t]) * (row[t] > 0 ? downKw : upKw)[t];
            }
            double room = Math.max(0, polytope.b()[i] - Vectors.dot(row, kw))
                    + ROUNDING * polytope.size() * Vectors.norm(row);
            for (int t = 0; t < row.length && away > room; t++) {
                (row[t] > 0 ? downKw : upKw)[t] *= row[t] == 0 ? 1 : room / away;
            }
        }
    }

    /**
     * For one limit, which the plan keeps.
     *
     * @param plannedKw the plan's sum under it
     * @param shares by device, changed in place
     */
    static void withinLimit(GridLimit limit, double[] plannedKw, double[][] shares, Direction direction) {
        double[] away = limit.sumOf(i -> shares[i]);
        double[] bound = direction.pick(limit.lowKw(), limit.highKw());
        for (int t = 0; t < away.length; t++) {
            double room = Math.max(0, direction.sign() * (bound[t] - plannedKw[t]));
            for (int k = 0; k < limit.members().length && away[t] > room; k++) {
                shares[limit.members()[k]][t] *= room / away[t];
            }
        }
    }
}
