package dev.flexsum.geometry;

import java.util.Arrays;

/**
 * A weighted sum of Jacobians of nearest-point maps: how much the answers move when the target does. Each is the
 * projector onto the face that the answer lies in, so the sum is symmetric and only its lower triangle is kept.
 */
public final class Sensitivity {
    private final double[] diagonal;
    private final double[][] rows;
    private double weight = 1;

    public Sensitivity(int dimension) {
        diagonal = new double[dimension];
        rows = new double[dimension][];
        Arrays.setAll(rows, i -> new double[i + 1]);
    }

    /** Scales all that is added from now on. */
    public void weigh(double weight) {
        this.weight = weight;
    }

    public void addDiagonal(int axis, double value) {
        diagonal[axis] += weight * value;
    }

    /** Adds {@code factor * a * aᵀ}, reading {@code a} as zero outside the given axes. */
    public void addOuter(double factor, double[] a, int from, int to) {
        for (int i = from; i < to; i++) {
            if (a[i] != 0) {
                Vectors.addScaled(rows[i], weight * factor * a[i], a, from, i + 1);
            }
        }
    }

    public void addOuter(double factor, double[] a) {
        addOuter(factor, a, 0, diagonal.length);
    }

    public void add(Sensitivity other) {
        Vectors.addScaled(diagonal, 1, other.diagonal);
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(rows[i], 1, other.rows[i]);
        }
    }

    public double get(int i, int j) {
        if (i == j) {
            return rows[i][i] + diagonal[i];
        }
        return i > j ? rows[i][j] : rows[j][i];
    }

    public double[] times(double[] vector) {
        double[] product = new double[vector.length];
        for (int i = 0; i < rows.length; i++) {
            Vectors.addScaled(product, vector[i], rows[i], 0, i);
            product[i] += Vectors.dot(rows[i], vector) + diagonal[i] * vector[i];
        }
        return product;
    }

    public void clear() {
        Arrays.fill(diagonal, 0);
        for (double[] row : rows) {
            Arrays.fill(row, 0);
        }
    }
}
