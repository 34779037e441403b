package dev.flexsum.optimize;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import dev.flexsum.work.Parallel;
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
 * Where the optimum sits on a kink the gap can stay open.
 *
 * @param extremes by set, those of its steps within which its power changes
 */
public record MomentaryLimits(List<List<StepExtremes>> extremes) implements SumSolver {
    private static final int MOST_ROUNDS = 6;

    @Override
    public Solution solve(List<? extends FlexSet> sets, int dimension, Problem problem) {
        Solution relaxed = solve(sets, problem, null, false);
        Solution.Found best = null;
        Proof proof = null;
        for (int round = 0; relaxed instanceof Solution.Found outer; round++) {
            proof = proof == null || outer.proof().bound() > proof.bound() ? outer.proof() : proof;
            Solution.Found counted = counted(outer, problem);
            if (keepsLimits(counted, problem)) {
                return better(best, counted).provedBy(proof);
            }
            if (round == 0) {
                problem.memory().reserve(2L * sets.size() * Memory.bytesOfArray(dimension));
            }
            Problem quiet = problem.reportingTo(Progress.IGNORED);
            if (solve(sets, quiet, outer.points(), true) instanceof Solution.Found inner) {
                Solution.Found confined = counted(inner, problem);
                best = keepsLimits(confined, problem) ? better(best, confined) : best;
            }
            boolean closed =
                    best != null && problem.rule().met(best.value(), proof.boundFor(problem.objective()), best.fleet());
            relaxed = closed || round == MOST_ROUNDS || problem.deadline().passed()
                    ? new Solution.OverLimits(counted.sums(), false)
                    : solve(sets, quiet, outer.points(), false);
        }
        return best != null && proof != null ? best.provedBy(proof) : relaxed;
    }

    private Solution solve(
            List<? extends FlexSet> sets, Problem problem, @Nullable IntFunction<double[]> around, boolean confined) {
        try (MemoryLease memory = new MemoryLease(problem.memory())) {
            return new LinearisedLimits(sets, extremes, around, confined, memory).solve(problem);
        }
    }

    private static Solution.Found better(Solution.@Nullable Found best, Solution.Found other) {
        return best != null && best.value() < other.value() ? best : other;
    }

    private static boolean keepsLimits(Solution.Found found, Problem problem) {
        for (int g = 0; g < problem.limits().size(); g++) {
            if (problem.limits().get(g).worstExcess(found.sums()[g]) > Solver.LIMIT_SLACK_KW) {
                return false;
            }
        }
        return true;
    }

    /** The same schedule, with the sums that its members really count for. */
    private Solution.Found counted(Solution.Found found, Problem problem) {
        double[][] sums = found.sums().clone();
        Parallel.forEach(problem.limits().size(), g -> {
            GridLimit limit = problem.limits().get(g);
            sums[g] = new double[found.fleet().length];
            for (int i : limit.members()) {
                problem.deadline().checkOverdue();
                double[] kw = found.points().apply(i).clone();
                for (StepExtremes step : extremes.get(i)) {
                    int t = step.step();
                    kw[t] = step.lineAt(LinearisedLimits.boundsImport(limit), step.pieceAt(kw[t]), kw[t]);
                }
                Vectors.addScaled(sums[g], 1, kw);
            }
        });
        return new Solution.Found(found.points(), sums, found.value(), found.prices(), found.proof());
    }
}
