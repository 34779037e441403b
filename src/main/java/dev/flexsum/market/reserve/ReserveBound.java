package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import java.util.BitSet;
import java.util.Objects;

/**
 * A lower bound on what a {@link ReserveSet} costs at a price, which holds for the device as it is, with its losses and its minimum.
 *
 * <p>A store's two chains of states are priced by their duals. Each step then stands alone, and is piecewise linear in three powers
 * that are in order, so its least cost lies at a few breakpoints. Any duals give a true bound.
 */
final class ReserveBound {
    private final ReserveSet set;
    private final ReserveAxes axes;
    private final double[] price;
    private final Box rangeKw;
    private final BitSet holdsUp;
    private final BitSet holdsDown;

    ReserveBound(ReserveSet set, double[] price) {
        this.set = set;
        this.price = price;
        axes = set.product().axes();
        rangeKw = set.rangeKw();
        holdsUp = set.holding(Direction.UP, rangeKw);
        holdsDown = set.holding(Direction.DOWN, rangeKw);
    }

    double value() {
        return set.device().relaxation() instanceof StorageSet store ? ofStore(store) : withFreeCalls();
    }

    /** The price of the power under a call, with the share counted as its distance from the plan. */
    private double ofCall(Direction direction, int t) {
        return price[axes.called(direction, t)] + direction.sign() * price[axes.share(direction, t)];
    }

    private double ofPlan(int t) {
        return price[t] + price[axes.share(Direction.UP, t)] - price[axes.share(Direction.DOWN, t)];
    }

    /** Each call stays at the plan or goes to the end of the range. That is exact for a box, and loose for a polytope. */
    private double withFreeCalls() {
        double[] ofPlan = new double[axes.steps()];
        double least = 0;
        for (int t = 0; t < ofPlan.length; t++) {
            double up = ofCall(Direction.UP, t);
            double down = ofCall(Direction.DOWN, t);
            boolean goesUp = holdsUp.get(t) && up > 0;
            boolean goesDown = holdsDown.get(t) && down < 0;
            ofPlan[t] = ofPlan(t) + (goesUp ? 0 : up) + (goesDown ? 0 : down);
            least += (goesUp ? up * rangeKw.lower()[t] : 0) + (goesDown ? down * rangeKw.upper()[t] : 0);
        }
        return least + set.device().leastCost(ofPlan, new double[ofPlan.length]);
    }

    private double ofStore(StorageSet store) {
        int steps = axes.steps();
        double[] duals = Objects.requireNonNullElseGet(set.duals(), () -> new double[2 * steps]);
        double[] minKw = set.minKw();
        double endValue = store.endValue();
        double keep = store.laterLaw().keep();
        Box states = store.states();
        double least = -endValue * (store.statesAlong(new double[steps])[steps - 1] - store.start());
        for (int t = store.from(); t < store.to(); t++) {
            int over = set.product().endOfActivation(t);
            double kept = Math.pow(keep, over - t);
            double[] whileCalled = new double[2];
            double ofPlan = -endValue * Math.pow(keep, store.to() - 1 - t);
            for (int chain = 0, at = t; chain < 2; chain++, at += steps) {
                double ofState = (t + 1 < steps ? keep * duals[at + 1] : 0) - duals[at];
                least += duals[at] * store.advance(t == store.from() ? store.start() : 0, 0, t)
                        + ofState * (ofState > 0 ? states.lower() : states.upper())[t];
                double afterwards = over < steps ? kept * duals[at + over - t] : 0;
                whileCalled[chain] = duals[at] - afterwards;
                ofPlan += afterwards;
            }
            Step step = new Step(t, store.law(t), store.wear(t), whileCalled[0], ofPlan, whileCalled[1]);
            double low = rangeKw.lower()[t];
            double high = rangeKw.upper()[t];
            least += low <= 0 && minKw[t] > 0 && minKw[t] <= high
                    ? Math.min(leastOf(step, low, 0), leastOf(step, minKw[t], high))
                    : leastOf(step, low, high);
        }
        return least;
    }

    /** What a unit of state costs that a step adds under a call up, in the plan, and under a call down. */
    private record Step(int t, StateLaw law, double wear, double ofUp, double ofPlan, double ofDown) {}

    private double leastOf(Step step, double low, double high) {
        int t = step.t();
        double[] kw = {low, Vectors.clamp(0, low, high), high};
        double least = Double.POSITIVE_INFINITY;
        for (int plan = 0; plan < kw.length; plan++) {
            double up = Double.POSITIVE_INFINITY;
            double down = Double.POSITIVE_INFINITY;
            for (int k = holdsUp.get(t) ? 0 : plan; k <= plan; k++) {
                up = Math.min(
                        up,
                        ofCall(Direction.UP, t) * kw[k]
                                + step.ofUp() * step.law().change(kw[k]));
            }
            for (int k = holdsDown.get(t) ? kw.length - 1 : plan; k >= plan; k--) {
                down = Math.min(
                        down,
                        ofCall(Direction.DOWN, t) * kw[k]
                                + step.ofDown() * step.law().change(kw[k]));
            }
            double planned = ofPlan(t) * kw[plan]
                    + step.ofPlan() * step.law().change(kw[plan])
                    + step.wear() * Math.max(0, -kw[plan]);
            least = Math.min(least, up + planned + down);
        }
        return least;
    }
}
