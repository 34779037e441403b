package dev.flexsum.optimize.momentary;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Solves under one-sided limits that must hold at each moment, not only for the mean of a step. Under an import limit
 * each set counts at its highest power within the step, and under an export limit at its lowest.
 *
 * <p>For cars that only charge, PV and loads, {@link LinearisedLimits} are exact, and one solve is all. A store whose
 * count has a kink, such as a car that may also discharge in the step in which it arrives, takes successive
 * linearisation: a solve with tangents gives a bound, and one that is confined to the tangents' pieces gives a schedule.
 * The best schedule then crosses the kinks that hold it for as long as that helps. This is a local search, and where the
 * optimum sits on a kink the gap can stay open.
 */
public final class MomentaryLimits {
    private static final int TANGENT_ROUNDS = 3;
    private static final int MOST_CROSSINGS = 20;
    private static final double PAST_A_KINK_KW = 1e-6;

    private final List<List<StepExtremes>> extremes;
    private final List<? extends FlexSet> sets;
    private final Problem problem;
    private DualBound dualBound;
    private Solution.@Nullable Found best;

    /** The points whose pieces the best schedule was found on. */
    private IntFunction<double[]> bestAround;

    private MomentaryLimits(
            List<List<StepExtremes>> extremes, List<? extends FlexSet> sets, Problem problem, Solution.Found relaxed) {
        this.extremes = extremes;
        this.sets = sets;
        this.problem = problem;
        this.dualBound = relaxed.dualBound();
        this.bestAround = relaxed.points();
    }

    /**
     * The solver for sets with these extremes.
     *
     * @param extremes by set, those of its steps within which its power changes
     */
    public static SumSolver of(List<List<StepExtremes>> extremes) {
        return (sets, dimension, problem) -> {
            Solution relaxed = solve(extremes, sets, problem, null, false);
            return relaxed instanceof Solution.Found found
                    ? new MomentaryLimits(extremes, sets, problem.reportingTo(Progress.IGNORED), found).search(found)
                    : relaxed;
        };
    }

    private static Solution solve(
            List<List<StepExtremes>> extremes,
            List<? extends FlexSet> sets,
            Problem problem,
            @Nullable IntFunction<double[]> around,
            boolean confined) {
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            return new LinearisedLimits(sets, extremes, around, confined, memory).solve(problem);
        }
    }

    private Solution search(Solution.Found first) {
        Solution.Found counted = counted(first);
        if (keepsLimits(counted)) {
            return counted;
        }
        int dimension = first.fleet().length;
        problem.memory().reserve(4L * sets.size() * Memory.bytesOfArray(dimension));
        IntFunction<double[]> around = first.points();
        for (int round = 0; round < TANGENT_ROUNDS && !finished(); round++) {
            confine(around);
            Solution relaxed = finished() ? first : relax(around);
            if (!(relaxed instanceof Solution.Found outer)) {
                return best == null ? relaxed : best.provedBy(dualBound);
            }
            around = outer.points();
        }
        if (best == null && !finished()) {
            confine(i -> new double[dimension]);
        }
        crossKinks();
        return best == null ? new Solution.OverLimits(counted.sums(), false) : best.provedBy(dualBound);
    }

    /** Each step that has run to the end of its piece goes on to the next, until two rounds gain nothing. */
    private void crossKinks() {
        IntFunction<double[]> around = bestAround;
        for (int round = 0, idle = 0; round < MOST_CROSSINGS && idle < 2 && best != null && !finished(); round++) {
            Solution.Found before = best;
            around = beyond(before.points(), around);
            confine(around);
            idle = problem.rule().met(before.value(), best.value(), before.fleet()) ? idle + 1 : 0;
        }
        if (best != null && !finished()) {
            relax(best.points());
        }
    }

    /** The points, each a hair further from where it came. */
    private IntFunction<double[]> beyond(IntFunction<double[]> points, IntFunction<double[]> from) {
        return Parallel.map(sets.size(), i -> {
            double[] point = points.apply(i).clone();
            double[] origin = from.apply(i);
            Arrays.setAll(point, t -> point[t] + (point[t] > origin[t] ? PAST_A_KINK_KW : -PAST_A_KINK_KW));
            return point;
        })::get;
    }

    private boolean finished() {
        return problem.deadline().passed()
                || (best != null
                        && problem.rule().met(best.value(), dualBound.boundFor(problem.objective()), best.fleet()));
    }

    private Solution relax(IntFunction<double[]> around) {
        Solution relaxed = solve(extremes, sets, problem, around, false);
        if (relaxed instanceof Solution.Found found) {
            dualBound = dualBound.orBetter(found.dualBound());
            offer(found, around);
        }
        return relaxed;
    }

    private void confine(IntFunction<double[]> around) {
        if (solve(extremes, sets, problem, around, true) instanceof Solution.Found found) {
            offer(found, around);
        }
    }

    private void offer(Solution.Found found, IntFunction<double[]> around) {
        Solution.Found counted = counted(found);
        if (keepsLimits(counted) && (best == null || counted.value() < best.value())) {
            best = counted;
            bestAround = around;
        }
    }

    private boolean keepsLimits(Solution.Found found) {
        for (int g = 0; g < problem.limits().size(); g++) {
            if (problem.limits().get(g).worstExcess(found.sums()[g]) > GridLimit.SLACK_KW) {
                return false;
            }
        }
        return true;
    }

    /** The same schedule, with the sums that its members really count for. */
    private Solution.Found counted(Solution.Found found) {
        double[][] sums = found.sums().clone();
        Parallel.forEach(problem.limits().size(), g -> {
            GridLimit limit = problem.limits().get(g);
            if (!limit.isFirm()) {
                return;
            }
            sums[g] = new double[found.fleet().length];
            for (int i : limit.members()) {
                problem.deadline().checkOverdue();
                double[] kw = found.points().apply(i).clone();
                for (StepExtremes step : extremes.get(i)) {
                    int t = step.step();
                    kw[t] = step.lineAt(LinearisedLimits.boundsImport(limit), step.pieceAt(kw[t]), kw[t]);
                }
                double[] weights = limit.weights().of(i);
                Vectors.addScaled(sums[g], 1, weights == null ? kw : Vectors.times(kw, weights));
            }
        });
        return new Solution.Found(found.points(), sums, found.value(), found.prices(), found.dualBound());
    }
}
