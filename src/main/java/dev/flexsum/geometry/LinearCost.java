package dev.flexsum.geometry;

import dev.flexsum.linalg.Vectors;

/** A cost per kW on each axis, plus a constant. Its array is shared, never changed. */
public record LinearCost(double[] perKw, double constant) {
    /** One that is zero at a given point. */
    public static LinearCost from(double[] origin, double[] perKw) {
        return new LinearCost(perKw, -Vectors.dot(perKw, origin));
    }

    double of(double[] point) {
        return constant + Vectors.dot(perKw, point);
    }
}
