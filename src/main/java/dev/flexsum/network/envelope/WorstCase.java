package dev.flexsum.network.envelope;

import dev.flexsum.network.flow.OperatingLimits;
import java.util.stream.IntStream;

/**
 * The use of the envelopes that takes one quantity furthest toward one of its limits, among those near it.
 *
 * @param sign 1 for the upper limit, and -1 for the lower
 * @param excess by how much it breaks the limit, per unit; negative where it keeps it
 * @param slopes by connection, the change in that for each kW
 */
record WorstCase(int quantity, int sign, double excess, Uses within, double[] use, double[] slopes) {
    private static final double NEGLIGIBLE = 1e-5;

    boolean breaksLimit() {
        return excess > OperatingLimits.TOLERANCE;
    }

    /** Whether it is the same limit at a use that differs only where that does not matter. */
    boolean repeats(WorstCase other) {
        return quantity == other.quantity
                && sign == other.sign
                && IntStream.range(0, use.length)
                                .mapToDouble(k -> Math.abs(slopes[k] * (use[k] - other.use[k])))
                                .sum()
                        <= NEGLIGIBLE;
    }
}
