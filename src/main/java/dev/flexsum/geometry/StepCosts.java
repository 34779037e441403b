package dev.flexsum.geometry;

import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** A cost that is a sum over the axes. On each it is continuous, and taken to be linear between kinks. It need not be convex. */
public interface StepCosts {

    double at(int axis, double kw);

    /** In any order. */
    double[] kinks(int axis);

    static StepCosts linear(double[] price) {
        return of((axis, kw) -> price[axis] * kw, axis -> new double[0]);
    }

    /** The sum of the distances from a point on each axis. */
    static StepCosts distanceFrom(double[] point) {
        return of((axis, kw) -> Math.abs(kw - point[axis]), axis -> new double[] {point[axis]});
    }

    /** The cost on one axis. */
    @FunctionalInterface
    interface Curve {
        double at(int axis, double kw);
    }

    static StepCosts of(Curve curve, IntFunction<double[]> kinks) {
        return new StepCosts() {
            @Override
            public double at(int axis, double kw) {
                return curve.at(axis, kw);
            }

            @Override
            public double[] kinks(int axis) {
                return kinks.apply(axis);
            }
        };
    }

    default double total(double[] point) {
        return IntStream.range(0, point.length)
                .mapToDouble(axis -> at(axis, point[axis]))
                .sum();
    }
}
