package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.BlockVectors;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.interior.InteriorPointSolver;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the parts of a {@link ModeSearch} share: the best schedule so far, the best bound, and the work done. One thread uses it
 * at a time, so searches that run side by side each have a copy.
 */
final class SearchState {

    private final Subproblem whole;
    private final CouplingGroups groups;
    private final Problem problem;
    private final RelaxationMethod method;
    private final boolean banded;
    private final int[] choosing;
    private final WorkBudget budget;
    private final double priceScale;
    private double work;
    private int turns;
    private DualBound dualBound;
    private Candidate best;

    SearchState(
            Subproblem whole,
            CouplingGroups groups,
            Problem problem,
            RelaxationMethod method,
            RelaxedSolution relaxed,
            double effort) {
        this.whole = whole;
        this.groups = groups;
        this.problem = problem;
        banded = InteriorPointSolver.isBanded(whole.sets(), problem);
        this.method = banded ? RelaxationMethod.INTERIOR_POINT : method;
        dualBound = relaxed.dualBound();
        choosing = whole.choosing();
        budget = WorkBudget.of(whole, problem, banded, effort);
        double scale = problem.objective().priceScale(new double[groups.dimension()], 0)
                + whole.limits().stream()
                        .filter(GridLimit::ofSite)
                        .mapToDouble(limit -> limit.bill() == null
                                ? 0
                                : Vectors.largestMagnitude(limit.bill().buy()))
                        .max()
                        .orElse(0);
        scale = scale > Objective.LEAST_PRICE_SCALE ? scale : BlockVectors.largest(relaxed.prices());
        priceScale = scale > Objective.LEAST_PRICE_SCALE ? scale : 1;
        best = judge(mended(relaxed.points()), relaxed.prices());
    }

    private SearchState(SearchState other) {
        whole = other.whole;
        groups = other.groups;
        problem = other.problem.reportingTo(Progress.IGNORED);
        method = other.method;
        banded = other.banded;
        choosing = other.choosing;
        budget = other.budget;
        priceScale = other.priceScale;
        dualBound = other.dualBound;
        best = other.best;
    }

    /** A copy that has done no work yet, and reports no progress. */
    SearchState fork() {
        return new SearchState(this);
    }

    /** Takes over the best that some copies have found, and their work, and hands the best of all back to them. */
    void join(List<SearchState> forks) {
        for (SearchState fork : forks) {
            best = fork.best.beats(best) ? fork.best : best;
            prove(fork.dualBound.bound());
            work += fork.work;
        }
        for (SearchState fork : forks) {
            fork.best = best;
            fork.dualBound = dualBound;
            fork.work = 0;
        }
        report();
    }

    private void report() {
        problem.progress()
                .iterated(
                        best.keepsLimits() ? best.value() : Double.POSITIVE_INFINITY,
                        dualBound.boundFor(problem.objective()));
    }

    /** The sets that have modes, or a say in a meter's. */
    int[] choosing() {
        return choosing;
    }

    Subproblem whole() {
        return whole;
    }

    CouplingGroups groups() {
        return groups;
    }

    Problem problem() {
        return problem;
    }

    /** The order of magnitude of the price of one kW in one step. */
    double priceScale() {
        return priceScale;
    }

    Candidate best() {
        return best;
    }

    DualBound dualBound() {
        return dualBound;
    }

    void prove(DualBound better) {
        dualBound = better;
    }

    void prove(double bound) {
        dualBound = Double.isFinite(bound) ? dualBound.raisedTo(bound) : dualBound;
    }

    void spendOnResponse(FlexSet set) {
        work += WorkBudget.of(set) * (set.switches() ? 1 : 0.5);
    }

    void spend(double units) {
        work += units;
    }

    double work() {
        return work;
    }

    WorkBudget budget() {
        return budget;
    }

    boolean isBanded() {
        return banded;
    }

    /** Whether no schedule under a bound can be enough of a gain. */
    boolean rulesOut(double bound) {
        return best.keepsLimits()
                && problem.rule()
                        .met(best.value(), Math.max(bound, problem.objective().lowest()), best.sums()[groups.fleet()]);
    }

    boolean solved() {
        return problem.deadline().passed() || rulesOut(dualBound.bound());
    }

    boolean finished() {
        return solved() || work >= budget.total();
    }

    /**
     * Solves the relaxation of a part of the problem.
     *
     * @param aim the problem, or one with another objective or rule
     * @param near points to start near
     */
    RelaxedSolution relax(Subproblem part, Problem aim, double[][] near, double @Nullable [][] prices) {
        work += budget.ofSolve();
        List<FlexSet> sets = part.relaxations();
        Problem own = aim.under(part.limits(), null).reportingTo((value, bound) -> report());
        return method.solve(sets, groups.under(part.limits()), own, () -> projected(sets, near), prices);
    }

    /** The points of a part's relaxation that break the limits least. */
    double[][] closestToLimits(Subproblem part, double[][] near) {
        work += budget.ofSolve();
        List<FlexSet> sets = part.relaxations();
        return method.closestToLimits(sets, groups, problem, () -> projected(sets, near))
                .points();
    }

    private static double[][] projected(List<FlexSet> sets, double[][] near) {
        return Parallel.map(sets.size(), i -> {
                    double[] point = new double[near[i].length];
                    sets.get(i).nearest(near[i], point, null);
                    return point;
                })
                .toArray(double[][]::new);
    }

    /** The nearest deliverable points, whatever they do to the limits. */
    List<double[]> deliverable(double[][] near) {
        return Parallel.map(near.length, i -> {
            groups.watchClock(i);
            double[] point = near[i].clone();
            whole.sets().get(i).makeDeliverable(point);
            return point;
        });
    }

    /** The same, mended so that they keep the sites' limits, and the others as far as that is easy. */
    private double[][] mended(double[][] near) {
        double[][] points = deliverable(near).toArray(double[][]::new);
        if (method == RelaxationMethod.INTERIOR_POINT
                || problem.withinSites() != null
                || whole.sets().stream().anyMatch(FlexSet::switches)) {
            Schedule schedule = new Schedule(groups, points);
            schedule.restore(whole.sets());
            Optional.ofNullable(problem.withinSites()).ifPresent(schedule::fallBack);
        }
        return points;
    }

    private Candidate judge(double[][] points, double[][] prices) {
        double[][] sums = groups.sum(points);
        double squaredExcess = groups.worstExcess(sums) > GridLimit.SLACK_KW ? groups.squaredExcess(sums) : 0;
        return new Candidate(points, sums, prices, problem.value(whole.sets(), points, sums), squaredExcess);
    }

    /** Offers points, and then the best schedule in their modes. Idle steps try the other mode from one call to the next. */
    Candidate polish(double[][] points, double[][] prices) {
        Candidate start = offer(points, prices);
        if (solved()) {
            return start;
        }
        RelaxedSolution found = relax(inModesOf(start, (index, t) -> true), problem, start.points(), prices);
        return found.found() ? offer(found.points(), found.prices()) : start;
    }

    /** The part of the problem that keeps some of a schedule's modes. */
    Subproblem inModesOf(Candidate schedule, Subproblem.Choice kept) {
        int turn = turns++;
        return whole.inModesOf(schedule.points(), schedule.sums(), kept, (index, t) -> (index + t + turn) % 2 == 0);
    }

    /** Makes points deliverable, and keeps them if they are the best so far. */
    Candidate offer(double[][] near, double[][] prices) {
        Candidate candidate = judge(mended(near), prices);
        best = candidate.beats(best) ? candidate : best;
        return candidate;
    }
}
