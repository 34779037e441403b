package dev.flexsum.market.offer;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.objective.Peak;

/**
 * What a buyer asks of a fleet: to leave its baseline by the same kW in each step of a window.
 *
 * @param from the window's first step
 * @param to the step after its last
 * @param fixedUntil the first step in which the fleet may leave the baseline; not after {@code from}
 * @param maxReboundKw how far it may swing the other way outside the window; infinite for any
 */
public record Shift(Direction direction, int from, int to, int fixedUntil, double maxReboundKw) {

    /** The fleet's range of power, where no step of the window is shifted by more than so many kW. */
    Box upTo(double kw, double[] baselineKw) {
        Box range = Box.open(baselineKw.length);
        double[] ofRebound = direction.pick(range.upper(), range.lower());
        for (int t = 0; t < baselineKw.length; t++) {
            if (t < fixedUntil) {
                range.lower()[t] = baselineKw[t];
                range.upper()[t] = baselineKw[t];
            } else if (t < from || t >= to) {
                ofRebound[t] = baselineKw[t] - direction.sign() * maxReboundKw;
            } else {
                direction.pick(range.lower(), range.upper())[t] = baselineKw[t] + direction.sign() * kw;
            }
        }
        return range;
    }

    /** The same for a shift of exactly so many kW. */
    Box by(double kw, double[] baselineKw) {
        Box range = upTo(kw, baselineKw);
        for (int t = from; t < to; t++) {
            range.lower()[t] = baselineKw[t] + direction.sign() * kw;
            range.upper()[t] = range.lower()[t];
        }
        return range;
    }

    /** Minus the least by which any step of the window is shifted. */
    Peak smallestShift(double[] baselineKw) {
        return new Peak(Vectors.scaled(-1, baselineKw), -direction.sign(), from, to);
    }
}
