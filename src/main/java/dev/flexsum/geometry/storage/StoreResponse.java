package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

/**
 * Where a store's state goes when each step takes the power nearest to a target at one costate, as {@link NearestSchedule} defines
 * it. States are scaled to undo the leak and have the drift taken off, so a run of steps has one costate and its state is a plain sum.
 *
 * <p>At a costate of zero a lossy store may waste any amount of energy up to the chord. That jump is spread over the costates from
 * {@code −WASTING} to 0, which makes the state continuous.
 */
final class StoreResponse {
    private static final double WASTING = 1e-150;
    private static final double LARGEST_SCALE = 1e60;
    private static final double ROUNDING = 4e-15;

    /** A state may pass its limits by this share of its size. */
    private static final double SLACK = 2e-13;

    /** A power within this share of its range from a limit, or from zero, counts as held there. */
    private static final double HELD = 1e-12;

    // By step, scaled. Unless the step's law bends, gain and drain are equal.
    double[] gain = new double[0];
    double[] drain = new double[0];
    double[] floor = new double[0];
    double[] ceiling = new double[0];
    double[] size = new double[0];
    double[] target = new double[0];
    private double[] scale = new double[0];
    private double[] lowKw = new double[0];
    private double[] highKw = new double[0];
    private boolean lossy;

    // Of the last run followed: how its end moves with the costate,
    // and the boundary at which it passes a limit most, if any.
    double slope;
    int worstAt;
    boolean worstIsFloor;

    // Of a run with no slope: the costates that give the same powers, and the slopes just beyond them.
    double flatFrom;
    double flatTo;
    private double slopeBelow;
    private double slopeAbove;

    /** False where the store leaks too much to be scaled. */
    boolean reset(StorageSet set, double[] wanted) {
        if (scale.length < set.to()) {
            gain = new double[set.dimension()];
            drain = new double[set.dimension()];
            floor = new double[set.dimension()];
            ceiling = new double[set.dimension()];
            size = new double[set.dimension()];
            scale = new double[set.dimension()];
        }
        target = wanted;
        lowKw = set.lowKw();
        highKw = set.highKw();
        lossy = false;
        double undoLeak = 1 / set.laterLaw().keep();
        double factor = set.laterLaw().keep() / set.law(set.from()).keep();
        double drifted = 0;
        for (int t = set.from(); t < set.to(); t++) {
            StateLaw law = set.law(t);
            boolean bends = law.bends(lowKw[t], highKw[t]);
            lossy |= bends;
            factor *= undoLeak;
            drifted += factor * set.drift()[t];
            scale[t] = factor;
            gain[t] = factor * (highKw[t] > 0 ? law.gain() : law.drain());
            drain[t] = bends ? factor * law.drain() : gain[t];
            floor[t] = factor * set.floor()[t] - drifted;
            ceiling[t] = factor * set.ceiling()[t] - drifted;
            size[t] = Math.abs(floor[t]) + Math.abs(ceiling[t]) + drain[t] * (highKw[t] - lowKw[t]);
        }
        return factor < LARGEST_SCALE;
    }

    /** The costate after a step, in the store's own terms. */
    double unscaled(double costate, int t) {
        return costate < 0 && costate >= -WASTING ? 0 : costate * scale[t];
    }

    /** How exactly the last run followed can meet a state after its last step. */
    double rounding(int t, double costate) {
        return slope == 0 ? SLACK * size[t] : ROUNDING * (size[t] + Math.abs(costate) * slope);
    }

    /** Follows the steps between two boundaries, and returns the state after them. */
    double follow(int from, int to, double start, double costate) {
        boolean wastes = lossy && costate < 0;
        double state = start;
        double slopes = 0;
        double worst = 0;
        worstAt = -1;
        for (int t = from; t < to; t++) {
            double low = lowKw[t];
            double high = highKw[t];
            double held = HELD * (high - low);
            double perKw = gain[t];
            double kw = target[t] + costate * perKw;
            if (perKw == drain[t] || (kw > held && !wastes)) {
                slopes += kw > low + held && kw < high - held ? perKw * perKw : 0;
                state += perKw * clamp(kw, low, high);
            } else if (!wastes) {
                perKw = drain[t];
                kw = target[t] + costate * perKw;
                slopes += kw > low + held && kw < -held ? perKw * perKw : 0;
                state += perKw * clamp(kw, low, 0);
            } else {
                perKw = chord(t);
                kw = target[t] + costate * perKw;
                slopes += kw > low + held && kw < high - held ? perKw * perKw : 0;
                kw = clamp(kw, low, high);
                double kept = kw * (kw > 0 ? gain[t] : drain[t]);
                state += kept + min(1, costate / -WASTING) * (low * drain[t] + perKw * (kw - low) - kept);
            }
            if (state < floor[t] || state > ceiling[t]) {
                double passed = max(floor[t] - state, state - ceiling[t]);
                if (passed > worst && passed > SLACK * size[t]) {
                    worst = passed;
                    worstAt = t + 1;
                    worstIsFloor = state < floor[t];
                }
            }
        }
        slope = slopes;
        return state;
    }

    private double chord(int t) {
        return gain[t] == drain[t] ? gain[t] : (gain[t] * highKw[t] - drain[t] * lowKw[t]) / (highKw[t] - lowKw[t]);
    }

    /** For a run with no slope. */
    void findFlatRange(int from, int to, double costate) {
        flatFrom = Double.NEGATIVE_INFINITY;
        flatTo = Double.POSITIVE_INFINITY;
        for (int t = from; t < to; t++) {
            double low = lowKw[t];
            double high = highKw[t];
            double wanted = target[t];
            double held = 2 * HELD * (high - low);
            if (low == high) {
                continue;
            }
            if (wanted + costate * (costate < 0 ? chord(t) : gain[t]) >= high - held) {
                endFlatBelow(high - wanted, high < wanted ? chord(t) : gain[t]);
            } else if (wanted + costate * (costate < 0 ? chord(t) : drain[t]) <= low + held) {
                endFlatAbove(low - wanted, low < wanted ? chord(t) : drain[t]);
            } else {
                endFlatBelow(-wanted, drain[t]);
                endFlatAbove(-wanted, gain[t]);
            }
        }
    }

    private void endFlatBelow(double moveKw, double perKw) {
        if (moveKw > flatFrom * perKw) {
            flatFrom = moveKw / perKw;
            slopeBelow = perKw * perKw;
        }
    }

    private void endFlatAbove(double moveKw, double perKw) {
        if (moveKw < flatTo * perKw) {
            flatTo = moveKw / perKw;
            slopeAbove = perKw * perKw;
        }
    }

    /** The costate that would remove an excess of the last run followed. It stops on both sides of the jump at zero. */
    double newtonStep(double costate, double excess, boolean flat, double stretch) {
        double next = !flat
                ? costate - excess / slope
                : excess > 0 ? flatFrom - excess / slopeBelow : flatTo - excess / slopeAbove;
        next = stretch == 1 ? next : costate + stretch * (next - costate);
        if (!lossy) {
            return next;
        }
        return excess > 0
                ? costate > 0 ? max(next, 0) : costate == 0 ? -WASTING : next
                : costate < -WASTING ? min(next, -WASTING) : costate < 0 ? 0 : next;
    }
}
