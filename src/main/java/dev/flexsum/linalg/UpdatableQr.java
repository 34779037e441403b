package dev.flexsum.linalg;

import java.util.ArrayList;
import java.util.List;

/**
 * A QR factorisation of a list of vectors that grows and shrinks, as active-set methods need: Gram-Schmidt adds a
 * vector, and Givens rotations remove one.
 */
public final class UpdatableQr {
    /** A vector as its coordinates along the basis, and the rest, at right angles to it. */
    public record Split(double[] along, double[] rest) {}

    private final int capacity;
    private final List<double[]> units = new ArrayList<>();
    private final List<double[]> columns = new ArrayList<>();

    public UpdatableQr(int dimension) {
        this.capacity = dimension + 1;
    }

    public int size() {
        return units.size();
    }

    /** Orthonormal vectors with the same span. */
    public List<double[]> units() {
        return units;
    }

    public Split split(double[] vector) {
        double[] along = new double[capacity];
        double[] rest = vector.clone();
        // Twice, because once leaves a nearly dependent vector leaning on the basis.
        for (int pass = 0; pass < 2; pass++) {
            for (int k = 0; k < units.size(); k++) {
                double share = Vectors.dot(units.get(k), rest);
                along[k] += share;
                Vectors.addScaled(rest, -share, units.get(k));
            }
        }
        return new Split(along, rest);
    }

    /** The weights on the listed vectors that give these coordinates. */
    public double[] weights(double[] along) {
        double[] weights = along.clone();
        for (int k = size() - 1; k >= 0; k--) {
            weights[k] /= columns.get(k)[k];
            Vectors.addScaled(weights, -weights[k], columns.get(k), 0, k);
        }
        return weights;
    }

    public void add(Split vector) {
        double length = Vectors.norm(vector.rest());
        double[] column = vector.along().clone();
        column[size()] = length;
        columns.add(column);
        units.add(Vectors.scaled(1 / length, vector.rest()));
    }

    public void remove(int index) {
        columns.remove(index);
        for (int k = index; k < columns.size(); k++) {
            double length = Math.hypot(columns.get(k)[k], columns.get(k)[k + 1]);
            double cos = columns.get(k)[k] / length;
            double sin = columns.get(k)[k + 1] / length;
            for (double[] column : columns.subList(k, columns.size())) {
                double upper = column[k];
                column[k] = cos * upper + sin * column[k + 1];
                column[k + 1] = cos * column[k + 1] - sin * upper;
            }
            double[] a = units.get(k);
            double[] b = units.get(k + 1);
            for (int i = 0; i < a.length; i++) {
                double upper = a[i];
                a[i] = cos * upper + sin * b[i];
                b[i] = cos * b[i] - sin * upper;
            }
        }
        units.remove(units.size() - 1);
    }
}
