package dev.flexsum.optimize;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StorageSet;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Makes the relaxation's optimum deliverable. Mostly it is already. Where wasting energy pays, it has some lossy store
 * charge and discharge at once. Each step of each such store is then given one direction, which is a convex problem
 * again, and steps that end up idle try the other direction for as long as that helps.
 *
 * <p>This is a local search from three starts, so its answer is optimal only where the bound says so.
 */
final class DirectionSearch {
    private static final int MOST_ROUNDS = 8;
    private static final double IDLE = 1e-9;
    private static final double GOLDEN_RATIO = 0.6180339887498949;

    /** Changes, in place, a relaxed schedule that its store cannot follow into a guess at a good one. */
    @FunctionalInterface
    private interface Start {
        void guess(StorageSet store, int index, double[] price, double[] kw);
    }

    private final List<? extends FlexSet> sets;
    private final Groups groups;
    private final Problem problem;
    private final ConvexSolver.Outcome relaxed;
    private Proof proof;
    private Solution.@Nullable Found best;
    private double[][] closest;

    DirectionSearch(List<? extends FlexSet> sets, Groups groups, Problem problem, ConvexSolver.Outcome relaxed) {
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.relaxed = relaxed;
        this.proof = relaxed.proof();
        this.closest = groups.zeros();
    }

    Solution run() {
        Start asItIs = (store, index, price, kw) -> {};
        offer(guess(asItIs), relaxed.prices());
        if (!finished() && hasRoomToSearch()) {
            tightenProof();
            for (Start start : List.of(
                    asItIs,
                    (store, index, price, kw) ->
                            Solver.cheapest(store, price, problem.deadline().passed(), kw),
                    DirectionSearch::alternate)) {
                if (!finished()) {
                    improve(guess(start));
                }
            }
        }
        return best != null ? best.provedBy(proof) : new Solution.OverLimits(closest, false);
    }

    /** The same prices prove more of the stores as they are than of their relaxations, unless they prove nothing. */
    private void tightenProof() {
        if (proof.bound() > problem.objective().lowest()) {
            double least = groups.leastCost(
                    sets,
                    proof.prices(),
                    (set, price, into) ->
                            Solver.cheapest(set, price, problem.deadline().halfSpent(), into));
            proof = new Proof(proof.prices(), Math.max(proof.leastCost(), least), proof.constant());
        }
    }

    /** Whether there is a lossy store, and memory for the search. A schedule in hand beats a refusal. */
    private boolean hasRoomToSearch() {
        long lossy = sets.stream()
                .filter(set -> set instanceof StorageSet store && store.lossy())
                .count();
        try {
            problem.memory()
                    .reserve(lossy == 0 ? 0 : 4 * (lossy + sets.size()) * Memory.bytesOfArray(groups.dimension()));
        } catch (Refusal refusal) {
            if (best == null) {
                throw refusal;
            }
            return false;
        }
        return lossy > 0;
    }

    private boolean finished() {
        return problem.deadline().passed() || (best != null && problem.rule().met(best.value(), bound(), best.fleet()));
    }

    private double bound() {
        return proof.boundFor(problem.objective());
    }

    /** Deliverable points near the relaxation's. */
    private double[][] guess(Start start) {
        double[][] points = new double[sets.size()][];
        groups.sum(relaxed.prices(), (i, price, scratch) -> {
            points[i] = relaxed.points()[i].clone();
            if (sets.get(i) instanceof StorageSet store
                    && store.lossy()
                    && store.violation(points[i]) > IDLE * store.size()) {
                start.guess(store, i, price, points[i]);
            }
            sets.get(i).makeDeliverable(points[i]);
            return points[i];
        });
        return points;
    }

    /** Where waste pays, switches between the power limits around the same mean, out of step with other stores. */
    private static void alternate(StorageSet store, int index, double[] price, double[] kw) {
        double owed = (index * GOLDEN_RATIO % 1 - 0.5) * store.size();
        for (int t = store.from(); t < store.to(); t++) {
            if (price[t] < 0) {
                double due = kw[t] + owed;
                kw[t] = 2 * due > store.lowKw()[t] + store.highKw()[t] ? store.highKw()[t] : store.lowKw()[t];
                owed = due - kw[t];
            }
        }
    }

    private void improve(double[][] start) {
        double[][] points = start;
        double[][] prices = relaxed.prices();
        double lastValue = Double.POSITIVE_INFINITY;
        int idleRounds = 0;
        Problem restricted = problem.reportingTo((value, bound) ->
                problem.progress().iterated(best == null ? Double.POSITIVE_INFINITY : best.value(), bound()));
        for (int round = 0; round < MOST_ROUNDS && idleRounds < 2 && !finished(); round++) {
            List<FlexSet> oneWay = oneWay(points, round);
            ConvexSolver.Outcome outcome =
                    new ConvexSolver(oneWay, groups, restricted, copy(points), prices, false).solve();

            double[][] next = (outcome.found()
                            ? outcome
                            : Solver.closestToLimits(oneWay, groups, problem, copy(points)))
                    .points();
            Parallel.forEach(next.length, i -> sets.get(i).makeDeliverable(next[i]));
            points = next;
            double[] fleet = offer(points, outcome.prices());
            if (outcome.found()) {
                prices = outcome.prices();
                idleRounds =
                        lastValue < Double.POSITIVE_INFINITY && problem.rule().met(lastValue, outcome.value(), fleet)
                                ? idleRounds + 1
                                : 0;
                lastValue = outcome.value();
            }
        }
    }

    /** Each lossy store held to the directions of its schedule. Its idle steps take turns, from round to round. */
    private List<FlexSet> oneWay(double[][] points, int round) {
        return Parallel.map(sets.size(), i -> {
            if (!(sets.get(i) instanceof StorageSet store && store.lossy())) {
                return sets.get(i);
            }
            double idleKw = 1e-14 * store.size();
            double[] direction = points[i].clone();
            for (int t = 0; t < direction.length; t++) {
                if (Math.abs(direction[t]) <= idleKw) {
                    direction[t] = (t + i + round) % 2 == 0 ? 1 : -1;
                }
            }
            return store.oneWay(direction);
        });
    }

    /** Keeps deliverable points if they are the best so far, and returns the fleet's point. */
    private double[] offer(double[][] points, double[][] prices) {
        Tidying.restoreNatural(sets, groups, problem.objective(), points);
        double[][] sums = groups.sum(points);
        double value = problem.objective().value(sums[groups.fleet()]);
        if (groups.worstExcess(sums) > Solver.LIMIT_SLACK_KW) {
            closest = sums;
        } else if (best == null || value < best.value()) {
            best = new Solution.Found(i -> points[i], sums, value, prices, proof);
        }
        return sums[groups.fleet()];
    }

    private static double[][] copy(double[][] points) {
        return Arrays.stream(points).map(double[]::clone).toArray(double[][]::new);
    }
}
