package dev.flexsum.optimize.problem;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a solve under a network's limits adds to its solution.
 *
 * @param kvar by set and step, on a horizon with reactive power; null for a set that has none
 * @param constraints those that bind, or that the closest schedule breaks
 */
public record NetworkSolution(double[] @Nullable [] kvar, List<Constraint> constraints) {
    /**
     * One side of one monitored quantity's range, in one step.
     *
     * @param sign 1 for the upper limit, and -1 for the lower
     * @param value the quantity's, per unit
     * @param price how much the objective falls for each unit by which the limit gives way
     */
    public record Constraint(int quantity, int sign, int step, double value, double price) {}
}
