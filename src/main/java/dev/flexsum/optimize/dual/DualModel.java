package dev.flexsum.optimize.dual;

import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.LimitTree;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A local model of the {@link DualFunction} at the point swept last, in which only the sets' response is linearised.
 * The kinks of the objective and of the limits are kept, as they cost no sweep. It is maximised by projected Newton
 * steps with Levenberg-Marquardt damping. Far from its origin the model is wrong, which the {@link LineSearch} catches.
 *
 * @param damping by group and axis, the size of a further device that responds there alone and holds the step back
 */
record DualModel(DualFunction dual, DualFunction.Point origin, double[][] damping) {
    /** As a share of the residual norm at the origin. */
    private static final double NEAR_ENOUGH = 1e-4;

    private static final int MOST_RETRIES = 5;
    private static final double SHORTEST_STEP = 1e-6;

    /** The scaled prices near the model's maximiser, after at most so many projected Newton steps. */
    double[][] maximiser(int steps) {
        double goal = NEAR_ENOUGH * dual.residualNorm(origin);
        DualFunction.Point best = origin;
        for (int step = 0;
                step < steps
                        && dual.residualNorm(best) > goal
                        && !dual.groups().deadline().passed();
                step++) {
            Optional<DualFunction.Point> higher = ascend(best);
            if (higher.isEmpty()) {
                break;
            }
            best = higher.get();
        }
        return best.scaledPrice();
    }

    /**
     * A limit has an unknown where it has a price or is broken. Prices that the step takes to zero stop there, which
     * upsets the others' balance; if that spoils the step, the others are solved for again without them.
     */
    private Optional<DualFunction.Point> ascend(DualFunction.Point from) {
        int fleet = dual.groups().fleet();
        int[][] axes = unknowns(from);
        double[][] direction = newtonDirection(from, axes);
        double[][] scaledPrice = BlockVectors.plus(from.scaledPrice(), 1, direction);
        for (int retry = 0; ; retry++) {
            boolean stopped = stopAtZero(scaledPrice, from);
            DualFunction.Point to = at(scaledPrice);
            if (isHigher(to, from)) {
                return Optional.of(to);
            }
            if (!stopped || retry == MOST_RETRIES) {
                return shortStep(from, direction);
            }
            Arrays.setAll(
                    axes,
                    g -> Arrays.stream(axes[g])
                            .filter(t -> g == fleet || to.scaledPrice()[g][t] != 0)
                            .toArray());
            scaledPrice = BlockVectors.plus(scaledPrice, 1, newtonDirection(to, axes));
        }
    }

    /**
     * By group, the axes to solve for. A broken limit without a price waits while a limit around it is broken by more for
     * its size, as mending that one is likely to mend both.
     */
    private int[][] unknowns(DualFunction.Point from) {
        CouplingGroups groups = dual.groups();
        LimitTree limitTree = groups.limitTree();
        int[][] axes = new int[groups.fleet() + 1][];
        double[][] worstAround = groups.zeros();
        axes[groups.fleet()] =
                IntStream.range(0, dual.linear() ? 0 : groups.dimension()).toArray();
        for (int rank = groups.fleet() - 1; rank >= 0; rank--) {
            int g = limitTree.order()[rank];
            double[] around = worstAround[
                    limitTree.parents()[g] == LimitTree.NONE
                            ? groups.fleet()
                            : limitTree.parents()[g]];
            IntStream.Builder own = IntStream.builder();
            for (int t = 0; t < around.length; t++) {
                double broken = from.residual()[g][t] / dual.subproblems().sizeOf(g);
                boolean worse = broken > Math.max(0, around[t]) || broken < Math.min(0, around[t]);
                worstAround[g][t] = worse ? broken : around[t];
                if (worse || from.scaledPrice()[g][t] != 0) {
                    own.add(t);
                }
            }
            axes[g] = own.build().toArray();
        }
        return axes;
    }

    private Optional<DualFunction.Point> shortStep(DualFunction.Point from, double[][] direction) {
        for (double length = 1.0 / 3; length > SHORTEST_STEP; length /= 3) {
            double[][] scaledPrice = BlockVectors.plus(from.scaledPrice(), length, direction);
            stopAtZero(scaledPrice, from);
            DualFunction.Point to = at(scaledPrice);
            if (isHigher(to, from)) {
                return Optional.of(to);
            }
        }
        return Optional.empty();
    }

    private boolean isHigher(DualFunction.Point to, DualFunction.Point from) {
        double gain = to.value() - from.value();
        return Math.abs(gain) > 100 * from.noise() ? gain > 0 : dual.residualNorm(to) < dual.residualNorm(from);
    }

    private double[][] newtonDirection(DualFunction.Point from, int[][] axes) {
        int fleet = dual.groups().fleet();
        double[][] diagonal = damping.clone();
        for (int g = 0; g < fleet && dual.soft(); g++) {
            diagonal[g] = Arrays.stream(damping[g])
                    .map(own -> own + dual.compliance())
                    .toArray();
        }
        try (NewtonSystem system = NewtonSystem.of(dual.groups(), axes, diagonal)) {
            dual.subproblems().addTo(system);
            system.addToFleet(from.objectiveJacobian());
            return system.solve(from.residual());
        }
    }

    /** A limit's price keeps its sign within a step, as the other sign belongs to the other bound. */
    private boolean stopAtZero(double[][] scaledPrice, DualFunction.Point from) {
        boolean stopped = false;
        for (int g = 0; g < dual.groups().fleet(); g++) {
            GridLimit limit = dual.groups().limit(g);
            for (int t = 0; t < scaledPrice[g].length; t++) {
                double side = from.scaledPrice()[g][t] != 0 ? from.scaledPrice()[g][t] : from.residual()[g][t];
                if (scaledPrice[g][t] * Math.signum(side) < 0 && limit.lowKw()[t] < limit.highKw()[t]) {
                    scaledPrice[g][t] = 0;
                    stopped = true;
                }
            }
        }
        return stopped;
    }

    private DualFunction.Point at(double[][] scaledPrice) {
        double[][] change = BlockVectors.plus(scaledPrice, -1, origin.scaledPrice());
        double[][] fall = dual.subproblems().linearResponse(change);
        for (int g = 0; g < fall.length; g++) {
            for (int t = 0; t < fall[g].length; t++) {
                fall[g][t] += damping[g][t] * change[g][t];
            }
        }
        double proximalTerm = origin.response().proximalTerm()
                + BlockVectors.dot(fall, scaledPrice)
                + BlockVectors.dot(fall, origin.scaledPrice());
        return dual.given(
                scaledPrice,
                new ProximalSubproblems.Response(BlockVectors.plus(origin.sums(), -1, fall), proximalTerm));
    }
}
