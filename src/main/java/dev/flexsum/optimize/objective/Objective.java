package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import java.util.Optional;

/** A convex function of the fleet's point. The solver needs no more of an objective than is here. */
public interface Objective {
    /** A {@link #priceScale} under this is none: nothing has a price, and a solver has to find a scale elsewhere. */
    double LEAST_PRICE_SCALE = 1e-100;

    double value(double[] point);

    /**
     * The point that minimises {@code weight·value + ½‖point − from‖²}.
     *
     * @param jacobian gains the Jacobian of that point with respect to {@code from}
     */
    double[] proximal(double[] from, double weight, ProjectionJacobian jacobian);

    /** The order of magnitude of the value of one kW on one axis, within {@code reachKw} of a point. */
    double priceScale(double[] near, double reachKw);

    /** The most that the value can change within a box, or an estimate of that from above. */
    double reach(Box range);

    /** Within a range of points, the objective rises by no more than a price times the move. */
    record LinearPiece(double[] price, Box range) {}

    /**
     * A linear piece through a point, which holds every move from there that costs nothing.
     *
     * @param slope one of the objective's slopes there, which says what side of a kink to take
     */
    LinearPiece linearPiece(double[] point, double[] slope);

    /**
     * The value, but for a constant, as each axis alone moves from a point. Where it is curved, the kinks are points to
     * interpolate it through.
     *
     * @param reachKw how far an axis is likely to move
     */
    StepCosts along(double[] point, double reachKw);

    /** Whether {@link #along} is the value itself, however many axes move. */
    default boolean isPiecewiseLinearByAxis() {
        return linearPrice().isPresent();
    }

    /** The price, where the objective is a price times the point, plus a constant. */
    default Optional<double[]> linearPrice() {
        return Optional.empty();
    }

    /** A value that the objective is never under. */
    default double lowest() {
        return Double.NEGATIVE_INFINITY;
    }
}
