package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linprog.BlockBuilder;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A convex set that writes its own rows and columns, with more variables than it has axes. Only the {@link InteriorPointSolver}
 * takes one, since it has no quick way to find a point by itself. Its axes may run through the steps several times over.
 */
public interface ExtendedFormulation extends FlexSet {

    /**
     * Where it is written.
     *
     * @param power counts the latest column toward an axis. A column is read back as part of the last axis that it was counted toward
     * @param tieCost the order of the tiny costs that break ties, per kW; 0 where ties do not matter
     * @param centre the point toward which a proximal term pulls, if there is one
     * @param stiffness by axis, that term's second derivative
     */
    record Target(
            BlockBuilder block,
            IntConsumer power,
            double tieCost,
            double @Nullable [] centre,
            double @Nullable [] stiffness) {}

    /** After how many axes the first step comes again. */
    int steps();

    /** Returns the rows whose duals {@link #withDuals} is to get. A negative one stands for a dual of 0. */
    int[] write(Target target);

    /** Fills in the axes of a point that no column is read back as. */
    void complete(double[] point);

    /** The same set, whose {@link #leastCost} is the Lagrangian bound at these duals. That writes no point. */
    default ExtendedFormulation withDuals(double[] duals) {
        return this;
    }

    /** Whether it takes up what all other sets give, as the sum of a group does. */
    default boolean balancesFleet() {
        return false;
    }

    @Override
    double leastCost(double[] price, double[] scratch);

    @Override
    default double cheapest(double[] price, double[] into) {
        throw new UnsupportedOperationException("it takes a linear programme");
    }

    @Override
    default void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        throw new UnsupportedOperationException("it takes a quadratic programme");
    }
}
