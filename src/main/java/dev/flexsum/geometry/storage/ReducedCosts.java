package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

/**
 * A lossy store's cost, rewritten around the optimum of its relaxation as a constant plus terms that are never negative: one
 * for each step's change of state, and one for each state.
 *
 * <p>The <em>costate</em> is what a unit of state is worth after a step. A step's term is its cost less the worth of its
 * change. The costate jumps only where the state is on a limit, and that jump, the limit's <em>multiplier</em>, prices leaving it.
 *
 * <p>The store can follow the relaxation's states, if at other powers. That schedule is the <em>incumbent</em>, and changes and
 * states are counted from it. Its terms are zero but for the steps that the relaxation splits between two modes. The rewriting
 * is true for any costates, so rounding can only widen the gaps.
 */
final class ReducedCosts {
    /** What lies within this share of its size from a limit is on it. */
    private static final double ON_LIMIT = 1e-12;

    private static final double UNLIMITED = Double.POSITIVE_INFINITY;

    /**
     * One step's term, which is linear on each side of a kink where the power is nearest zero.
     *
     * @param low the least change of state, counted from the incumbent's
     */
    record Step(
            double low,
            double kink,
            double high,
            double atLow,
            double atKink,
            double atHigh,
            double slopeBelow,
            double slopeAbove) {

        double at(double change) {
            return atKink + (change - kink) * (change < kink ? slopeBelow : slopeAbove);
        }

        /** By how much its slope falls at the kink. It is positive where wasting energy would pay. */
        double concavity() {
            return slopeBelow - slopeAbove;
        }
    }

    private final StorageSet set;
    private final double[] price;

    // By step. The first three are the incumbent's.
    private final double[] change;
    private final double[] state;
    private final double[] gap;
    private final double[] costate;
    private final double[] multiplier;

    private double largestStepCost;
    private double rounding;

    /** @param kw the relaxation's cheapest schedule, which is turned into the incumbent */
    ReducedCosts(StorageSet set, double[] price, double[] kw) {
        this.set = set;
        this.price = price;
        change = new double[set.to()];
        state = new double[set.to()];
        gap = new double[set.to()];
        costate = new double[set.to()];
        multiplier = new double[set.to()];
        // The ranges are needed only until the costates and the gaps take their places.
        findCostateRanges(kw, costate, gap);
        chooseCostates(costate, gap);
    }

    /** Follows the relaxation, and finds the costates at which it is optimal up to each step. */
    private void findCostateRanges(double[] kw, double[] lowest, double[] highest) {
        double least = -UNLIMITED;
        double most = UNLIMITED;
        double reached = set.start();
        for (int t = set.from(); t < set.to(); t++) {
            StateLaw law = set.law(t);
            double low = set.lowKw()[t];
            double high = set.highKw()[t];
            double power = clamp(kw[t], low, high);
            double near = ON_LIMIT * (high - low);
            double lastTaken;
            double nextOffered;
            if (CheapestSchedule.wastePays(set, price, t)) {
                double lowChange = law.change(low);
                double range = law.change(high) - lowChange;
                lastTaken = (price[t] * (high - low) + set.wear(t) * low) / range;
                nextOffered = lastTaken;
                if (power > low && power < high) {
                    power = law.powerFor(lowChange + range * (power - low) / (high - low));
                }
            } else {
                lastTaken = unitPrice(t, power > near);
                nextOffered = unitPrice(t, power >= -near);
            }
            kw[t] = power;
            change[t] = law.change(power);
            reached = clamp(law.keep() * reached + set.drift()[t] + change[t], set.floor()[t], set.ceiling()[t]);
            state[t] = reached;
            largestStepCost = max(largestStepCost, (Math.abs(price[t]) + set.wear(t)) * (high - low));
            rounding = max(rounding, ON_LIMIT * (Math.abs(reached) + law.drain() * (high - low)));
            double undo = 1 / law.keep();
            least = max(least * undo, power > low + near ? lastTaken : -UNLIMITED);
            most = min(most * undo, power < high - near ? nextOffered : UNLIMITED);
            lowest[t] = least;
            highest[t] = most;
            least -= mostMultiplier(t);
            most -= leastMultiplier(t);
        }
    }

    /** Goes backward, in which direction a leak shrinks rounding, and lets the costate jump no more than it must. */
    private void chooseCostates(double[] lowest, double[] highest) {
        double carried = set.endValue();
        for (int t = set.to() - 1; t >= set.from(); t--) {
            multiplier[t] =
                    clamp(clamp(carried, lowest[t], highest[t]) - carried, leastMultiplier(t), mostMultiplier(t));
            costate[t] = carried + multiplier[t];
            gap[t] = step(t).at(0);
            carried = set.law(t).keep() * costate[t];
        }
    }

    /** What the state's term would lose by each unit that the state ends lower, without the multiplier. */
    private double mostMultiplier(int t) {
        SoftBand band = set.softBand();
        return state[t] <= set.floor()[t] + rounding
                ? UNLIMITED
                : band == null ? 0 : -band.slope(state[t] - rounding, t);
    }

    private double leastMultiplier(int t) {
        SoftBand band = set.softBand();
        return state[t] >= set.ceiling()[t] - rounding
                ? -UNLIMITED
                : band == null ? 0 : -band.slope(state[t] + rounding, t);
    }

    /** What a unit of state costs by charging more, or by discharging less. */
    private double unitPrice(int t, boolean charging) {
        return charging
                ? price[t] / set.law(t).gain()
                : (price[t] - set.wear(t)) / set.law(t).drain();
    }

    Step step(int t) {
        StateLaw law = set.law(t);
        double low = law.change(set.lowKw()[t]);
        double high = law.change(set.highKw()[t]);
        double kink = clamp(0, low, high);
        double below = unitPrice(t, false) - costate[t];
        double above = unitPrice(t, true) - costate[t];
        double atLow = below * (low - kink);
        double atHigh = above * (high - kink);
        double least = min(0, min(atLow, atHigh));
        return new Step(
                low - change[t],
                kink - change[t],
                high - change[t],
                atLow - least,
                -least,
                atHigh - least,
                below,
                above);
    }

    /** The incumbent's term for a step: the most that any schedule can save there. */
    double gap(int t) {
        return gap[t];
    }

    /** The incumbent's change of state. */
    double change(int t) {
        return change[t];
    }

    /** The incumbent's state after a step. */
    double state(int t) {
        return state[t];
    }

    /** The slope of a state's term, to which a soft band adds. It is positive on a floor and negative on a ceiling. */
    double multiplier(int t) {
        return multiplier[t];
    }

    /** The most by which the cost of any one step can change. */
    double largestStepCost() {
        return largestStepCost;
    }

    /** States that differ by no more are the same. */
    double stateRounding() {
        return rounding;
    }
}
