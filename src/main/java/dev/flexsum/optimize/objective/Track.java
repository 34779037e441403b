package dev.flexsum.optimize.objective;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;

/** The root mean square, over the steps, of the distance from a target. An instant is one step with two axes. */
public record Track(double[] target, int steps) implements Objective {

    @Override
    public double value(double[] point) {
        return Vectors.norm(Vectors.plus(point, -1, target)) / Math.sqrt(steps);
    }

    /** Moves a fixed length toward the target, and stops there. */
    @Override
    public double[] proximal(double[] from, double weight, ProjectionJacobian jacobian) {
        double[] miss = Vectors.plus(from, -1, target);
        double distance = Vectors.norm(miss);
        double covered = weight / Math.sqrt(steps) / distance;
        if (covered >= 1) {
            return target.clone();
        }
        for (int t = 0; t < from.length; t++) {
            jacobian.addDiagonal(t, 1 - covered);
        }
        jacobian.span(covered / (distance * distance), miss);
        return Vectors.plus(from, -covered, miss);
    }

    @Override
    public double priceScale(double[] near, double reachKw) {
        return 1.0 / steps;
    }

    @Override
    public double reach(Box range) {
        double[] nearest = new double[target.length];
        double[] furthest = new double[target.length];
        for (int t = 0; t < target.length; t++) {
            double low = range.lower()[t];
            double high = range.upper()[t];
            nearest[t] = Vectors.clamp(target[t], low, high);
            furthest[t] = 2 * target[t] < low + high ? high : low;
        }
        return value(furthest) - value(nearest);
    }

    /** Only one point is nearest to the target. */
    @Override
    public LinearPiece linearPiece(double[] point, double[] slope) {
        return new LinearPiece(new double[point.length], Box.point(point));
    }

    @Override
    public StepCosts along(double[] point, double reachKw) {
        double[] miss = Vectors.plus(point, -1, target);
        double squares = Vectors.dot(miss, miss);
        double bend = Math.min(Math.sqrt(squares), reachKw);
        return StepCosts.of(
                (t, kw) -> Math.sqrt(
                        (Math.max(0, squares - miss[t] * miss[t]) + (kw - target[t]) * (kw - target[t])) / steps),
                t -> new double[] {target[t], point[t], point[t] - bend / 3, point[t] + bend / 3});
    }

    @Override
    public double lowest() {
        return 0;
    }
}
