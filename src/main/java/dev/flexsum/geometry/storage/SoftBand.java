package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;

/**
 * Limits on a store's state after each step that may be passed at a price. They are infinite where there are none.
 *
 * @param price per unit of state outside them, by step
 */
public record SoftBand(double[] floor, double[] ceiling, double[] price) {
    /** How far a state lies outside. */
    double miss(double state, int t) {
        return Math.abs(state - Vectors.clamp(state, floor[t], ceiling[t]));
    }

    /** What each further unit of state adds to the cost. */
    double slope(double state, int t) {
        return state < floor[t] ? -price[t] : state > ceiling[t] ? price[t] : 0;
    }

    boolean isOpen(int t) {
        return floor[t] == Double.NEGATIVE_INFINITY && ceiling[t] == Double.POSITIVE_INFINITY;
    }
}
