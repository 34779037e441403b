package dev.flexsum.linprog;

import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import org.jspecify.annotations.Nullable;

/**
 * One block of a linear programme with its part of the primal-dual iterate. Each column x lies between 0 and an upper
 * bound, with the slack s to that bound, and the multipliers z and w of the two bounds.
 *
 * <p>A fleet's blocks fill much of the heap, so a direction is not kept: it is worked out again from its duals where it
 * is needed.
 */
public final class Block {
    /** What the builder knows of the columns. The block takes over the arrays. */
    record Columns(double[] upper, double[] cost, double @Nullable [] curvature) {}

    /**
     * The way back to the builder's terms.
     *
     * @param place of each of the builder's rows
     * @param output by column; negative where it counts toward none
     * @param atZero the outputs where all columns are zero
     */
    record Readout(int[] place, int[] output, double[] atZero) {}

    private final NormalEquations equations;
    private final Ports ports;
    private final double[] rightSide;
    private final Readout readout;
    private final double @Nullable [] curvature;

    private final double[] x;
    private final double[] s;
    private final double[] z;
    private final double[] w;
    private final double[] reducedCost;
    private final double[] y;

    /** The duals' direction, for the own rows and then the ports. */
    private final double[] dy;

    /** The predictor's direction of x, which only corrects the next one and so needs few digits. */
    private final float[] predicted;

    private double regularisation;

    Block(NormalEquations equations, Ports ports, double[] rightSide, Columns columns, Readout readout) {
        this.equations = equations;
        this.ports = ports;
        this.rightSide = rightSide;
        this.readout = readout;
        curvature = columns.curvature();
        s = columns.upper();
        reducedCost = columns.cost();
        x = new double[s.length];
        z = new double[s.length];
        w = new double[s.length];
        predicted = new float[s.length];
        y = new double[equations.rows()];
        dy = new double[rightSide.length];
    }

    /** The heap that it takes. */
    public long bytes() {
        return equations.bytes()
                + 6 * Memory.bytesOfArray(x.length)
                + 2 * Memory.bytesOfArray(dy.length)
                + 12L * y.length
                + Memory.bytesOfArray(readout.atZero().length);
    }

    /** Before the solve, the largest cost of any column, either way. */
    public double highestCost() {
        return Vectors.largestMagnitude(reducedCost);
    }

    /** The outputs at the latest iterate. */
    public double[] outputs() {
        double[] outputs = readout.atZero().clone();
        for (int j = 0; j < x.length; j++) {
            if (readout.output()[j] >= 0) {
                outputs[readout.output()[j]] += x[j];
            }
        }
        return outputs;
    }

    /** How much the optimum rises with the right side of one of the builder's rows. */
    public double dual(int row) {
        return y[readout.place()[row]];
    }

    Ports ports() {
        return ports;
    }

    int columns() {
        return x.length;
    }

    int rows() {
        return y.length;
    }

    boolean isCurved() {
        return curvature != null;
    }

    /** Before {@link #start}, the sum of the logarithms of the columns' ranges. */
    double logRanges() {
        double sum = 0;
        for (double range : s) {
            sum += Math.getExponent(range) * Math.log(2);
        }
        return sum;
    }

    /**
     * Puts each column on its own central path, as if there were no rows. That start is dual feasible for a linear cost.
     *
     * @param leastSlope the primal regularisation, as the rise in a column's cost per unit over its range
     */
    void start(double mu, double leastSlope) {
        regularisation = leastSlope;
        for (int j = 0; j < x.length; j++) {
            double range = s[j];
            double pull = Math.abs(reducedCost[j]) * range / mu;
            double near = 2 * range / (2 + pull + Math.sqrt(pull * pull + 4));
            x[j] = reducedCost[j] > 0 ? near : range - near;
            s[j] = reducedCost[j] > 0 ? range - near : near;
            z[j] = mu / x[j];
            w[j] = mu / s[j];
            reducedCost[j] += curvature == null ? 0 : curvature[j] * x[j];
        }
    }

    void raiseRegularisation(double factor) {
regularisation *= factor;
}

/** The diagonal of the scaling matrix Θ. */
    private double[] theta(Scratch scratch) {
        double[] theta = scratch.theta;
        for (int j = 0; j < x.length; j++) {
            double product = x[j] * s[j];
            double range = x[j] + s[j];
            theta[j] = product * range / ((z[j] * s[j] + w[j] * x[j]) * range + regularisation * product);
        }
        for (int j = 0; curvature != null && j < x.length; j++) {
            theta[j] /= 1 + theta[j] * curvature[j];
        }
        return theta;
    }

    /** Factors, and begins the predictor: the Newton step toward zero complementarity. */
    void beginPredictor(double[][] schur, double[] ofPorts, Scratch scratch) {
        double[] theta = theta(scratch);
        equations.factor(theta, schur, scratch);
        double[] reached = scratch.byColumn;
        for (int j = 0; j < x.length; j++) {
            reached[j] = x[j] - theta[j] * reducedCost[j];
        }
        eliminate(reached, ofPorts);
    }

    private void eliminate(double[] reached, double[] ofPorts) {
        System.arraycopy(rightSide, 0, dy, 0, dy.length);
        equations.matrix().subtractProduct(reached, dy);
        equations.eliminate(dy, ofPorts);
    }

    /** Completes the predictor, given the direction of the ports' duals. */
    void endPredictor(double[] ofPorts, StepLimits limits, Scratch scratch) {
        equations.substitute(dy, ofPorts, scratch);
        double[] priced = priced(scratch);
        double[] theta = theta(scratch);
        double rising = 0;
        double falling = 0;
        double now = 0;
        double byPrimal = 0;
        double byBoth = 0;
        for (int j = 0; j < x.length; j++) {
            double dx = theta[j] * (priced[j] - reducedCost[j]);
            predicted[j] = (float) dx;
            double ofX = dx / x[j];
            double ofS = -dx / s[j];
            rising = max(rising, max(ofX, ofS));
            falling = max(falling, -min(ofX, ofS));
            now += x[j] * z[j] + s[j] * w[j];
            byPrimal += dx * (z[j] - w[j]);
            byBoth += dx * (w[j] * (1 + ofS) - z[j] * (1 + ofX));
        }
        limits.addFalls(falling, 1 + rising);
        limits.addProducts(now, byPrimal, -now - byPrimal, byBoth);
    }

    private double[] priced(Scratch scratch) {
        equations.matrix().transposedProduct(dy, scratch.byColumn);
        return scratch.byColumn;
    }

    /** What x·z is to become, over x: the target, less the predictor's second-order term. */
    private double lowerAim(int j, Centring centring) {
        double perX = 1 / x[j];
        return (centring.mu() + centring.secondOrder() * predicted[j] * z[j] * (1 + predicted[j] * perX)) * perX;
    }

    private double upperAim(int j, Centring centring) {
        double perS = 1 / s[j];
        return (centring.mu() - centring.secondOrder() * predicted[j] * w[j] * (1 - predicted[j] * perS)) * perS;
    }

    /**
     * Where the corrector aims.
     *
     * @param mu the complementarity of each pair
     * @param secondOrder the weight of the predictor's second-order term
     */
    record Centring(double mu, double secondOrder) {}

    void beginCorrector(Centring centring, double[] ofPorts, Scratch scratch) {
        double[] theta = theta(scratch);
        double[] reached = scratch.byColumn;
        for (int j = 0; j < x.length; j++) {
            reached[j] = x[j] + theta[j] * (lowerAim(j, centring) - upperAim(j, centring) - reducedCost[j]);
        }
        eliminate(reached, ofPorts);
    }

    void endCorrector(Centring centring, double[] ofPorts, StepLimits limits, Scratch scratch) {
        equations.substitute(dy, ofPorts, scratch);
        double[] priced = priced(scratch);
        double[] theta = theta(scratch);
        double primalFall = 0;
        double dualFall = 0;
        double check = 0;
        for (int j = 0; j < x.length; j++) {
            double lowerAim = lowerAim(j, centring);
            double upperAim = upperAim(j, centring);
            double dx = theta[j] * (priced[j] + (lowerAim - upperAim - reducedCost[j]));
            double ofX = dx / x[j];
            double ofS = -dx / s[j];
            primalFall = max(primalFall, -min(ofX, ofS));
            dualFall = max(dualFall, 1 + max(ofX - lowerAim / z[j], ofS - upperAim / w[j]));
            check += dx;
        }
        limits.addFalls(Double.isFinite(check) ? primalFall : Double.NaN, dualFall);
    }

    /** Follows the corrector by a primal and a dual step. */
    void move(Centring centring, double primal, double dual, Scratch scratch) {
        double[] priced = priced(scratch);
        double[] theta = theta(scratch);
        for (int j = 0; j < x.length; j++) {
            double lowerAim = lowerAim(j, centring);
            double upperAim = upperAim(j, centring);
            double dx = theta[j] * (priced[j] + (lowerAim - upperAim - reducedCost[j]));
            z[j] += dual * (lowerAim - z[j] * (1 + dx / x[j]));
            w[j] += dual * (upperAim - w[j] * (1 - dx / s[j]));
            x[j] += primal * dx;
            s[j] -= primal * dx;
            reducedCost[j] -= dual * priced[j];
            theta[j] = dx;
        }
        for (int j = 0; curvature != null && j < x.length; j++) {
            reducedCost[j] += primal * curvature[j] * theta[j];
        }
        Vectors.addScaled(y, dual, dy, 0, y.length);
    }
}
