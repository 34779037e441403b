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
import dev.flexsum.query.answer.Breakdown;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.limit.Limit;
import dev.flexsum.query.limit.LimitMembers;
import dev.flexsum.query.limit.LimitViolations;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.InnerMethods;
import dev.flexsum.query.method.Method;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.springframework.stereotype.Service;

/** Answers what a fleet should do. */
@Service
public class OptimizeQuery {
    /** An inner set is a handful of sets, however large the fleet, so more digits cost next to nothing. */
    private static final double INNER_TIGHTENING = 0.01;

    /** An optimize query. */
    public record Query(
            Method method,
            BoxSettings boxes,
            Objective objective,
            List<Limit> limits,
            double tolerance,
            Breakdown.Wanted wanted) {

        public MemoryNeed memoryNeed() {
            if (method != Method.EXACT) {
                return MemoryNeed.SETS;
            }
            return Solver.isOnePass(objective, limits) ? MemoryNeed.ONE_PASS : MemoryNeed.SOLVER;
        }

        private StoppingRule rule(QueryContext context, double tightening) {
            return StoppingRule.within(
                    tightening * tolerance,
                    objective.value(new double[context.parameters().dimension()]),
                    () -> objective.reach(context.powerRange()));
        }
    }

    private final InnerMethods innerMethods;
    private final QueryMetrics metrics;

    OptimizeQuery(InnerMethods innerMethods, QueryMetrics metrics) {
        this.innerMethods = innerMethods;
        this.metrics = metrics;
    }

    public OptimizeAnswer answer(QueryContext context, Query query, Progress progress) {
        query.wanted().refuseStrangers(context);
        List<GridLimit> limits = LimitMembers.resolve(context, query.limits());
        return query.method() == Method.EXACT ? exact(context, query, limits, progress) : inner(context, query, limits);
    }

    private OptimizeAnswer exact(QueryContext context, Query query, List<GridLimit> limits, Progress progress) {
        QueryParameters parameters = context.parameters();
        CountedProgress counted = new CountedProgress(progress);
        Problem problem = new Problem(
                query.objective(), limits, query.rule(context, 1), parameters.deadline(), context.memory(), counted);
        Solution.Found found = orRefuse(ExactMethod.solve(context, problem), context, query, limits);
        double bound = found.dualBound().boundFor(query.objective());
        counted.report(metrics, query.objective(), found, bound);
        return answer(context, query, limits, found, found.points(), bound);
    }

    private OptimizeAnswer inner(QueryContext context, Query query, List<GridLimit> limits) {
        for (GridLimit limit : limits) {
            if (limit.members().length < context.devices().size()) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limits/" + limit.index() + "/select",
                        "method " + query.method().word()
                                + " sees only the whole fleet's sum, so it cannot hold a limit on part of it; use method exact");
            }
        }
        QueryParameters parameters = context.parameters();
        List<InnerSet> union = innerMethods.approximate(query.method(), context, query.boxes()).stream()
                .flatMap(side -> side.union().stream())
                .toList();
        StoppingRule rule = query.rule(context, INNER_TIGHTENING);
        UnionSolver.Result best = UnionSolver.solve(
                union,
                parameters.dimension(),
                part -> {
                    int[] all = IntStream.range(0, part.summands().size()).toArray();
                    List<GridLimit> onParts = limits.stream()
                            .map(limit -> new GridLimit(limit.index(), all, limit.lowKw(), limit.highKw()))
                            .toList();
                    return new Problem(
                            query.objective(),
                            onParts,
                            rule,
                            parameters.deadline(),
                            context.memory(),
                            Progress.IGNORED);
                },
                Solver::solve);
        Solution.Found found = orRefuse(best.solution(), context, query, limits);
        return answer(context, query, limits, found, best.part().split(found.points()), best.bound());
    }

    private static Solution.Found orRefuse(
            Solution solution, QueryContext context, Query query, List<GridLimit> limits) {
        if (solution instanceof Solution.OverLimits closest) {
            throw LimitViolations.refusal(closest, limits, context.parameters(), query.method());
        }
        return (Solution.Found) solution;
    }

    /** Only the exact method can hold limits at each moment; of another, the caller is told if they happen not to. */
    private static void checkWithinSteps(
            QueryContext context,
            Query query,
            List<GridLimit> limits,
            Solution.Found found,
            IntFunction<double[]> shares) {
        boolean always = context.parameters().limitsHoldAlways();
        if (always && query.method() == Method.EXACT) {
            return;
        }
        for (Fault excess : MomentaryExcess.of(context, query.limits(), limits, found.sums(), shares)) {
            if (always) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limitsHold",
                        "method %s sees only the mean of each step, and %s; use method exact"
                                .formatted(query.method().word(), excess.describe()));
            }
            context.warnOfLimit(
                    null,
                    "limit-holds-on-average",
                    excess.describe() + "; with limitsHold always it holds at each moment");
        }
    }

    private static OptimizeAnswer answer(
            QueryContext context,
            Query query,
            List<GridLimit> limits,
            Solution.Found found,
            IntFunction<double[]> shares,
            double bound) {
        QueryParameters parameters = context.parameters();
        checkWithinSteps(context, query, limits, found, shares);
        boolean optimal = query.rule(context, 1).met(found.value(), bound, found.fleet());
        return new OptimizeAnswer(
                context.header(query.method()),
                optimal ? "optimal" : "feasible",
                found.value(),
                query.method() == Method.EXACT ? Math.min(bound, found.value()) : null,
                PowerRounding.kw(found.fleet(), parameters),
                PowerRounding.kvar(found.fleet(), parameters),
                limits.isEmpty() ? null : BindingLimit.in(found, limits),
                Breakdown.of(context, shares, query.wanted()),
                query.wanted().setpoints() ? Setpoint.listOf(context, shares) : null);
    }
}
