package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimises an objective over a sum of convex sets, or of their relaxations, under grid limits.
 *
 * <p>This is the proximal-point method. Each round minimises the objective plus a penalty for moving the devices from
 * where the last round left them, and each round is bolder than the last. A round's dual has only one unknown per step
 * and binding limit, however many devices there are, and {@link NewtonAscent} solves it. The first round starts from the
 * natural schedule, so devices stay near it where the objective does not care.
 *
 * <p>Every iterate keeps the devices' limits. Grid limits hold when a round is solved to the end, which Newton's method
 * does exactly, as the dual is piecewise quadratic; so rounds are left early until the bound says that one is the last.
 * If the limits cannot be kept the dual rises without end, and its direction is the proof.
 */
final class ConvexSolver {
    private static final int MOST_ROUNDS = 60;
    private static final int MOST_STEPS_IN_ROUND = 300;
    private static final int STEPS_BETWEEN_CHECKS = 6;

    /** Beyond this, rounding in the pushed targets would show in the answers. */
    private static final double LARGEST_PUSH = 1e7;

    /**
     * What a solve found.
     *
     * @param points the best that keep the limits; the starting points if {@code value} is infinite
     * @param prices the last prices, to start a similar solve from
     * @param unreachable whether the limits are proved out of reach
     */
    record Outcome(double[][] points, double value, Proof proof, double[][] prices, boolean unreachable) {}

    private final List<? extends FlexSet> sets;
    private final Groups groups;
    private final Problem problem;
    private final boolean soft;
    private final Sweeps sweeps;
    private final NewtonAscent newton;
    private Dual dual;
    private Dual.Point point;
    private Proof proof;
    private double bestValue = Double.POSITIVE_INFINITY;
    private double[][] bestSums;
    private boolean unreachable;

    /**
     * Takes over the table of starting points, each of which lies in its set.
     *
     * @param prices a guess at the optimal prices, if there is one
     * @param soft whether to add half the squared excess over the limits to the objective, instead of keeping them
     */
    ConvexSolver(
            List<? extends FlexSet> sets,
            Groups groups,
            Problem problem,
            double[][] start,
            double @Nullable [][] prices,
            boolean soft) {
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.soft = soft;
        sweeps = new Sweeps(sets, groups, start);
        newton = new NewtonAscent(groups, sweeps);
        proof = new Proof(groups.zeros(), 0, Double.NEGATIVE_INFINITY);
        bestSums = groups.sum(start);
        offer(bestSums);
        double[] centre = bestSums[groups.fleet()];
        double scale = soft
                ? groups.worstExcess(bestSums)
                : problem.objective().priceScale(centre, sweeps.sizeOf(groups.fleet()));
        dual = new Dual(groups, sweeps, problem.objective(), soft, Tune.BOLD / (scale > 1e-100 ? scale : 1), centre);
        double[][] push = groups.zeros();
        point = evaluate(prices != null ? prices : dual.prices(dual.given(push, new Sweeps.Response(bestSums, 0))));
    }

    Outcome solve() {
        for (int round = 0; round < MOST_ROUNDS && !finished(); round++) {
            Tune.rounds++;
            climb(false);
            prove();
            if (Tune.TRACE)
                System.out.printf(
                        "round %d bold %.3g best %.8g hoped %.8g bound %.8g%n",
                        round, dual.boldness(), bestValue, hopedValue(), bound());
            if (!finished() && (problem.rule().met(hopedValue(), bound(), point.wanted()) || needsAnyAnswer())) {
                climb(true);
                prove();
            }
            if (!finished()) {
                startNextRound();
            }
        }
        prove();
        return new Outcome(sweeps.kept(), bestValue, proof, dual.prices(point), unreachable);
    }

    private boolean needsAnyAnswer() {
        return groups.fleet() > 0 && problem.deadline().halfSpent();
    }

    private boolean finished() {
        return unreachable
                || problem.deadline().passed()
                || (bestValue < Double.POSITIVE_INFINITY
                        && problem.rule().met(bestValue, bound(), bestSums[groups.fleet()]));
    }

    private double bound() {
        return Math.max(proof.bound(), problem.objective().lowest());
    }

    /** Takes Newton steps until the mismatch is small beside the round's movement or, if asked, is only rounding. */
    private void climb(boolean toTheEnd) {
        double mismatchAtCheck = dual.mismatch(point);
        for (int step = 1; step <= MOST_STEPS_IN_ROUND && !finished(); step++) {
            double mismatch = dual.mismatch(point);
            if (onlyRounding()
                    || (!toTheEnd
                            && step > 1
                            && mismatch
                                    <= Tune.ETA * Tune.ETA * point.response().movement())) {
                return;
            }
            if (step % STEPS_BETWEEN_CHECKS == 0) {
                if (mismatch > 0.5 * mismatchAtCheck && (provesUnreachable() || nearRounding())) {
                    return;
                }
                mismatchAtCheck = mismatch;
            }
            point = newton.step(dual, point, problem.deadline());
            offer(point.sums());
            problem.progress().iterated(bestValue, bound());
        }
    }

    private boolean onlyRounding() {
        return residualsWithin(1e-10, 1e-14);
    }

    private boolean nearRounding() {
        return residualsWithin(1e-8, 1e-14 * (1 + largestPush()));
    }

    private boolean residualsWithin(double kw, double shareOfSize) {
        return IntStream.rangeClosed(0, groups.fleet())
                .allMatch(g -> Vectors.largestMagnitude(point.residual()[g]) <= kw + shareOfSize * sweeps.sizeOf(g));
    }

    private double largestPush() {
        return Arrays.stream(point.push())
                .mapToDouble(Vectors::largestMagnitude)
                .max()
                .orElseThrow();
    }

    /** Keeps the latest points if they are the best so far that keep the limits. */
    private void offer(double[][] sums) {
        double value = problem.objective().value(sums[groups.fleet()]);
        for (int g = 0; soft && g < groups.fleet(); g++) {
            for (int t = 0; t < groups.dimension(); t++) {
                value += Math.pow(groups.limit(g).excess(sums[g], t), 2) / 2;
            }
        }
        if (value < bestValue && (soft || groups.worstExcess(sums) <= Solver.LIMIT_SLACK_KW / 2)) {
            bestValue = value;
            bestSums = sums;
            sweeps.keepLatest();
        }
    }

    /** The value that this round would end with, to first order. */
    private double hopedValue() {
        return problem.objective().value(point.wanted())
                + softCost()
                + IntStream.rangeClosed(0, groups.fleet())
                        .mapToDouble(g -> Vectors.dot(point.push()[g], point.residual()[g]) / dual.boldness())
                        .sum();
    }

    private double softCost() {
        return IntStream.range(0, soft ? groups.fleet() : 0)
                .mapToDouble(g -> Math.pow(Vectors.norm(point.push()[g]) / dual.boldness(), 2) / 2)
                .sum();
    }

    private void prove() {
        if (finished() && proof.bound() > Double.NEGATIVE_INFINITY) {
            return;
        }
        double[][] prices = dual.prices(point);
        double constant = problem.objective().value(point.wanted())
                - Vectors.dot(prices[groups.fleet()], point.wanted())
                - softCost();
        Proof found = new Proof(prices, groups.leastCost(sets, prices, false), constant);
        if (found.bound() > proof.bound()) {
            proof = found;
        }
        if (!finished() && largestPush() > 1e3) {
            provesUnreachable();
        }
    }

    /** With no objective, a positive bound says that every schedule breaks the limits. */
    private boolean provesUnreachable() {
        if (soft || bestValue < Double.POSITIVE_INFINITY) {
            return false;
        }
        double[][] prices = point.push().clone();
        prices[groups.fleet()] = new double[groups.dimension()];
        double weight = Arrays.stream(prices)
                .flatMapToDouble(Arrays::stream)
                .map(Math::abs)
                .sum();
        unreachable = groups.leastCost(sets, prices, false) > weight * Solver.LIMIT_SLACK_KW;
        return unreachable;
    }

    private void startNextRound() {
        double[][] prices = dual.prices(point);
        double bolder = Vectors.clamp(LARGEST_PUSH / largestPush(), 1, Tune.BOLDER);
        sweeps.centreOnLatest();
        newton.newRound();
        dual = new Dual(groups, sweeps, problem.objective(), soft, dual.boldness() * bolder, point.wanted());
        point = evaluate(prices);
    }

    private Dual.Point evaluate(double[][] prices) {
        Tune.sweeps++;
        Dual.Point at = dual.at(Arrays.stream(prices)
                .map(price -> Vectors.scaled(dual.boldness(), price))
                .toArray(double[][]::new));
        offer(at.sums());
        return at;
    }
}
