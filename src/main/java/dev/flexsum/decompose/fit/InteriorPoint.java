package dev.flexsum.decompose.fit;

import static dev.flexsum.linalg.Vectors.max;

import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.Optional;

/**
 * Solves a {@link LogProgram} by Mehrotra's predictor-corrector method, from a start that need not be feasible.
 *
 * <p>With slacks s and multipliers z, the optimum has {@code Gᵀz = 0}, and {@code s·z} is 0 on a constraint and 1 on a
 * logarithm. Where it is not unique, the method ends near the analytic centre of the optimal face. It gives nothing
 * where the rows leave no interior, and otherwise a point strictly inside all of them.
 */
final class InteriorPoint {
    private static final int MOST_ITERATIONS = 80;
    private static final double GAP = 1e-9;
    private static final double DIVERGED = 1e8;
    private static final double SHORT_OF_BOUNDARY = 0.9;
    private static final double TO_BOUNDARY = 0.995;

    /** Until the point is feasible, the slacks must shrink more slowly than the residuals, or it never would be. */
    private static final double LEAST_CENTRING = 0.2;

    private final LogProgram program;
    private final SkylineLdl normal;
    private final int rows;
    private final double[] x;
    private final double[] dx;

    // By row. The residual is h − G·x − s, and the aim is what a step should make of s·z.
    private final double[] slack;
    private final double[] multiplier;
    private final double[] residual;
    private final double[] aim;
    private final double[] inverseSlack;
    private final double[] dSlack;
    private final double[] dMultiplier;

    private InteriorPoint(LogProgram program) {
        this.program = program;
        this.normal = program.normalMatrix();
        this.rows = program.rows();
        this.x = new double[program.variables()];
        this.dx = new double[x.length];
        this.slack = new double[rows];
        this.multiplier = new double[rows];
        this.residual = new double[rows];
        this.aim = new double[rows];
        this.inverseSlack = new double[rows];
        this.dSlack = new double[rows];
        this.dMultiplier = new double[rows];
        for (int i = 0; i < rows; i++) {
            slack[i] = max(program.limit(i), program.typicalSlack(i));
            multiplier[i] = 1 / slack[i];
            residual[i] = program.limit(i) - slack[i];
        }
    }

    static Optional<double[]> solve(LogProgram program, Deadline deadline) {
        return new InteriorPoint(program).run(deadline);
    }

    private Optional<double[]> run(Deadline deadline) {
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            deadline.check();
            double gap = gapAfter(0);
            boolean feasible = feasible();
            if (!(gap < DIVERGED) || (gap < GAP && feasible)) {
                break;
            }
            factor();
            predict();
            double reach = Math.min(1, direction());
            double shrink = gapAfter(reach) / gap;
            step(gap * Vectors.clamp(shrink * shrink * shrink, feasible ? 0 : LEAST_CENTRING, 1), reach);
        }
        return feasible() ? Optional.of(x) : Optional.empty();
    }

    /** A corrector that shortens the step a lot has guessed wrong, and a short step keeps further from the boundary. */
    private void step(double centre, double predictorReach) {
        correct(centre, predictorReach);
        double reach = direction();
        if (reach < predictorReach / 2) {
            correct(centre, 0);
            reach = direction();
        }
        move(Math.min(1, reach * Vectors.clamp(reach, SHORT_OF_BOUNDARY, TO_BOUNDARY)));
    }

    /** The mean of {@code s·z} over the constraints, after a step of this length. */
    private double gapAfter(double step) {
        double sum = 0;
        double count = 0;
        for (int i = 0; i < rows; i++) {
            double counts = 1 - program.weight(i);
            sum += counts * (slack[i] + step * dSlack[i]) * (multiplier[i] + step * dMultiplier[i]);
            count += counts;
        }
        return sum / count;
    }

    private boolean feasible() {
        for (int i = 0; i < rows; i++) {
            if (!(slack[i] + 2 * residual[i] > 0)) {
                return false;
            }
        }
        return true;
    }

    private void factor() {
        normal.clear();
        for (int i = 0; i < rows; i++) {
            inverseSlack[i] = 1 / slack[i];
            program.addOuter(i, multiplier[i] * inverseSlack[i], normal);
        }
        normal.factor();
    }

    private void predict() {
        for (int i = 0; i < rows; i++) {
            aim[i] = program.weight(i);
        }
    }

    /** Aims at the central path, less the predictor's second-order error as far as the predictor could go. */
    private void correct(double centre, double reach) {
        for (int i = 0; i < rows; i++) {
            aim[i] = max(program.weight(i), centre) - reach * dSlack[i] * dMultiplier[i];
        }
    }

    /** Finds Newton's direction toward the aim, and tells how far it leads before a slack or multiplier is zero. */
    private double direction() {
        Arrays.fill(dx, 0);
        for (int i = 0; i < rows; i++) {
            program.addRow(i, (multiplier[i] * residual[i] - aim[i]) * inverseSlack[i], dx);
        }
        normal.solve(dx);
        double fastestFall = 0;
        for (int i = 0; i < rows; i++) {
            dSlack[i] = residual[i] - program.dot(i, dx);
            dMultiplier[i] = (aim[i] - multiplier[i] * dSlack[i]) * inverseSlack[i] - multiplier[i];
            fastestFall = max(fastestFall, max(-dSlack[i] * inverseSlack[i], -dMultiplier[i] / multiplier[i]));
        }
        return 1 / fastestFall;
    }

    private void move(double step) {
        Vectors.addScaled(x, step, dx);
        Vectors.addScaled(slack, step, dSlack);
        Vectors.addScaled(multiplier, step, dMultiplier);
        Vectors.addScaled(residual, -step, residual);
    }
}
