package dev.flexsum.query;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.UnionSolver;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.limit.Limit;
import dev.flexsum.query.limit.LimitMembers;
import dev.flexsum.query.limit.LimitViolations;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * What should the fleet do?
 *
 * @param tolerance the share of the objective's size within which the value must meet its bound
 */
public record OptimizeQuery(
        Method method,
        BoxSettings boxes,
        Objective objective,
        List<Limit> stated,
        double tolerance,
        ScheduleViews views)
        implements Query<OptimizeAnswer> {
    /** An inner set is a handful of sets, however large the fleet, so more digits cost next to nothing. */
    private static final double INNER_TIGHTENING = 0.01;

    @Override
    public String route() {
        return "optimize";
    }

    @Override
    public MemoryNeed memoryNeed() {
        if (method != Method.EXACT) {
            return MemoryNeed.SETS;
        }
        return Solver.isOnePass(objective, stated) ? MemoryNeed.ONE_PASS : MemoryNeed.SOLVER;
    }

    @Override
    public OptimizeAnswer answer(QueryContext context) {
        views.check(context);
        List<GridLimit> limits = LimitMembers.resolve(context, stated);
        return method == Method.EXACT ? exact(context, limits) : inner(context, limits);
    }

    private OptimizeAnswer exact(QueryContext context, List<GridLimit> limits) {
        Problem problem = context.problem(objective, limits, rule(context, 1));
        Solution.Found found = orRefuse(ExactMethod.solve(context, problem), context, limits);
        double bound = found.dualBound().boundFor(objective);
        context.progress().solved(objective, found);
        return answer(context, limits, found, found.points(), bound);
    }

    private OptimizeAnswer inner(QueryContext context, List<GridLimit> limits) {
        for (GridLimit limit : limits) {
            if (limit.members().length < context.devices().size()) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limits/" + limit.index() + "/select",
                        "method " + method.word()
                                + " sees only the whole fleet's sum, so it cannot hold a limit on part of it; use method exact");
            }
        }
        QueryParameters parameters = context.parameters();
        List<InnerSet> union = method.approximate(context, boxes).stream()
                .flatMap(side -> side.union().stream())
                .toList();
        StoppingRule rule = rule(context, INNER_TIGHTENING);
        UnionSolver.Result best = UnionSolver.solve(
                union,
                parameters.dimension(),
                part -> {
                    int[] all = IntStream.range(0, part.summands().size()).toArray();
                    List<GridLimit> onParts = limits.stream()
                            .map(limit -> new GridLimit(limit.index(), all, limit.lowKw(), limit.highKw()))
                            .toList();
                    return context.problem(objective, onParts, rule).reportingTo(Progress.IGNORED);
                },
                Solver::solve);
        Solution.Found found = orRefuse(best.solution(), context, limits);
        return answer(context, limits, found, best.part().split(found.points()), best.bound());
    }

    private StoppingRule rule(QueryContext context, double tightening) {
        return StoppingRule.within(
                tightening * tolerance,
                objective.value(new double[context.parameters().dimension()]),
                () -> objective.reach(context.sets().powerRange()));
    }

    private Solution.Found orRefuse(Solution solution, QueryContext context, List<GridLimit> limits) {
        if (solution instanceof Solution.OverLimits closest) {
            throw LimitViolations.refusal(closest, limits, context.parameters(), method);
        }
        return (Solution.Found) solution;
    }

    /** Only the exact method can hold limits at each moment; of another, the caller is told if they happen not to. */
    private void checkWithinSteps(
            QueryContext context, List<GridLimit> limits, Solution.Found found, IntFunction<double[]> shares) {
        boolean always = context.parameters().limitsHoldAlways();
        if (always && method == Method.EXACT) {
            return;
        }
        for (Fault excess : MomentaryExcess.of(context, stated, limits, found.sums(), shares)) {
            if (always) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limitsHold",
                        "method %s sees only the mean of each step, and %s; use method exact"
                                .formatted(method.word(), excess.describe()));
            }
            context.warnings()
                    .addOfLimit(
                            null,
                            "limit-holds-on-average",
                            excess.describe() + "; with limitsHold always it holds at each moment");
        }
    }

    private OptimizeAnswer answer(
            QueryContext context,
            List<GridLimit> limits,
            Solution.Found found,
            IntFunction<double[]> shares,
            double bound) {
        QueryParameters parameters = context.parameters();
        checkWithinSteps(context, limits, found, shares);
        boolean optimal = rule(context, 1).met(found.value(), bound, found.fleet());
        return new OptimizeAnswer(
                context.header(method.word()),
                optimal ? "optimal" : "feasible",
                found.value(),
                method == Method.EXACT ? Math.min(bound, found.value()) : null,
                parameters.kw(found.fleet()),
                parameters.kvar(found.fleet()),
                limits.isEmpty() ? null : BindingLimit.in(found, limits),
                views.breakdownOf(context, shares),
                views.setpointsOf(context, shares));
    }
}
