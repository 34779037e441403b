package dev.flexsum.optimize.modes;

/**
 * Deliverable points, one for each set.
 *
 * @param prices those of the convex solve that they come from
 * @param squaredExcess how far they break the limits: zero if they do not
 */
record Candidate(double[][] points, double[][] sums, double[][] prices, double value, double squaredExcess) {

    boolean keepsLimits() {
        return squaredExcess == 0;
    }

    boolean beats(Candidate other) {
        return squaredExcess != other.squaredExcess ? squaredExcess < other.squaredExcess : value < other.value;
    }
}
