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
 * <p>A large fleet's blocks fill much of the heap, so they do not keep their {@link StepVectors}: those are worked out again from
 * the duals' direction, unless the {@link Scratch} still has them.
 */
public final class Block {
    /** The share of its distance to a bound that a projected Newton step leaves a variable. */
    private static final double LEAST_LEFT = 0.1;

    /** What the builder knows of the columns. The block takes over the arrays. */
    record Columns(double[] upper, double[] cost, double @Nullable [] curvature) {}

    private final NormalEquations equations;
    private final Ports ports;
    private final double[] rightSide;
    private final Readout readout;
    private final double @Nullable [] curvature;

    private final double[] x;
    private final double[] s;
    private final double[] z;
    private final double[] w;
    private final BoundPairs lower;
    private final BoundPairs upper;
    private final double[] reducedCost;
    private final double[] y;

    /** The duals' direction, for the own rows and then the ports. */
    private final double[] dy;

    /** The predictor's direction of x, which only corrects the next one and so needs few digits. */
    private final float[] predicted;

    private double regularisation;
    private double weight = 1;
    private boolean balancing;

    /** The complementarity of each pair at which the corrector aims. */
    private double aim;

    /** Stands for the current iterate in some {@link StepVectors}. */
    private Object iterate = new Object();

    private StepLimits limits = new StepLimits();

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
        lower = new BoundPairs(x, z, 1);
        upper = new BoundPairs(s, w, -1);
        predicted = new float[s.length];
        y = new double[equations.rows()];
        dy = new double[rightSide.length];
    }

    /**
     * Counts its columns this many times in the barrier. A block that balances thousands of others is otherwise driven to its
     * bounds at once, and then shortens every step.
     */
    public Block weighted(double times) {
        weight = times;
        balancing = true;
        return this;
    }

    /** The heap that it takes, without the indices that it shares. */
    public long bytes() {
        return equations.bytes()
                + 11 * Memory.bytesOfArray(x.length) / 2
                + 2 * Memory.bytesOfArray(dy.length)
                + 8L * y.length
                + Memory.bytesOfArray(readout.atZero().length);
    }

    /** Before the solve, the largest cost of any column, either way. */
    public double highestCost() {
        return Vectors.largestMagnitude(reducedCost);
    }

    /** The outputs at the latest iterate. */
    public double[] outputs() {
        return readout.outputs(x);
    }

    /** How much the optimum rises with the right side of one of the builder's rows. */
    public double dual(int row) {
        return y[readout.place()[row]];
    }

    /** Those of the latest direction. */
    StepLimits limits() {
        return limits;
    }

    /** Whether it takes up what the others give. */
    boolean balances() {
        return balancing;
    }

    Ports ports() {
        return ports;
    }

    int columns() {
        return x.length;
    }

    /** The weighted number of its bounds. */
    double pairs() {
        return 2 * weight * x.length;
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
        double own = weight * mu;
        for (int j = 0; j < x.length; j++) {
            double range = s[j];
            double pull = Math.abs(reducedCost[j]) * range / own;
            double near = 2 * range / (2 + pull + Math.sqrt(pull * pull + 4));
            x[j] = reducedCost[j] > 0 ? near : range - near;
            s[j] = reducedCost[j] > 0 ? range - near : near;
            z[j] = own / x[j];
            w[j] = own / s[j];
            reducedCost[j] += curvature == null ? 0 : curvature[j] * x[j];
        }
    }

    void raiseRegularisation(double factor) {
        regularisation *= factor;
        iterate = new Object();
    }

    /** The diagonal of the scaling matrix Θ. Here and below, loops stay plain enough for the compiler to vectorise. */
    private double[] theta(Scratch scratch) {
        StepVectors step = scratch.vectors;
        double[] theta = step.theta;
        if (step.lacks(StepVectors.Stage.THETA, iterate)) {
            for (int j = 0; j < x.length; j++) {
                theta[j] = z[j] * s[j] + w[j] * x[j];
            }
            for (int j = 0; j < x.length; j++) {
                double product = x[j] * s[j];
                double range = x[j] + s[j];
                theta[j] = product * range / (theta[j] * range + regularisation * product);
            }
            for (int j = 0; curvature != null && j < x.length; j++) {
                theta[j] /= 1 + theta[j] * curvature[j];
            }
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
    void endPredictor(double[] ofPorts, Scratch scratch) {
        limits = new StepLimits();
        equations.substitute(dy, ofPorts, scratch);
        double[] priced = scratch.byColumn;
        equations.matrix().transposedProduct(dy, priced);
        double[] theta = theta(scratch);
        double rising = 0;
        double falling = 0;
        double now = 0;
        double byPrimal = 0;
        double byBoth = 0;
        for (int j = 0; j < x.length; j++) {
            double dx = theta[j] * (priced[j] - reducedCost[j]);
            predicted[j] = (float) dx;
            double perProduct = dx / (x[j] * s[j]);
            double ofX = perProduct * s[j];
            double ofS = -perProduct * x[j];
            rising = max(max(ofX, ofS), rising);
            falling = min(min(ofX, ofS), falling);
            now += x[j] * z[j] + s[j] * w[j];
            byPrimal += dx * (z[j] - w[j]);
            byBoth += dx * (w[j] * (1 + ofS) - z[j] * (1 + ofX));
        }
        limits.addFalls(Math.abs(falling), 1 + rising);
        limits.addProducts(now, byPrimal, -now - byPrimal, byBoth);
    }

    /** What x·z is to become over x, and s·w over s: the aim, less the predictor's second-order term. */
    private void findAims(Scratch scratch) {
        StepVectors step = scratch.vectors;
        theta(scratch);
        if (step.lacks(StepVectors.Stage.AIMS, iterate)) {
            double[] moved = scratch.byColumn;
            for (int j = 0; j < x.length; j++) {
                moved[j] = predicted[j];
            }
            lower.aimAt(aim, moved, step.lowerAim);
            upper.aimAt(aim, moved, step.upperAim);
        }
    }

    /** Begins the step toward a complementarity of mu in each pair. */
    void beginCorrector(double mu, double[] ofPorts, Scratch scratch) {
        StepVectors step = scratch.vectors;
        aim = weight * mu;
        findAims(scratch);
        double[] reached = scratch.byColumn;
        for (int j = 0; j < x.length; j++) {
            reached[j] = x[j] + step.theta[j] * (step.lowerAim[j] - step.upperAim[j] - reducedCost[j]);
        }
        eliminate(reached, ofPorts);
    }

    /** The corrector's direction of x. */
    private double[] direction(Scratch scratch) {
        StepVectors step = scratch.vectors;
        findAims(scratch);
        double[] dx = step.dx;
        if (step.lacks(StepVectors.Stage.DIRECTION, iterate)) {
            equations.matrix().transposedProduct(dy, step.priced);
            for (int j = 0; j < x.length; j++) {
                dx[j] = step.theta[j] * (step.priced[j] + (step.lowerAim[j] - step.upperAim[j] - reducedCost[j]));
            }
        }
        return dx;
    }

    void endCorrector(double[] ofPorts, Scratch scratch) {
        limits = new StepLimits();
        StepVectors step = scratch.vectors;
        equations.substitute(dy, ofPorts, scratch);
        double[] dx = direction(scratch);
        lower.limitSteps(dx, step.lowerAim, limits);
        upper.limitSteps(dx, step.upperAim, limits);
    }

    /** Factors, and begins a plain Newton step toward a complementarity of mu in each pair. */
    void beginNewtonStep(double mu, double[][] schur, double[] ofPorts, Scratch scratch) {
        equations.factor(theta(scratch), schur, scratch);
        beginCorrector(mu, ofPorts, scratch);
    }

    /** Takes a share of that step, but stops each variable short of its bound. Returns how many columns were stopped. */
    int takeNewtonStep(double share, double[] ofPorts, Scratch scratch) {
        StepVectors step = scratch.vectors;
        equations.substitute(dy, ofPorts, scratch);
        double[] dx = direction(scratch);
        int stopped = 0;
        for (int j = 0; j < x.length; j++) {
            z[j] = max(LEAST_LEFT * z[j], z[j] + share * (step.lowerAim[j] - z[j] * (1 + dx[j] / x[j])));
            w[j] = max(LEAST_LEFT * w[j], w[j] + share * (step.upperAim[j] - w[j] * (1 - dx[j] / s[j])));
            double move = share * dx[j];
            dx[j] = Vectors.clamp(move, (LEAST_LEFT - 1) * x[j], (1 - LEAST_LEFT) * s[j]);
            stopped += dx[j] == move ? 0 : 1;
        }
        moveColumns(1, share, step);
        return stopped;
    }

    /** Follows the corrector. The rows' duals take the whole dual step, even where the bounds' multipliers cannot. */
    void move(StepLengths lengths, Scratch scratch) {
        double[] dx = direction(scratch);
        StepVectors step = scratch.vectors;
        double dual = Math.min(lengths.dual(), limits.dual(lengths.toBoundary()));
        lower.moveMultipliers(dx, step.lowerAim, dual);
        upper.moveMultipliers(dx, step.upperAim, dual);
        moveColumns(Math.min(lengths.primal(), limits.primal(lengths.toBoundary())), lengths.dual(), step);
    }

    private void moveColumns(double primal, double dual, StepVectors step) {
        double[] dx = step.dx;
        Vectors.addScaled(x, primal, dx, 0, x.length);
        Vectors.addScaled(s, -primal, dx, 0, x.length);
        Vectors.addScaled(reducedCost, -dual, step.priced, 0, x.length);
        for (int j = 0; curvature != null && j < x.length; j++) {
            reducedCost[j] += primal * curvature[j] * dx[j];
        }
        Vectors.addScaled(y, dual, dy, 0, y.length);
        iterate = new Object();
    }
}
