package dev.flexsum.optimize.modes;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * Makes the optimum of the convex relaxation deliverable, which mostly it is already. Where wasting energy pays, the
 * relaxation has a lossy store charge and discharge at once. Each step of each such store is then fixed to one mode,
 * which gives a convex problem again, and steps that end up idle try the other mode for as long as that helps.
 *
 * <p>This is an iterated local search, from three starts and, for a small fleet, from many seeded perturbations of the
 * best schedule. It can end in a local optimum, so its answer is optimal only where the dual bound says so.
 */
public final class ModeSearch {
    private static final int MOST_ROUNDS = 8;
    private static final int ROUNDS_AFTER_CHANGE = 2;
    private static final int MOST_CHANGES = 200;
    private static final double SHARE_OF_GAP = 0.05;

    /** Divided by the size of a problem, it gives the number of changes to try. */
    private static final long WORK_FOR_CHANGES = 50_000;

    /** Deliverable points, and how far they break the limits: zero if they do not. */
    private record Candidate(
            double[][] points, double[][] sums, double[][] prices, double value, double squaredExcess) {
        boolean beats(Candidate other) {
            return squaredExcess != other.squaredExcess ? squaredExcess < other.squaredExcess : value < other.value;
        }
    }

    private final List<? extends FlexSet> sets;
    private final CouplingGroups groups;
    private final Problem problem;
    private final RelaxationMethod method;
    private final RelaxedSolution relaxed;
    private final ChargeModes modes;
    private DualBound dualBound;
    private Candidate best;

    public ModeSearch(
            List<? extends FlexSet> sets,
            CouplingGroups groups,
            Problem problem,
            RelaxationMethod method,
            RelaxedSolution relaxed) {
        this.method = method;
        this.sets = sets;
        this.groups = groups;
        this.problem = problem;
        this.relaxed = relaxed;
        this.dualBound = relaxed.dualBound();
        this.modes = new ChargeModes(sets, groups, problem.deadline());
        this.best = judge(near(ChargeModes.Start.AS_IT_IS), relaxed.prices());
    }

    public Solution run() {
        try {
            if (!finished() && (modes.lossyCount() > 0 || !keepsLimits())) {
                problem.memory()
                        .reserve(4L * (modes.lossyCount() + sets.size()) * Memory.bytesOfArray(groups.dimension()));
                if (!keepsLimits()) {
                    improve(best.points(), problem.forAnySchedule(groups.dimension()), null, MOST_ROUNDS);
                }
                if (modes.lossyCount() > 0 && !finished() && owesGapToModes()) {
                    search();
                }
            }
        } catch (Refusal refusal) {
            // Where memory or time runs out, a schedule in hand beats a refusal.
            if (!keepsLimits()) {
                throw refusal;
            }
        }
        double[][] points = best.points();
        return keepsLimits()
                ? new Solution.Found(i -> points[i], best.sums(), best.value(), best.prices(), dualBound)
                : new Solution.OverLimits(best.sums(), false);
    }

    /** Where the relaxation's own gap is nearly all of it, no choice of modes can gain much. */
    private boolean owesGapToModes() {
        return !keepsLimits()
                || !relaxed.found()
                || best.value() - relaxed.value() > SHARE_OF_GAP * (best.value() - bound());
    }

    private void search() {
        tightenBound();
        for (ChargeModes.Start start : ChargeModes.Start.values()) {
            if (!finished()) {
                improve(near(start), problem, relaxed.prices(), MOST_ROUNDS);
            }
        }
        long size = (sets.size() + (1L + groups.fleet()) * groups.dimension() / 4) * groups.dimension();
        SplittableRandom random = new SplittableRandom(1);
        for (long n = Math.min(MOST_CHANGES, WORK_FOR_CHANGES / size); n > 0 && !finished(); n--) {
            improve(mended(modes.changed(best.points(), random)), problem, relaxed.prices(), ROUNDS_AFTER_CHANGE);
        }
    }

    /** The same prices prove more of the stores as they are than of their relaxations, unless they prove nothing. */
    private void tightenBound() {
        if (dualBound.bound() > problem.objective().lowest()) {
            double least = groups.leastCost(
                    sets,
                    dualBound.prices(),
                    (set, price, into) ->
                            ChargeModes.cheapest(set, price, problem.deadline().passed(), into));
            dualBound = new DualBound(dualBound.prices(), Math.max(dualBound.leastCost(), least), dualBound.constant());
        }
    }

    private boolean keepsLimits() {
        return best.squaredExcess() == 0;
    }

    private boolean finished() {
        return meets(problem);
    }

    private boolean meets(Problem aim) {
        return problem.deadline().passed()
                || (keepsLimits() && aim.rule().met(best.value(), bound(), best.sums()[groups.fleet()]));
    }

    private double bound() {
        return dualBound.boundFor(problem.objective());
    }

    /** Solves with the directions of some deliverable points, again and again, until two rounds gain nothing. */
    private void improve(double[][] start, Problem aim, double @Nullable [][] firstPrices, int rounds) {
        double[][] points = start;
        double[][] prices = firstPrices;
        double lastValue = Double.POSITIVE_INFINITY;
        int idleRounds = 0;
        Problem restricted = aim.reportingTo((value, bound) ->
                problem.progress().iterated(keepsLimits() ? best.value() : Double.POSITIVE_INFINITY, bound()));
        for (int round = 0; round < rounds && idleRounds < 2 && !meets(aim); round++) {
            List<FlexSet> oneWay = modes.heldTo(points, round, method.rounding());
            double[][] from = points;
            RelaxedSolution outcome = method.solve(oneWay, groups, restricted, () -> ChargeModes.copy(from), prices);
            double[][] next =
                    (outcome.found() ? outcome : method.closestToLimits(oneWay, groups, aim, outcome::points)).points();
            Parallel.forEach(next.length, i -> sets.get(i).makeDeliverable(next[i]));
            points = mended(next);
            // Prices for any schedule at all say nothing of the objective.
            Candidate candidate =
                    judge(points, firstPrices != null && outcome.found() ? outcome.prices() : relaxed.prices());
            best = candidate.beats(best) ? candidate : best;
            if (outcome.found()) {
                boolean idle = lastValue < Double.POSITIVE_INFINITY
                        && aim.rule().met(lastValue, outcome.value(), candidate.sums()[groups.fleet()]);
                idleRounds = idle ? idleRounds + 1 : 0;
                lastValue = outcome.value();
                prices = outcome.prices();
            }
        }
    }

    private double[][] near(ChargeModes.Start start) {
        return mended(modes.near(relaxed, start));
    }

    /** Makes deliverable points keep the sites' limits, so that every choice of modes leaves each site a schedule. */
    private double[][] mended(double[][] points) {
        if (method == RelaxationMethod.INTERIOR_POINT || problem.withinSites() != null) {
            Schedule schedule = new Schedule(groups, points);
            schedule.restore(sets);
            Optional.ofNullable(problem.withinSites()).ifPresent(schedule::fallBack);
        }
        return points;
    }

    private Candidate judge(double[][] points, double[][] prices) {
        double[][] sums = groups.sum(points);
        double squaredExcess = groups.worstExcess(sums) > GridLimit.SLACK_KW ? groups.squaredExcess(sums) : 0;
        return new Candidate(points, sums, prices, problem.value(sets, points, sums), squaredExcess);
    }
}
