package dev.flexsum.aggregate.homothet;

import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import java.util.Optional;

/**
 * Fits the most valuable homothet {@code scale·prototype + shift} into a store, with its losses and its leak.
 *
 * <p>Whatever the prototype does moves the store's state by at most {@code rise} and at least {@code fall} per unit of
 * scale. The shifts that leave this much room are the schedules of a smaller store, the Pontryagin difference, and the best is its
 * cheapest. Bisection finds the largest scale at which there is one. The value is concave in the scale, so a few smaller
 * scales are tried until it falls.
 *
 * <p>The state law is concave. The floor is held with its chord, as if the prototype lost as much as it could by switching between its
 * power limits. The ceiling is held with a tangent: each step is taken to charge or to discharge, and the shift keeps to that mode.
 * In a step in which the prototype goes only one way, both are exact.
 */
final class StorageHomothetFitter {
    private static final int BISECTIONS = 9;
    private static final double[] SHARES_OF_LARGEST = {1, 0.85, 0.7, 0.5, 0.25};
    private static final double ROUNDING = 1e-13;

    private final StorageSet store;
    private final Box power;

    /** The state gained per kW in each step's mode. */
    private final double[] tangent;

    /** The limits that the modes put on the shift. */
    private final Box modes;

    private final double[] rise;
    private final double[] fall;

    private StorageHomothetFitter(StorageSet store, Prototype prototype, double[] usualKw) {
        int steps = store.dimension();
        this.store = store;
        this.power = prototype.power();
        this.tangent = new double[steps];
        this.modes = Box.open(steps);
        double[] chord = new double[steps];
        double[] chordAtZero = new double[steps];
        boolean discharges = false;
        for (int t = 0; t < steps; t++) {
            StateLaw law = store.law(t);
            double low = power.lower()[t];
            double high = power.upper()[t];
            if (law.bends(store.lowKw()[t], store.highKw()[t])) {
                double lead = max(-low, high) > 2 * min(-low, high) ? low + high : usualKw[t];
                discharges = lead == 0 ? discharges : lead < 0;
                (discharges ? modes.upper() : modes.lower())[t] = 0;
                tangent[t] = discharges ? law.drain() : law.gain();
                chord[t] = high > low ? law.chordSlope(low, high) : tangent[t];
                chordAtZero[t] = (law.gain() - chord[t]) * high;
            } else {
                tangent[t] = store.lowKw()[t] < 0 ? law.drain() : law.gain();
                chord[t] = tangent[t];
            }
        }
        this.rise = swing(prototype, 1, tangent, new double[steps]);
        this.fall = swing(prototype, -1, chord, chordAtZero);
    }

    /** @param fixed the store's best schedule without a copy, which it keeps where no copy is worth as much */
    static Homothet best(StorageSet store, Valuation valuation, Homothet fixed) {
        if (!movesWherever(store, valuation.prototype().power())) {
            return fixed;
        }
        StorageHomothetFitter fitter = new StorageHomothetFitter(store, valuation.prototype(), fixed.shift());
        double largest = fitter.largestScale();
        Homothet best = null;
        for (int k = 0; k < SHARES_OF_LARGEST.length && largest > 0; k++) {
            Homothet next = fitter.cheapestAt(SHARES_OF_LARGEST[k] * largest, valuation.price())
                    .orElse(best);
            if (best != null && next != null && valuation.better(best, next).scale() == best.scale()) {
                break;
            }
            best = next;
        }
        return best == null ? fixed : valuation.better(best, fixed);
    }

    private static boolean movesWherever(StorageSet store, Box power) {
        for (int t = 0; t < power.dimension(); t++) {
            if (power.width(t) > 0 && store.highKw()[t] == store.lowKw()[t]) {
                return false;
            }
        }
        return true;
    }

    /**
     * A bound on how far the prototype moves the state in one direction by each step, where a step adds {@code perKw·p + atZero}.
     * Summing by parts turns the leaky, weighted sum of its powers into one of its cumulative energies, each of which is then
     * taken at its worse limit.
     */
    private double[] swing(Prototype prototype, int sign, double[] perKw, double[] atZero) {
        double[] toward = sign > 0
                ? prototype.cumulative().upper()
                : prototype.cumulative().lower();
        double[] away = sign > 0
                ? prototype.cumulative().lower()
                : prototype.cumulative().upper();
        double[] kw = sign > 0 ? power.upper() : power.lower();
        double[] swing = new double[toward.length];
        double earlier = 0;
        double slope = 0;
        for (int t = 0; t < swing.length; t++) {
            double keep = store.law(t).keep();
            double perKwh = perKw[t] / prototype.hours()[t];
            double weight = keep * slope - perKwh;
            slope = perKwh;
            earlier = keep * earlier + atZero[t] + (t == 0 ? 0 : weight * (weight > 0 ? toward : away)[t - 1]);
            double byPower = (t == 0 ? 0 : keep * swing[t - 1]) + perKw[t] * kw[t] + atZero[t];
            swing[t] = sign * min(sign * (earlier + slope * toward[t]), sign * byPower);
        }
        return swing;
    }

    private double largestScale() {
        double tooLarge = mostScale();
        if (tooLarge == 0 || fits(tooLarge)) {
            return tooLarge;
        }
        double largest = 0;
        for (int round = 0; round < BISECTIONS; round++) {
            double scale = (largest + tooLarge) / 2;
            if (fits(scale)) {
                largest = scale;
            } else {
                tooLarge = scale;
            }
        }
        return largest;
    }

    private double mostScale() {
        double scale = Double.POSITIVE_INFINITY;
        for (int t = 0; t < rise.length; t++) {
            if (power.width(t) > 0) {
                scale = min(scale, (store.highKw()[t] - store.lowKw()[t]) / power.width(t));
            }
            if (rise[t] - fall[t] > rounding(t)) {
                scale = min(scale, (store.ceiling()[t] - store.floor()[t]) / (rise[t] - fall[t]));
            }
        }
        return Double.isFinite(scale) ? scale : 0;
    }

    /** Whether some shift leaves the room: the states that one can reach never run out. */
    private boolean fits(double scale) {
        double least = store.start();
        double most = store.start();
        for (int t = 0; t < rise.length; t++) {
            double low = lowestKw(scale, t);
            double high = highestKw(scale, t);
            double keep = store.law(t).keep();
            least = max(keep * least + store.drift()[t] + tangent[t] * low, floor(scale, t));
            most = min(keep * most + store.drift()[t] + tangent[t] * high, ceiling(scale, t));
            if (least > most + rounding(t) || low > high + ROUNDING * (store.highKw()[t] - store.lowKw()[t])) {
                return false;
            }
        }
        return true;
    }

    /** Empty where rounding has left no such shift. */
    private Optional<Homothet> cheapestAt(double scale, double[] price) {
        int steps = rise.length;
        double[] low = new double[steps];
        double[] high = new double[steps];
        double[] floor = new double[steps];
        double[] ceiling = new double[steps];
        for (int t = 0; t < steps; t++) {
            low[t] = lowestKw(scale, t);
            high[t] = max(low[t], highestKw(scale, t));
            floor[t] = floor(scale, t);
            ceiling[t] = max(floor[t], ceiling(scale, t));
        }
        StorageSet shifts = new StorageBuilder(low, high, floor, ceiling)
                .drift(store.drift())
                .eagerFor(store.goal())
                .from(store.start(), store.laws())
                .build(shortfall -> {});
        double[] shift = Valuation.fixedSchedule(shifts, price).shift();
        return leavesRoom(scale, shift) ? Optional.of(new Homothet(scale, shift)) : Optional.empty();
    }

    private boolean leavesRoom(double scale, double[] shift) {
        double state = store.start();
        for (int t = 0; t < shift.length; t++) {
            state = store.advance(state, shift[t], t);
            double kwRounding = 2 * ROUNDING * (store.highKw()[t] - store.lowKw()[t]);
            if (state < floor(scale, t) - 2 * rounding(t)
                    || state > ceiling(scale, t) + 2 * rounding(t)
                    || shift[t] > highestKw(scale, t) + kwRounding) {
                return false;
            }
        }
        return true;
    }

    private double rounding(int t) {
        return ROUNDING * (Math.abs(store.floor()[t]) + Math.abs(store.ceiling()[t]));
    }

    private double floor(double scale, int t) {
        return store.floor()[t] - scale * fall[t];
    }

    private double ceiling(double scale, int t) {
        return store.ceiling()[t] - scale * rise[t];
    }

    private double lowestKw(double scale, int t) {
        return max(modes.lower()[t], store.lowKw()[t] - scale * power.lower()[t]);
    }

    private double highestKw(double scale, int t) {
        return min(modes.upper()[t], store.highKw()[t] - scale * power.upper()[t]);
    }
}
