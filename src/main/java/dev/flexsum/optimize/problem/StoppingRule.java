package dev.flexsum.optimize.problem;

import java.util.function.DoubleSupplier;

/** Says when an answer is good enough. */
@FunctionalInterface
public interface StoppingRule {
    /** A gap under this is closed, whatever the objective's size. */
    double SMALLEST_GAP = 1e-6;

    /** Met by any schedule. */
    StoppingRule ANY = (value, bound, point) -> true;

    boolean met(double value, double bound, double[] point);

    /**
     * The gap is within a share of the objective's size: its value, or that for a fleet that draws nothing. A large base
     * load inflates both, so the gap must be within the same share of the fleet's reach too.
     *
     * @param reach the most that the fleet could change the objective; asked for only where it decides
     */
    static StoppingRule within(double tolerance, double valueAtZero, DoubleSupplier reach) {
        return (value, bound, point) -> value - bound <= SMALLEST_GAP
                || (value - bound <= tolerance * Math.max(Math.abs(value), Math.abs(valueAtZero))
                        && value - bound <= tolerance * reach.getAsDouble());
    }
}
