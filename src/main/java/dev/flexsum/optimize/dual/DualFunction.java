package dev.flexsum.optimize.dual;

import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The Lagrangian dual of one proximal round: a concave, piecewise-quadratic function of the dual variables, one per
 * group and axis. Its gradient is the primal residual: the difference between what the sets do and what the objective
 * and the limits ask for.
 *
 * <p>The dual variables are kept as <em>scaled prices</em>, a price times {@code stepSize}, as in the scaled form of
 * ADMM. The objective has a primal variable of its own, which acts as one more set, as large as the fleet, and moves
 * the other way.
 *
 * @param soft whether limits are a penalty of half the squared excess, instead of a must
 * @param linear whether the objective is; it then wants whatever the devices do, and the fleet's price is no unknown
 * @param centre the objective's point at the end of the last round
 */
public record DualFunction(
        CouplingGroups groups,
        ProximalSubproblems subproblems,
        Objective objective,
        boolean soft,
        boolean linear,
        double stepSize,
        double[] centre) {

    /**
     * The dual at one scaled price.
     *
     * @param objectivePoint the objective's own point
     * @param residual the gradient; zero for a limit that is slack and unpriced
     * @param noise the order of the rounding in {@code value}
     */
    public record Point(
            double[][] scaledPrice,
            ProximalSubproblems.Response response,
            double[] objectivePoint,
            ProjectionJacobian objectiveJacobian,
            double[][] residual,
            double value,
            double noise) {

        double[][] sums() {
            return response.sums();
        }
    }

    /** The next round's, with the step size times a factor. */
    DualFunction next(double factor, Point last) {
        return new DualFunction(groups, subproblems, objective, soft, linear, factor * stepSize, last.objectivePoint());
    }

    public Point at(double[][] scaledPrice) {
        return given(scaledPrice, subproblems.respond(scaledPrice));
    }

    /** The dual where the devices' response is known, or predicted. */
    Point given(double[][] scaledPrice, ProximalSubproblems.Response response) {
        int fleet = groups.fleet();
        double size = objectiveSize();
        ProjectionJacobian jacobian = new ProjectionJacobian(groups.dimension());
        jacobian.weigh(size);
        double[] objectivePoint = linear
                ? response.sums()[fleet]
                : objective.proximal(Vectors.plus(centre, size, scaledPrice[fleet]), stepSize * size, jacobian);
        double[][] residual = groups.zeros();
        residual[fleet] = Vectors.plus(response.sums()[fleet], -1, objectivePoint);
        double[] moved = moved(objectivePoint);
        double worth = stepSize * objective.value(objectivePoint);
        double value = (response.proximalTerm() + Vectors.dot(moved, moved) / size) / 2 + worth;
        value += Vectors.dot(scaledPrice[fleet], residual[fleet]);
        double noise =
                Math.abs(worth) + Math.abs(value) + Vectors.norm(scaledPrice[fleet]) * Vectors.norm(objectivePoint);
        for (int g = 0; g < fleet; g++) {
            GridLimit limit = groups.limit(g);
            double[] sum = response.sums()[g];
            for (int t = 0; t < sum.length; t++) {
                double z = scaledPrice[g][t];
                double bound = z > 0 ? limit.highKw()[t] : limit.lowKw()[t];
                residual[g][t] = z == 0 ? limit.excess(sum, t) : sum[t] - bound - compliance() * z;
                value += z * (residual[g][t] + compliance() * z / 2);
                noise += Math.abs(z * sum[t]);
            }
        }
        return new Point(scaledPrice, response, objectivePoint, jacobian, residual, value, 1e-14 * noise);
    }

    private double[] moved(double[] objectivePoint) {
        return linear ? new double[objectivePoint.length] : Vectors.plus(objectivePoint, -1, centre);
    }

    private double objectiveSize() {
        return subproblems.sizeOf(groups.fleet());
    }

    /** How far a soft limit gives way per unit of scaled price. */
    double compliance() {
        return soft ? 1 / stepSize : 0;
    }

    /** The prices that a point stands for. The fleet's is a slope of the objective at its own point. */
    double[][] prices(Point point) {
        double[][] prices = BlockVectors.scaled(1 / stepSize, point.scaledPrice());
        Vectors.addScaled(prices[groups.fleet()], -1 / (stepSize * objectiveSize()), moved(point.objectivePoint()));
        return prices;
    }

    /** What must be added to the least cost at a point's prices, to bound the objective from below. */
    double constantOfBound(Point point) {
        double atWanted = Vectors.dot(prices(point)[groups.fleet()], point.objectivePoint());
        return objective.value(point.objectivePoint()) - atWanted - penalty(point);
    }

    /** The value that the round would end with, to first order. */
    public double predictedValue(Point point) {
        return objective.value(point.objectivePoint())
                + penalty(point)
                + BlockVectors.dot(point.scaledPrice(), point.residual()) / stepSize;
    }

    /** The penalty on soft limits that give way as far as their prices say. */
    private double penalty(Point point) {
        double[][] onLimits = Arrays.copyOf(point.scaledPrice(), groups.fleet());
        return compliance() * compliance() * BlockVectors.dot(onLimits, onLimits) / 2;
    }

    /** Whether each group's residuals are within some kW plus a share of its size. */
    public boolean residualsWithin(Point point, double kw, double shareOfSize) {
        return IntStream.rangeClosed(0, groups.fleet())
                .allMatch(
                        g -> Vectors.largestMagnitude(point.residual()[g]) <= kw + shareOfSize * subproblems.sizeOf(g));
    }

    /** Whether the residual norm is within a share of the round's proximal term. Both are squares. */
    boolean isSolved(Point point, double share) {
        return residualNorm(point) <= share * point.response().proximalTerm();
    }

    /** Σ‖residual‖² / size, which compares with the devices' proximal term. */
    double residualNorm(Point point) {
        double residualNorm = 0;
        for (int g = 0; g <= groups.fleet(); g++) {
            residualNorm += Vectors.dot(point.residual()[g], point.residual()[g]) / subproblems.sizeOf(g);
        }
        return residualNorm;
    }
}
