package dev.flexsum.geometry.polytope;

import dev.flexsum.linalg.UpdatableQr;
import dev.flexsum.linalg.Vectors;
import java.util.Optional;

/**
 * The point of {@code a·x ≤ b} nearest to a target, by the dual active-set method of Goldfarb and Idnani: start at the
 * target, take in the most violated row, and let go of rows whose multiplier falls to zero on the way. Rows have unit
 * length. It needs no interior, so flat sets are fine.
 */
final class ActiveSetProjection {
    private static final double ROUNDING = 2e-14;
    private static final double DEPENDENT = 1e-10;

    /** The nearest point, and the normals of the face that it lies in. */
    record Found(double[] point, UpdatableQr normals) {}

    private final double[][] a;
    private final double[] b;
    private final double[] point;
    private final UpdatableQr normals;
    private final double[] multipliers;
    private double magnitude;

    private ActiveSetProjection(double[][] a, double[] b, double[] target) {
        this.a = a;
        this.b = b;
        this.point = target.clone();
        this.normals = new UpdatableQr(target.length);
        this.multipliers = new double[target.length + 1];
    }

    /** Empty where the rows leave no point. */
    static Optional<Found> find(double[][] a, double[] b, double[] target) {
        return new ActiveSetProjection(a, b, target).solve();
    }

    private Optional<Found> solve() {
        boolean[] implied = new boolean[b.length];
        for (int round = 0; round < 50 * (b.length + point.length); round++) {
            magnitude = Math.max(magnitude, Vectors.norm(point));
            int worst = -1;
            double most = ROUNDING * magnitude;
            for (int i = 0; i < b.length; i++) {
                double excess = implied[i] ? 0 : excess(i);
                if (excess > most) {
                    most = excess;
                    worst = i;
                }
            }
            if (worst < 0) {
                return Optional.of(new Found(point, normals));
            }
            UpdatableQr.Split row = normals.split(a[worst]);
            if (most <= 100 * ROUNDING * magnitude && Vectors.norm(row.rest()) < DEPENDENT) {
                implied[worst] = true;
            } else if (!takeIn(worst, row)) {
                break;
            }
        }
        return Optional.empty();
    }

    private double excess(int row) {
        return Vectors.dot(a[row], point) - b[row];
    }

    private boolean takeIn(int index, UpdatableQr.Split firstSplit) {
        double multiplier = 0;
        for (UpdatableQr.Split row = firstSplit; ; row = normals.split(a[index])) {
            double[] relief = normals.weights(row.along());
            double length = Vectors.norm(row.rest());
            double step = length < DEPENDENT ? Double.POSITIVE_INFINITY : excess(index) / (length * length);
            int leaving = -1;
            for (int k = 0; k < normals.size(); k++) {
                if (relief[k] > DEPENDENT && multipliers[k] / relief[k] < step) {
                    step = multipliers[k] / relief[k];
                    leaving = k;
                }
            }
            if (step == Double.POSITIVE_INFINITY) {
                return false;
            }
            if (length >= DEPENDENT) {
                Vectors.addScaled(point, -step, row.rest());
            }
            Vectors.addScaled(multipliers, -step, relief, 0, normals.size());
            multiplier += step;
            if (leaving < 0) {
                multipliers[normals.size()] = multiplier;
                normals.add(row);
                return true;
            }
            System.arraycopy(multipliers, leaving + 1, multipliers, leaving, normals.size() - leaving - 1);
            normals.remove(leaving);
        }
    }
}
