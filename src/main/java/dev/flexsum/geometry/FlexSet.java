package dev.flexsum.geometry;

import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * What a device, or a sum of devices, can do, and what that costs its owner: a bounded, non-empty set of points in a
 * query's space, with a convex cost that is mostly zero. Sets are immutable and safe to share between threads.
 *
 * <p>Only a {@link DisjunctiveSet} may not be convex. Its <em>relaxation</em> is a convex set around it; every other set is its
 * own relaxation.
 */
public interface FlexSet {
    /** Less power than this is rounding. */
    double IDLE_KW = 1e-9;

    int dimension();

    default boolean isConvex() {
        return true;
    }

    /** The set that the convex solvers take in its place. They relax a store's losses themselves, so a store is its own. */
    default FlexSet relaxation() {
        return this;
    }

    /** Where it {@linkplain #switches switches}, its convex part that is on and off as one of its points is; else the set itself. */
    default FlexSet switchedAs(Supplier<double[]> point) {
        return this;
    }

    /** Whether it has gaps in a step's range of power, and so is not its own {@link #relaxation}. */
    default boolean switches() {
        return false;
    }

    /**
     * Writes a point of the set with the least {@code price·point + cost}; ties go to the natural point.
     *
     * @return a proved lower bound on that cost, which the point meets but for rounding
     */
    double cheapest(double[] price, double[] into);

    /** The same over the relaxation, which is always quick. */
    default double leastCost(double[] price, double[] into) {
        return cheapest(price, into);
    }

    /**
     * Replaces a point by one of the set at which some costs and its own are least, or nearly so. A kind of set that has no
     * quick way to find one leaves it.
     *
     * @return a lower bound on that least cost
     */
    default double bestResponse(StepCosts costs, double[] point) {
        return Double.NEGATIVE_INFINITY;
    }

    /** Whether it has no point but zero, to within rounding. */
    default boolean isIdle() {
        Box range = bounds();
        for (int axis = 0; axis < range.dimension(); axis++) {
            if (range.lower()[axis] < -IDLE_KW || range.upper()[axis] > IDLE_KW) {
                return false;
            }
        }
        return true;
    }

    /** Whether it has a cost, even a constant one. */
    default boolean isPriced() {
        return false;
    }

    /** What a point costs the owner. */
    default double cost(double[] point) {
        return 0;
    }

    /** The most that its cost can change, or an estimate of that from above. */
    default double costReach() {
        return 0;
    }

    /** The same points, for free. */
    default FlexSet withoutCost() {
        return this;
    }

    /** Writes the point of the relaxation nearest to the target, whatever it costs, and adds how it moves with the target. */
    void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian);

    /** The same, and perhaps sooner, given the point nearest to a similar target. That may be {@code into} itself. */
    default void nearestFrom(double[] guess, double[] target, double[] into, ProjectionJacobian jacobian) {
        nearest(target, into, jacobian);
    }

    /** Moves a point of the relaxation into the set itself. */
    default void makeDeliverable(double[] point) {}

    /** The smallest box around its relaxation. */
    Box bounds();

    /** The range of its powers as far as that is quick to tell, for judging how much the set can matter. */
    default Box powerRange() {
        return bounds();
    }

    /** A box around the set and its relaxation, which is quick to find but may be loose. */
    default Box enclosure() {
        return powerRange();
    }

    /** The part of the set inside a box, where there is one and it is a set of the same kind. */
    default Optional<FlexSet> within(Box window) {
        return Optional.empty();
    }

    /** A power that is typical of the set, in kW; 0 only where it is a single point. */
    default double size() {
        return bounds().longestSide();
    }

    /** What the device does when nobody asks anything of it. */
    default double[] natural() {
        double[] point = new double[dimension()];
        withoutCost().cheapest(new double[dimension()], point);
        return point;
    }

    /** The same as {@link #within}, where the caller knows of a point in the box and can afford a dearer kind of set. */
    default Optional<FlexSet> partWithin(Box window) {
        return within(window);
    }
}
