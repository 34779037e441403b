package dev.flexsum.optimize.dual;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Minimises an objective over a sum of convex sets, or of their relaxations, under grid limits, by the proximal-point
 * method of Martinet and Rockafellar.
 *
 * <p>Each outer iteration, a <em>round</em>, minimises the objective plus a quadratic penalty for moving the sets from
 * where the last round left them. The step size grows after a round that took few Newton steps, and shrinks after one
 * that stalled. A round's dual has one variable per step and binding limit, however many sets there are, and {@link
 * NewtonAscent} maximises it. The first round starts from the natural schedule, so devices stay near it where the
 * objective does not care.
 *
 * <p>Every iterate keeps the devices' own limits. Grid limits hold once a round is solved exactly, which takes finitely
 * many Newton steps as the dual is piecewise quadratic. So rounds are solved inexactly until the duality gap shows that
 * one is the last. If the limits cannot be kept the dual is unbounded, and its ray is a Farkas certificate.
 *
 * <p>It can fail to close the gap where limits leave a corridor millions of times narrower than a device is large.
 */
public final class ProximalPointSolver {
    private static final int MOST_ROUNDS = 100;
    private static final int USUAL_ROUNDS = 8;
    private static final double FIRST_STEP_SIZE = 1;
    private static final double STEP_SIZE_GROWTH = 4;

    // Rounds by the Newton steps that they take. A stuck one is left, for one with a smaller step size.
    private static final int EASY_STEPS = 12;
    private static final int HARD_STEPS = 20;
    private static final int STUCK_STEPS = 30;

    /** Without limits nothing has to be exact, and near a vertex a new round gains more than further steps. */
    private static final int FINISHING_STEPS_WITHOUT_LIMITS = 8;

    /** A round may be left when its residual norm is this share of its proximal term. */
    private static final double ROUGH_ENOUGH = 3e-4;

    /** The gap after a round is seldom less than this share of what the round has gained. */
    private static final double GAP_PER_GAIN = 0.1;

    /** Beyond this, rounding in the shifted targets would show in the answers. */
    private static final double LARGEST_SCALED_PRICE = 1e7;

    private static final int FEWEST_TO_SAMPLE = 500;
    private static final int SAMPLE_SIZE = 2000;
    private static final int STEPS_BETWEEN_CHECKS = 6;
    private static final int SHARPENING_STEPS = 3;
    private static final double INVISIBLE_KW = 1e-10;

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Problem problem;
    private final boolean soft;
    private final ProximalSubproblems subproblems;
    private final NewtonAscent newton;
    private DualFunction dual;
    private DualFunction.Point point;
    private DualBound dualBound;
    private double bestValue = Double.POSITIVE_INFINITY;
    private double[][] bestSums;
    private boolean unreachable;
    private int stepsInRound;
    private boolean careful;

    /**
     * Takes over the table of starting points, each of which lies in its set.
     *
     * @param prices a guess at the optimal prices, if there is one
     * @param soft whether to add half the squared excess over the limits to the objective, instead of keeping them
     */
    public ProximalPointSolver(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            double[][] start,
            double @Nullable [][] prices,
            boolean soft) {
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.soft = soft;
        subproblems = new ProximalSubproblems(sets, groups, start);
        newton = new NewtonAscent(groups);
        dualBound = new DualBound(groups.zeros(), 0, Double.NEGATIVE_INFINITY);
        bestSums = groups.sum(start);
        offer(bestSums);
        double[] centre = bestSums[groups.fleet()];
        double scale = soft
                ? groups.worstExcess(bestSums)
                : problem.objective().priceScale(centre, subproblems.sizeOf(groups.fleet()));
        boolean linear = problem.objective().linearPrice().isPresent();
        dual = new DualFunction(
                groups,
                subproblems,
                problem.objective(),
                soft,
                linear,
                FIRST_STEP_SIZE / (scale > Objective.LEAST_PRICE_SCALE ? scale : 1),
                centre);
        point = evaluate(prices != null ? BlockVectors.scaled(dual.stepSize(), prices) : guessScaledPrice());
    }

    /** The points that break the limits least, by least squares. */
    public static RelaxedSolution closestToLimits(
            List<? extends FlexSet> sets, CouplingGroups groups, Problem problem, double[][] start) {
        Problem excess = problem.withoutObjective(
                groups.dimension(), (value, bound, point) -> value - Math.max(0, bound) <= 1e-6 * value + 1e-16);
        return new ProximalPointSolver(sets, groups, excess, start, null, true).solve();
    }

    /** The objective's slope at the start; for a large fleet without limits, the first round's solution on a sample. */
    private double[][] guessScaledPrice() {
        double[][] slope = dual.prices(dual.given(groups.zeros(), new ProximalSubproblems.Response(bestSums, 0)));
        problem.objective()
                .linearPrice()
                .ifPresent(price -> slope[groups.fleet()] = Arrays.copyOf(price, groups.dimension()));
        double[][] scaledSlope = BlockVectors.scaled(dual.stepSize(), slope);
        if (groups.fleet() > 0 || sets.size() < FEWEST_TO_SAMPLE) {
            return scaledSlope;
        }
        subproblems.sampleEvery(Math.max(7, sets.size() / SAMPLE_SIZE) | 1);
        DualFunction.Point guess = dual.at(scaledSlope);
        for (int step = 0; step < EASY_STEPS && !dual.isSolved(guess, ROUGH_ENOUGH); step++) {
            guess = newton.step(dual, guess, false, problem.deadline());
        }
        subproblems.sampleEvery(1);
        newton.startRound(dual, guess.scaledPrice());
        return guess.scaledPrice();
    }

    public RelaxedSolution solve() {
        for (int round = 1; ; round++) {
            // Beside one huge device, small ones are not seen to move. Many rounds are the sign of that.
            ascend(STUCK_STEPS, ROUGH_ENOUGH * Math.pow(0.25, Math.max(0, round - USUAL_ROUNDS)));
            if (groups.fleet() > 0 || mayBeLastRound()) {
                prove();
            }
            if (!finished() && problem.rule().met(dual.predictedValue(point), bound(), point.objectivePoint())) {
                ascend(groups.fleet() > 0 ? STUCK_STEPS : FINISHING_STEPS_WITHOUT_LIMITS, 0);
                prove();
            }
            if (finished() || round == MOST_ROUNDS) {
                prove();
                sharpen();
                if (bestValue == Double.POSITIVE_INFINITY) {
                    subproblems.keepLatest();
                }
                return new RelaxedSolution(
                        subproblems.kept(), bestValue, dualBound, dual.prices(point), null, unreachable);
            }
            startNextRound();
        }
    }

    /** A bound costs as much as a sweep. A round gains at least its proximal term over its step size. */
    private boolean mayBeLastRound() {
        double value = dual.predictedValue(point);
        double gain = point.response().proximalTerm() / dual.stepSize();
        return problem.rule().met(value, value - GAP_PER_GAIN * gain, point.objectivePoint());
    }

    /** A limit may be broken by a hair that is allowed, but shows in print. A few more steps mostly remove it. */
    private void sharpen() {
        for (int step = 0; step < SHARPENING_STEPS && !soft && bestValue < Double.POSITIVE_INFINITY; step++) {
            double excess = groups.worstExcess(bestSums);
            if (excess <= INVISIBLE_KW || problem.deadline().passed()) {
                return;
            }
            point = newton.step(dual, point, careful, problem.deadline());
            double[] fleet = point.sums()[groups.fleet()];
            if (groups.worstExcess(point.sums()) < excess
                    && problem.rule().met(problem.objective().value(fleet), bound(), fleet)) {
                bestValue = Double.POSITIVE_INFINITY;
                offer(point.sums());
            }
        }
    }

    private boolean finished() {
        return unreachable
                || problem.deadline().passed()
                || (bestValue < Double.POSITIVE_INFINITY
                        && problem.rule().met(bestValue, bound(), bestSums[groups.fleet()]));
    }

    private double bound() {
        return dualBound.boundFor(problem.objective());
    }

    /** Takes Newton steps until the residual norm is a share of the round's proximal term, or only rounding. */
    private void ascend(int mostSteps, double share) {
        double normAtCheck = dual.residualNorm(point);
        for (int step = 1;
                step <= mostSteps && !finished() && !dual.residualsWithin(point, INVISIBLE_KW, 1e-14);
                step++) {
            double residualNorm = dual.residualNorm(point);
            if (dual.isSolved(point, share)) {
                return;
            }
            if (step % STEPS_BETWEEN_CHECKS == 0) {
                boolean stalled = residualNorm > normAtCheck / 2;
                if (stalled
                        && (provesUnreachable()
                                || dual.residualsWithin(
                                        point, 1e-8, 1e-14 * (1 + BlockVectors.largest(point.scaledPrice()))))) {
                    return;
                }
                normAtCheck = residualNorm;
            }
            careful |= ++stepsInRound > HARD_STEPS;
            point = newton.step(dual, point, careful, problem.deadline());
            offer(point.sums());
            problem.progress().iterated(bestValue, bound());
        }
    }

    /** Keeps the latest points if they are the best so far that keep the limits. */
    private void offer(double[][] sums) {
        double value = problem.objective().value(sums[groups.fleet()]) + (soft ? groups.squaredExcess(sums) / 2 : 0);
        if (value < bestValue && (soft || groups.worstExcess(sums) <= GridLimit.SLACK_KW / 2)) {
            bestValue = value;
            bestSums = sums;
            subproblems.keepLatest();
        }
    }

    private void prove() {
        if (finished() && dualBound.bound() > Double.NEGATIVE_INFINITY) {
            return;
        }
        double[][] prices = dual.prices(point);
        dualBound =
                dualBound.orBetter(new DualBound(prices, groups.leastCost(sets, prices), dual.constantOfBound(point)));
        if (!finished() && BlockVectors.largest(point.scaledPrice()) > 1e3) {
            provesUnreachable();
        }
    }

    /** With no objective, a positive bound says that every schedule breaks the limits. */
    private boolean provesUnreachable() {
        if (!soft && bestValue == Double.POSITIVE_INFINITY) {
            unreachable = groups.provesUnreachable(sets, point.scaledPrice());
        }
        return unreachable;
    }

    private void startNextRound() {
        double[][] prices = dual.prices(point);
        double factor = stepsInRound >= STUCK_STEPS
                ? 1 / STEP_SIZE_GROWTH
                : Vectors.clamp(
                        LARGEST_SCALED_PRICE / BlockVectors.largest(point.scaledPrice()),
                        1,
                        stepsInRound > EASY_STEPS ? 1 : STEP_SIZE_GROWTH);
        stepsInRound = 0;
        subproblems.centreOnLatest();
        dual = dual.next(factor, point);
        point = evaluate(newton.predict(dual, point.sums(), BlockVectors.scaled(dual.stepSize(), prices)));
    }

    private DualFunction.Point evaluate(double[][] scaledPrice) {
        DualFunction.Point at = dual.at(scaledPrice);
        offer(at.sums());
        return at;
    }
}
