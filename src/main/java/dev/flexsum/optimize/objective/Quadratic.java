package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ojalgo.matrix.decomposition.Eigenvalue;
import org.ojalgo.matrix.store.RawStore;

/** {@code ½·xᵀq·x + cᵀx}, kept along the axes of q, where its proximal point is a division. */
public final class Quadratic implements Objective {
    private static final double ROUNDING = 1e-10;

    private final double[] c;
    private final List<double[]> axes = new ArrayList<>();
    private final List<Double> curvatures = new ArrayList<>();

    private Quadratic(double[] c) {
        this.c = c;
    }

    public static Quadratic linear(double[] c) {
        return new Quadratic(c);
    }

    /** Empty where q is not positive semidefinite. Only its symmetric part counts, as in the formula. */
    public static Optional<Quadratic> of(double[] c, double[][] q) {
        int size = c.length;
        double largest =
                Arrays.stream(q).mapToDouble(Vectors::largestMagnitude).max().orElseThrow();
        Quadratic objective = new Quadratic(c);
        if (largest == 0) {
            return Optional.of(objective);
        }
        double[][] symmetric = new double[size][size];
        for (int i = 0; i < size; i++) {
            for (int j = 0; j < size; j++) {
                symmetric[i][j] = (q[i][j] + q[j][i]) / (2 * largest);
            }
        }
        Eigenvalue<Double> eigen = Eigenvalue.R064.make(size, true);
        eigen.decompose(RawStore.wrap(symmetric));
        for (int k = 0; k < size; k++) {
            double curvature = eigen.getD().doubleValue(k, k);
            if (curvature < -ROUNDING * size) {
                return Optional.empty();
            }
            if (curvature > 0) {
                objective.axes.add(eigen.getV().sliceColumn(k).toRawCopy1D());
                objective.curvatures.add(curvature * largest);
            }
        }
        return Optional.of(objective);
    }

    /** One eigenvector of q, with its eigenvalue. */
    public record Axis(double[] direction, double curvature) {}

    public double[] linearTerm() {
        return c;
    }

    /** Those with a positive curvature. */
    public List<Axis> curvedAxes() {
        return IntStream.range(0, axes.size())
                .mapToObj(k -> new Axis(axes.get(k), curvatures.get(k)))
                .toList();
    }

    @Override
    public double value(double[] point) {
        double value = Vectors.dot(c, point);
        for (int k = 0; k < axes.size(); k++) {
            double along = Vectors.dot(axes.get(k), point);
            value += curvatures.get(k) * along * along / 2;
        }
        return value;
    }

    @Override
    public double[] proximal(double[] from, double weight, ProjectionJacobian jacobian) {
        double[] point = Vectors.plus(from, -weight, c);
        for (int t = 0; t < c.length; t++) {
            jacobian.addDiagonal(t, 1);
        }
        for (int k = 0; k < axes.size(); k++) {
            double shrink = 1 / (1 + weight * curvatures.get(k)) - 1;
            Vectors.addScaled(point, shrink * Vectors.dot(axes.get(k), point), axes.get(k));
            jacobian.addOuter(shrink, axes.get(k));
        }
        return point;
    }

    @Override
    public double priceScale(double[] near, double reachKw) {
        return Vectors.largestMagnitude(gradient(near)) + 0.01 * steepest() * reachKw;
    }

    private double[] gradient(double[] point) {
        double[] slope = c.clone();
        for (int k = 0; k < axes.size(); k++) {
            Vectors.addScaled(slope, curvatures.get(k) * Vectors.dot(axes.get(k), point), axes.get(k));
        }
        return slope;
    }

    private double steepest() {
        return curvatures.stream().mapToDouble(curvature -> curvature).max().orElse(0);
    }

    /** The tangent's rise across the box, and the most that the curvature adds at a corner. */
    @Override
    public double reach(Box range) {
        double[] widths = range.widths();
        double[] slope = gradient(Vectors.plus(range.lower(), 0.5, widths));
        double reach = steepest() * Vectors.dot(widths, widths) / 8;
        for (int t = 0; t < widths.length; t++) {
            reach += Math.abs(slope[t]) * widths[t];
        }
        return reach;
    }

    /** The axes that q has no part in are free, at their price in c. */
    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        Box range = Box.open(point.length);
        for (double[] axis : axes) {
            for (int t = 0; t < point.length; t++) {
                if (axis[t] != 0) {
                    range.lower()[t] = point[t];
                    range.upper()[t] = point[t];
                }
            }
        }
        return new LinearPiece(c, range);
    }

    @Override
    public StepCosts along(double[] point, double reachKw) {
        double[] slope = gradient(point);
        double[] diagonal = new double[c.length];
        for (int k = 0; k < axes.size(); k++) {
            Vectors.addScaled(diagonal, curvatures.get(k), Vectors.times(axes.get(k), axes.get(k)));
        }
        return StepCosts.of(
                (t, kw) -> (kw - point[t]) * (slope[t] + diagonal[t] * (kw - point[t]) / 2),
                t -> diagonal[t] == 0
                        ? new double[0]
                        : new double[] {point[t], point[t] - reachKw / 3, point[t] + reachKw / 3});
    }

    @Override
    public Optional<double[]> linearPrice() {
        return axes.isEmpty() ? Optional.of(c) : Optional.empty();
    }
}
