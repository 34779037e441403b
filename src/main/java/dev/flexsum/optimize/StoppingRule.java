package dev.flexsum.optimize;

/** Says when an answer is good enough. */
@FunctionalInterface
public interface StoppingRule {
    /** A gap under this is closed, whatever the objective's size. */
    double SMALLEST_GAP = 1e-6;

    boolean met(double value, double bound, double[] point);

    /** The gap is within a share of the value, or of the objective's value for a fleet that draws nothing. */
    static StoppingRule within(double tolerance, double valueAtZero) {
        return (value, bound, point) ->
                value - bound <= Math.max(SMALLEST_GAP, tolerance * Math.max(Math.abs(value), Math.abs(valueAtZero)));
    }
}
