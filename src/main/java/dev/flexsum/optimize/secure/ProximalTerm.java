package dev.flexsum.optimize.secure;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.Sensitivities;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * Stands in for the curvature that the rows lack. Without it the linear programme's optimum, which is nearly flat, hops between far
 * corners for ever.
 *
 * <p>It is a diagonal guess at the Hessian of the Lagrangian, so it grows with the rows' prices, and a step in which nothing binds
 * has none. One part is the same for all sets, and works as a trust region: it stiffens while a step's rows keep missing, and softens
 * once they are accurate. The other bounds the curvature of each current's circle.
 */
final class ProximalTerm {
    /** Per kW, as a share of the price: about the curvature of a voltage in a low-voltage street. */
    private static final double USUAL = 1e-3;

    private static final double LEAST = USUAL / 4;
    private static final double HURRIED = 10 * USUAL;
    private static final double FACTOR = 4;

    /** A step keeps this share of its last price, so that one which is slack for a round does not swing back freely. */
    private static final double MEMORY = 0.3;

    /** The bound on a circle's curvature is met only where all sets move the same way, so this share of it is enough. */
    private static final double OF_CIRCLE = 0.1;

    private static final double ACCURATE = OperatingLimits.TOLERANCE / 2;

    private final List<StepTangents> steps;
    private final double[] shares;
    private final double[] prices;
    private double perDual = 1;

    ProximalTerm(List<StepTangents> steps) {
        this.steps = steps;
        shares = Vectors.filled(steps.size(), USUAL);
        prices = new double[steps.size()];
    }

    /**
     * Learns from a round whose flows have been run.
     *
     * @param congestion by step, the sum of its rows' prices for each kW of the set that counts most
     * @param priceFactor the ratio of those prices to the programme's duals
     * @param hurried whether a secure schedule soon matters more than the best one
     */
    void adapt(double[] congestion, double priceFactor, boolean hurried) {
        perDual = priceFactor;
        for (int t = 0; t < shares.length; t++) {
            StepTangents step = steps.get(t);
            if (hurried) {
                shares[t] = FACTOR * Math.max(shares[t], HURRIED);
            } else if (step.error() < ACCURATE / FACTOR) {
                shares[t] = Math.max(LEAST, shares[t] / FACTOR);
            } else if (prices[t] > 0 && step.error() > Math.max(ACCURATE, step.errorBefore() / 2)) {
                shares[t] *= FACTOR;
            }
            prices[t] = Math.max(congestion[t] / priceFactor, MEMORY * prices[t]);
        }
    }

    /** By set and axis. */
    double[][] stiffness(LinearisedProblem linear) {
        double[][] stiffness = new double[linear.steered()][linear.dimension()];
        Parallel.forEach(steps.size(), t -> {
            for (int axis : linear.axesOf(t)) {
                Arrays.stream(stiffness).forEach(own -> own[axis] = shares[t] * prices[t]);
            }
            for (Tangent row : steps.get(t).rows()) {
                Sensitivities.Gradient across = row.across();
                if (across != null && row.price() > 0) {
                    addCircle(
                            stiffness,
                            linear,
                            t,
                            across,
                            OF_CIRCLE * Math.min(1, shares[t] / USUAL) * row.price() / (perDual * row.limit()));
                }
            }
        });
        return stiffness;
    }

    /** The matrix τ·τᵀ lies under the diagonal one of |τ|·Σ|τ|. */
    private static void addCircle(
            double[][] stiffness, LinearisedProblem linear, int step, Sensitivities.Gradient across, double weight) {
        double sum = 0;
        for (int axis : linear.axesOf(step)) {
            for (int set = 0; set < stiffness.length; set++) {
                sum += linear.canMove(set, axis) ? Math.abs(linear.slope(set, axis, across)) : 0;
            }
        }
        for (int axis : linear.axesOf(step)) {
            for (int set = 0; set < stiffness.length; set++) {
                stiffness[set][axis] += weight * sum * Math.abs(linear.slope(set, axis, across));
            }
        }
    }
}
