package dev.flexsum.optimize.dual;

import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/**
 * Maximises a {@link DualFunction} by damped semismooth Newton steps: to the maximiser of a {@link DualModel}, followed
 * by a line search if the true dual does not rise.
 *
 * <p>Where no set responds, the generalised Hessian is singular. Damping in proportion to the residual then keeps each
 * dual variable within a trust region of its own, and vanishes near the optimum. A trust radius is in units of the
 * sets' sizes. The constants here were chosen by counting sweeps on synthetic fleets; they affect speed, never what is
 * proved.
 */
public final class NewtonAscent {
    private static final double FIRST_RADIUS = 3;
    private static final double LEAST_DAMPING = 1e-11;
    private static final int PARTIAL_ATTEMPTS = 4;
    private static final int MODEL_STEPS = 12;
    private static final int CAREFUL_MODEL_STEPS = 30;

    /** As a share of a group's size. */
    private static final double PREDICTOR_DAMPING = 3e-4;

    private final double[][] radius;

    public NewtonAscent(CouplingGroups groups) {
        radius = groups.zeros();
        changeRadii(old -> FIRST_RADIUS);
    }

    /**
     * The fleet's price may fall to zero in one step. On a day that turns out not to set the peak it has to, and the sets, which
     * are centred where that price led them, hardly respond.
     */
    void startRound(DualFunction dual, double[][] scaledPrice) {
        changeRadii(old -> Vectors.clamp(old, 2, 10));
        int fleet = dual.groups().fleet();
        for (int t = 0; t < radius[fleet].length && !dual.linear(); t++) {
            radius[fleet][t] += Math.abs(scaledPrice[fleet][t]);
        }
    }

    /**
     * The next point, which is always the one swept last. {@code from} must be the one swept last before.
     *
     * @param careful whether to spend more on each step, because cheap steps have not done well
     */
    public DualFunction.Point step(DualFunction dual, DualFunction.Point from, boolean careful, Deadline deadline) {
        // Without limits the model's steps are cheap, and each can drop only a few of the steps that tie for a peak.
        int modelSteps = careful || dual.groups().fleet() == 0 ? CAREFUL_MODEL_STEPS : MODEL_STEPS;
        double[][] maximiser = new DualModel(dual, from, damping(dual, from)).maximiser(modelSteps);
        LineSearch line = new LineSearch(dual, from, BlockVectors.plus(maximiser, -1, from.scaledPrice()));
        LineSearch.Trial whole = line.at(1);
        adaptRadii(from, whole.point(), line.direction());
        if (line.rises(whole)) {
            return whole.point();
        }
        LineSearch partly = line;
        LineSearch.Trial trial = whole;
        for (int attempt = 0; attempt < PARTIAL_ATTEMPTS && dual.groups().fleet() > 1; attempt++) {
            partly = partly.shortenedWhereOvershot(trial);
            trial = partly.at(1);
            if (partly.startsUphill() && partly.rises(trial)) {
                return trial.point();
            }
        }
        changeRadii(old -> 0.7 * old);
        return (careful ? line.maximise(whole, deadline) : line.backtrack(whole, deadline)).point();
    }

    /**
     * Starts a round with a predictor step, which costs no sweep: to its model's maximiser near a guess. The last sweep's Jacobian
     * still holds, as most sets stay on the same face.
     *
     * @param lastSums the last sweep's, on whose points the round is centred
     */
    double[][] predict(DualFunction next, double[][] lastSums, double[][] guess) {
        startRound(next, guess);
        double[][] fall = next.subproblems().linearResponse(guess);
        // The model's values are only compared with each other, so any proximal term will do.
        DualFunction.Point origin =
                next.given(guess, new ProximalSubproblems.Response(BlockVectors.plus(lastSums, -1, fall), 0));
        double[][] damping = next.groups().zeros();
        for (int g = 0; g < damping.length; g++) {
            Arrays.fill(damping[g], PREDICTOR_DAMPING * next.subproblems().sizeOf(g));
        }
        return new DualModel(next, origin, damping).maximiser(MODEL_STEPS);
    }

    private double[][] damping(DualFunction dual, DualFunction.Point from) {
        double[][] damping = dual.groups().zeros();
        for (int g = 0; g < damping.length; g++) {
            double shared = Vectors.largestMagnitude(from.residual()[g]) / 2;
            double least = LEAST_DAMPING * dual.subproblems().sizeOf(g);
            for (int t = 0; t < damping[g].length; t++) {
                damping[g][t] = Vectors.max(Math.abs(from.residual()[g][t]), shared) / radius[g][t] + least;
            }
        }
        return damping;
    }

    /** A scaled price whose residual still points along its step was held back; one that overshot went too far. */
    private void adaptRadii(DualFunction.Point from, DualFunction.Point to, double[][] direction) {
        for (int g = 0; g < radius.length; g++) {
            double notable = Vectors.largestMagnitude(from.residual()[g]) / 5;
            for (int t = 0; t < radius[g].length; t++) {
                double side = Math.signum(direction[g][t]);
                double before = Math.max(side * from.residual()[g][t], notable);
                double after = side * to.residual()[g][t];
                double own = radius[g][t];
                if (after < -before) {
                    own = Vectors.clamp(2 * Math.abs(direction[g][t]) * before / (before - after), own / 5, own);
                } else if (after > before / 5) {
                    own *= 4;
                }
                radius[g][t] = Vectors.clamp(own, 1e-9, 1e9);
            }
        }
    }

    private void changeRadii(DoubleUnaryOperator change) {
        for (double[] own : radius) {
            Arrays.setAll(own, t -> change.applyAsDouble(own[t]));
        }
    }
}
