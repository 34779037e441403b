package dev.flexsum.geometry;

import java.util.List;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.function.Supplier;

/**
 * A union of convex sets, one for each choice of a <em>mode</em> per step: a store charges or discharges, a charger is on
 * or off, an appliance runs or waits. The convex solvers see only its {@link #relaxation}.
 */
public interface DisjunctiveSet extends FlexSet {

    /** Powers that differ by less than this share of a set's size are the same. */
    double ROUNDING = 1e-9;

    /** A solver's point that is within this share of the size from a mode is in it. */
    double FRACTIONAL = 1e-6;

    /**
     * The part of the set that keeps, at some steps, the modes of one of its points. With all steps it is convex.
     *
     * @param charges for a step at which the point is in two modes at once, whether to take the higher one
     */
    FlexSet inModesOf(double[] point, IntPredicate steps, IntPredicate charges);

    /** The convex part that keeps all modes of one of its points. */
    default FlexSet inModesOf(double[] point) {
        return inModesOf(point, t -> true, t -> point[t] > 0);
    }

    /**
     * Parts whose union is the set, and whose relaxations are tighter around a point that it does not hold.
     *
     * @param fractionalKw how far the point is from the nearest of them, as a guide to which set to branch on
     */
    record Branching(Supplier<List<FlexSet>> parts, double fractionalKw) {}

    /**
     * Empty where the set holds the point, or nearly so.
     *
     * @param price the one at which the point is the relaxation's cheapest
     */
    Optional<Branching> branch(double[] point, double[] price);
}
