package dev.flexsum.optimize;

import dev.flexsum.geometry.Sensitivity;
import java.util.Optional;

/** A convex function of the fleet's point. The solver needs no more of an objective than is here. */
public interface Objective {

    double value(double[] point);

    /**
     * The point that minimises {@code weight·value + ½‖point − from‖²}.
     *
     * @param sensitivity gains the Jacobian of that point with respect to {@code from}
     */
    double[] proximal(double[] from, double weight, Sensitivity sensitivity);

    /** The order of magnitude of the value of one kW on one axis, within {@code reachKw} of a point. */
    double priceScale(double[] near, double reachKw);

    /** The price, where the objective is a price times the point, plus a constant. */
    default Optional<double[]> linearPrice() {
        return Optional.empty();
    }

    /** A value that the objective is never under. */
    default double lowest() {
        return Double.NEGATIVE_INFINITY;
    }
}
