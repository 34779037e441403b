package dev.flexsum.aggregate.homothet;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StorageSet;

/**
 * Fits the largest homothet {@code scale·prototype + shift} into a store, with its losses and its leak.
 *
 * <p>Whatever the prototype does moves the store's state by at most {@code rise} and at least {@code fall} per unit of
 * scale. The shift must then be a schedule that leaves this much room to the floor and the ceiling. One pass backward
 * and one forward find it, as near to the natural schedule as it can be, and bisection finds the scale.
 *
 * <p>The state law is written {@code gain·p − loss·max(−p, 0)}. The ceiling is held as if there were no loss, and the
 * floor as if the prototype lost as much as it could, by switching between its power limits.
 */
final class StorageHomothetFitter {
    private static final int BISECTIONS = 11;
    private static final double ROUNDING = 1e-13;

    private final StorageSet store;
    private final Box power;
    private final double[] gain;
    private final double[] loss;
    private final double[] natural;
    private final double[] rise;
    private final double[] fall;

    // The states under the shift alone from which the rest of the horizon can be finished.
    private final double[] least;
    private final double[] most;

    private StorageHomothetFitter(StorageSet store, Prototype prototype) {
        int steps = store.dimension();
        boolean charges = false;
        boolean discharges = false;
        for (int t = 0; t < steps; t++) {
            charges |= store.highKw()[t] > 0;
            discharges |= store.lowKw()[t] < 0;
        }
        this.store = store;
        this.power = prototype.power();
        this.gain = new double[steps];
        this.loss = new double[steps];
        for (int t = 0; t < steps; t++) {
            gain[t] = charges ? store.law(t).gain() : store.law(t).drain();
            loss[t] = discharges ? store.law(t).drain() - gain[t] : 0;
        }
        this.natural = store.natural();
        this.rise = swing(prototype, 1);
        this.fall = swing(prototype, -1);
        this.least = new double[steps];
        this.most = new double[steps];
    }

    /** A store that can hold no homothet gives its natural schedule, at a scale of 0. */
    static Homothet largest(StorageSet store, Prototype prototype) {
        return new StorageHomothetFitter(store, prototype).bisect();
    }

    /**
     * A bound on how far the prototype moves the state in one direction, by each step. Summing by parts turns the leaky,
     * weighted sum of its powers into one of its cumulative energies, each of which is then taken at its worse limit.
     */
    private double[] swing(Prototype prototype, int sign) {
        double[] toward = sign > 0
                ? prototype.cumulative().upper()
                : prototype.cumulative().lower();
        double[] away = sign > 0
                ? prototype.cumulative().lower()
                : prototype.cumulative().upper();
        double[] swing = new double[toward.length];
        double earlier = 0;
        double slope = 0;
        for (int t = 0; t < swing.length; t++) {
            double low = power.lower()[t];
            double high = power.upper()[t];
            // The chord over max(−p, 0) between the two limits is tilt·(high − p).
            double tilt = high > low ? -low / (high - low) : 0;
            double keep = store.law(t).keep();
            double lost = sign > 0 ? 0 : loss[t];
            double perKwh = (gain[t] + lost * tilt) / prototype.hours()[t];
            double weight = keep * slope - perKwh;
            slope = perKwh;
            earlier = keep * earlier - lost * tilt * high + (t == 0 ? 0 : weight * (weight > 0 ? toward : away)[t - 1]);
            double byPower = (t == 0 ? 0 : keep * swing[t - 1]) + (gain[t] + lost) * (sign > 0 ? high : low);
            swing[t] = sign * min(sign * (earlier + slope * toward[t]), sign * byPower);
        }
        return swing;
    }

    private Homothet bisect() {
        double tooLarge = mostScale();
        double[] shift = new double[natural.length];
        if (tooLarge > 0 && fits(tooLarge, shift)) {
            return new Homothet(tooLarge, shift);
        }
        Homothet best = new Homothet(0, natural);
        for (int round = 0; round < BISECTIONS && tooLarge > 0; round++) {
            double scale = (best.scale() + tooLarge) / 2;
            if (fits(scale, shift)) {
                best = new Homothet(scale, shift.clone());
            } else {
                tooLarge = scale;
            }
        }
        return best;
    }

    private double mostScale() {
        double scale = Double.POSITIVE_INFINITY;
        for (int t = 0; t < natural.length; t++) {
            if (power.width(t) > 0) {
                scale = min(scale, (store.highKw()[t] - store.lowKw()[t]) / power.width(t));
            }
            if (rise[t] - fall[t] > ROUNDING * (Math.abs(store.floor()[t]) + Math.abs(store.ceiling()[t]))) {
                scale = min(scale, (store.ceiling()[t] - store.floor()[t]) / (rise[t] - fall[t]));
            }
        }
        return Double.isFinite(scale) ? scale : 0;
    }

    private boolean fits(double scale, double[] shift) {
        closeIn(scale);
        double state = store.start();
        double lost = 0;
        for (int t = 0; t < shift.length; t++) {
            double keep = store.law(t).keep();
            double idle = keep * state + store.drift()[t];
            double wanted = clamp(idle + gain[t] * natural[t], least[t] + keep * lost, most[t]);
            shift[t] = clamp((wanted - idle) / gain[t], lowestKw(scale, t), highestKw(scale, t));
            state = idle + gain[t] * shift[t];
            lost = keep * lost + loss[t] * max(-shift[t], 0);
            double rounding = ROUNDING * (Math.abs(store.floor()[t]) + Math.abs(store.ceiling()[t]));
            if (state + scale * rise[t] > store.ceiling()[t] + rounding
                    || state - lost + scale * fall[t] < store.floor()[t] - rounding) {
                return false;
            }
        }
        return true;
    }

    private void closeIn(double scale) {
        double needed = Double.NEGATIVE_INFINITY;
        double allowed = Double.POSITIVE_INFINITY;
        double undo = 1 / store.laterLaw().keep();
        for (int t = least.length - 1; t >= 0; t--) {
            least[t] = max(needed, store.floor()[t] - scale * fall[t]);
            most[t] = min(allowed, store.ceiling()[t] - scale * rise[t]);
            needed = (least[t] - store.drift()[t] - gain[t] * highestKw(scale, t)) * undo;
            allowed = (most[t] - store.drift()[t] - gain[t] * lowestKw(scale, t)) * undo;
        }
    }

    private double lowestKw(double scale, int t) {
        return store.lowKw()[t] - scale * power.lower()[t];
    }

    private double highestKw(double scale, int t) {
        return store.highKw()[t] - scale * power.upper()[t];
    }
}
