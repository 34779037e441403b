package dev.flexsum.optimize.ties;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.dual.DualFunction;
import dev.flexsum.optimize.dual.NewtonAscent;
import dev.flexsum.optimize.dual.ProximalPointSolver;
import dev.flexsum.optimize.dual.ProximalSubproblems;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * Solves a problem again with {@link TieCosts} and a quadratic term added to it.
 *
 * <p>The regularised problem has one solution, and where the objective outweighs what is added by enough, that solution is
 * optimal for the objective alone (Mangasarian's exact regularisation of linear programmes). It shares scarce slack evenly
 * among equal devices, and does not depend on the way that the solver came, so the next plan agrees with this one.
 *
 * <p>Each round is a proximal round around a fixed centre, started from the last one's prices. The objective's weight
 * grows until the value stops falling, and then the tie costs grow to their full size. Stores are held to one direction
 * per step, which keeps their schedules deliverable, and idle steps try each direction in turn. The path ends early where
 * Newton's method does not converge, as beside a device that is thousands of times larger than the others.
 */
final class RegularisationPath {
    private static final double GROWTH = 4;
    private static final double FIRST_DOMINANCE = 16;
    private static final double MOST_DOMINANCE = 16_384;
    private static final int MOST_FULL_ROUNDS = 6;
    private static final int CAREFUL_AFTER_STEPS = 12;
    private static final int MOST_STEPS_PER_ROUND = 80;
    private static final double SETTLED_KW = 1e-5;

    /** As a share of what it would cost to move every device by its size. */
    private static final double SAME_VALUE = 1e-8;

    /** A fall in value by this share of the solver's gap is worth a further round. */
    private static final double WORTH_PURSUING = 0.05;

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Problem problem;
    private final Solution.Found solved;
    private final double priceScale;
    private final double sameValue;
    private final double highestTieCost;

    /** How far the objective's prices outweigh the highest tie cost. */
    private double dominance = FIRST_DOMINANCE;

    /** The share of the tie costs that is in force. */
    private double share;

    private long stepsLeft;
    private boolean optimal;
    private double lastValue;
    private double[][] scaledPrice;
    private double[] objectivePoint;

    RegularisationPath(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            Solution.Found solved,
            long mostSteps) {
        this.stepsLeft = mostSteps;
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.solved = solved;
        double sizeKw = sets.stream().mapToDouble(FlexSet::size).sum();
        double scale = problem.objective().priceScale(solved.fleet(), sizeKw);
        priceScale = scale > Objective.LEAST_PRICE_SCALE ? scale : 1;
        sameValue = SAME_VALUE * priceScale * sizeKw;
        highestTieCost = TieCosts.highest(groups.dimension());
        share = GROWTH / highestTieCost;
        lastValue = solved.value();
        scaledPrice = BlockVectors.scaled(stepSize(), solved.prices());
        objectivePoint = solved.fleet();
    }

    private double stepSize() {
        return dominance * share * highestTieCost / priceScale;
    }

    /** Deliverable points that keep the limits and are as good as the solved ones, which are given. */
    Optional<double[][]> follow(double[][] start) {
        int roundsToSettle = sets.stream().anyMatch(RegularisationPath::goesBothWays) ? 2 : 0;
        double[][] points = start;
        int still = 0;
        for (int round = 0, full = 0; ; round++) {
            double[][] before = points;
            int idleSign = round % 2 == 0 ? 1 : -1;
            List<FlexSet> parts = Parallel.map(sets.size(), i -> TieCosts.linearPart(sets.get(i), before[i], idleSign));
            ProximalSubproblems subproblems = new ProximalSubproblems(
                    parts,
                    groups,
                    parts.stream().map(part -> TieCosts.centre(part, share)).toArray(double[][]::new));
            DualFunction dual = new DualFunction(
                    groups,
                    subproblems,
                    problem.objective(),
                    false,
                    problem.objective().linearPrice().isPresent(),
                    stepSize(),
                    objectivePoint);
            Optional<DualFunction.Point> maximiser = ascend(dual);
            if (maximiser.isEmpty()) {
                return optimal ? polished(parts, points) : Optional.empty();
            }
            subproblems.keepLatest();
            points = deliverable(subproblems.kept());
            if (!advance(maximiser.get(), dual.predictedValue(maximiser.get()))) {
                still = BlockVectors.largest(BlockVectors.plus(points, -1, before)) <= SETTLED_KW ? still + 1 : 0;
                if (still >= roundsToSettle || ++full == MOST_FULL_ROUNDS) {
                    return polished(parts, points);
                }
            }
        }
    }

    private static boolean goesBothWays(FlexSet set) {
        return set instanceof StorageSet store
                && IntStream.range(store.from(), store.to())
                        .anyMatch(t -> store.lowKw()[t] < 0 && store.highKw()[t] > 0);
    }

    private Optional<DualFunction.Point> ascend(DualFunction dual) {
        NewtonAscent newton = new NewtonAscent(groups);
        DualFunction.Point point = dual.at(scaledPrice);
        for (int step = 0;
                !dual.residualsWithin(point, 1e-8, 1e-14 * (1 + BlockVectors.largest(point.scaledPrice())));
                step++) {
            if (step == MOST_STEPS_PER_ROUND
                    || stepsLeft-- <= 0
                    || problem.deadline().passed()) {
                return Optional.empty();
            }
            point = newton.step(dual, point, step >= CAREFUL_AFTER_STEPS, problem.deadline());
        }
        return Optional.of(point);
    }

    /** Sets the next round's weights and first scaled prices. False where the weights have reached their last values. */
    private boolean advance(DualFunction.Point maximiser, double value) {
        boolean falling = value < lastValue - sameValue - WORTH_PURSUING * (solved.value() - bound());
        optimal = value <= solved.value() + sameValue && (optimal || !falling);
        lastValue = Math.min(solved.value(), value);
        objectivePoint = maximiser.objectivePoint();
        scaledPrice = maximiser.scaledPrice();
        if (!optimal && dominance < MOST_DOMINANCE) {
            // Only the objective's part of each scaled price grows, and a limit's keeps its sign.
            scaledPrice = BlockVectors.plus(maximiser.scaledPrice(), (GROWTH - 1) * stepSize(), solved.prices());
            for (int g = 0; g < groups.fleet(); g++) {
                for (int t = 0; t < scaledPrice[g].length; t++) {
                    scaledPrice[g][t] = scaledPrice[g][t] * maximiser.scaledPrice()[g][t] > 0 ? scaledPrice[g][t] : 0;
                }
            }
            dominance *= GROWTH;
            return true;
        }
        double before = share;
        share = Math.min(1, GROWTH * share);
        scaledPrice = BlockVectors.scaled(share / before, scaledPrice);
        return before < 1;
    }

    private double bound() {
        return solved.dualBound().boundFor(problem.objective());
    }

    private double[][] deliverable(double[][] points) {
        Parallel.forEach(points.length, i -> sets.get(i).makeDeliverable(points[i]));
        return points;
    }

    /** Large scaled prices leave rounding in the sums, which a projection onto the limits removes. */
    private Optional<double[][]> polished(List<FlexSet> parts, double[][] near) {
        Problem projection = problem.forAnySchedule(groups.dimension());
        double[][] points = deliverable(new ProximalPointSolver(parts, groups, projection, near, null, false)
                .solve()
                .points());
        double[][] sums = groups.sum(points);
        double[] fleet = sums[groups.fleet()];
        double value = problem.objective().value(fleet);
        boolean asGood = problem.rule().met(solved.value(), bound(), solved.fleet())
                ? problem.rule().met(value, bound(), fleet)
                : value <= solved.value() + sameValue;
        return asGood && groups.worstExcess(sums) <= GridLimit.SLACK_KW / 2 ? Optional.of(points) : Optional.empty();
    }
}
