package dev.flexsum.query;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.device.Pricing;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Refusal;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.UnionSolver;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.Baseline;
import dev.flexsum.query.answer.BindingLimit;
import dev.flexsum.query.answer.Costs;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.DevicePowers;
import dev.flexsum.query.context.OwnersCosts;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.limit.Limit;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.limit.QueryLimits;
import dev.flexsum.query.method.BoxSettings;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.query.network.OptionalNetwork;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What should the fleet do?
 *
 * @param directions the prices that guide a homothet, as in an aggregate
 * @param tolerance the share of the objective's size within which the value must meet its bound
 * @param baseline whether to answer the natural schedule too
 */
public record OptimizeQuery(
        Method method,
        BoxSettings boxes,
        List<double[]> directions,
        Objective objective,
        List<Limit> stated,
        double tolerance,
        @Nullable NetworkOptions network,
        boolean baseline,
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
        return network == null && Solver.isOnePass(objective, stated) ? MemoryNeed.ONE_PASS : MemoryNeed.SOLVER;
    }

    /** An inner set is deliverable as it stands, so no need is soft in it. */
    @Override
    public Pricing pricing() {
        if (!(objective instanceof Cost)) {
            return Pricing.NONE;
        }
        return method == Method.EXACT ? Pricing.SOFT_NEEDS : Pricing.FIRM_NEEDS;
    }

    @Override
    public OptimizeAnswer answer(QueryContext context) {
        views.check(context);
        QueryLimits limits = QueryLimits.of(context, stated);
        return method == Method.EXACT ? exact(context, limits) : inner(context, limits);
    }

    private OptimizeAnswer exact(QueryContext context, QueryLimits limits) {
        Problem problem = context.problem(objective, limits.forSolver(), rule(context, limits, 1));
        OptionalNetwork grid = OptionalNetwork.of(context, network);
        Solution solution =
                new ExactMethod(context, true, context.parameters().limitsHoldAlways(), grid.secure()).solve(problem);
        Solution.Found found = grid.orRefuse(solution, limits.forSolver(), context.parameters(), method);
        double bound = found.dualBound().boundFor(objective);
        context.progress().solved(objective, found);
        return answer(context, limits, found, found.points(), bound, grid);
    }

    private OptimizeAnswer inner(QueryContext context, QueryLimits limits) {
        for (GridLimit limit : limits.forSolver()) {
            if (stated.get(limit.index()).phase() != null) {
                throw unsupported(limit, "phase", "hold a limit on one phase");
            } else if (limit.members().length < context.devices().size()) {
                throw unsupported(limit, "select", "hold a limit on part of it");
            } else if (!limit.isFirm()) {
                throw unsupported(limit, "penaltyPerKwh", "weigh a penalty");
            }
        }
        List<InnerSet> union = method.approximate(context, boxes, directions).stream()
                .flatMap(side -> side.union().stream())
                .toList();
        UnionSolver.Result best = solveOver(union, context, limits);
        if (method == Method.HOMOTHET
                && !context.parameters().instant()
                && !(best.solution() instanceof Solution.Found)) {
            // A refusal tells by how much the first part misses. That should be the battery, not the natural schedule.
            best = solveOver(union.subList(union.size() - 1, union.size()), context, limits);
        }
        Solution.Found found =
                OptionalNetwork.NONE.orRefuse(best.solution(), limits.forSolver(), context.parameters(), method);
        boolean ignoresCosts = context.sets().costReach() > 0;
        if (ignoresCosts) {
            context.warnings()
                    .add(
                            null,
                            "owners-costs-ignored",
                            "method " + method.word()
                                    + " sees only the whole fleet's sum, so bills and owners' costs are counted in the value but not minimised; use method exact");
        }
        return answer(
                context,
                limits,
                found,
                best.part().split(found.points()),
                ignoresCosts ? Double.NEGATIVE_INFINITY : best.bound(),
                OptionalNetwork.NONE);
    }

    private UnionSolver.Result solveOver(List<InnerSet> union, QueryContext context, QueryLimits limits) {
        StoppingRule rule = rule(context, limits, INNER_TIGHTENING);
        return UnionSolver.solve(
                union,
                context.parameters().dimension(),
                part -> {
                    int[] all = IntStream.range(0, part.summands().size()).toArray();
                    List<GridLimit> onParts = limits.bounds().stream()
                            .map(limit -> limit.on(all, LimitWeights.ONES))
                            .toList();
                    return context.problem(objective, onParts, rule).reportingTo(Progress.IGNORED);
                },
                Solver::solve);
    }

    private Refusal unsupported(GridLimit limit, String field, String what) {
        return Refusal.unanswerable(
                "limits-unsupported",
                "/limits/" + limit.index() + "/" + field,
                "method " + method.word() + " sees only the whole fleet's sum, so it cannot " + what
                        + "; use method exact");
    }

    private StoppingRule rule(QueryContext context, QueryLimits limits, double tightening) {
        return limits.rule(context, objective, tightening * tolerance);
    }

    /** Only the exact method without a network can hold limits at each moment; otherwise the caller is told if they happen not to. */
    private void checkWithinSteps(
            QueryContext context, QueryLimits limits, Solution.Found found, IntFunction<double[]> points) {
        boolean always = context.parameters().limitsHoldAlways();
        if (always && method == Method.EXACT && network == null) {
            return;
        }
        for (Fault excess : limits.momentaryExcess(context, found.sums(), points)) {
            if (always) {
                throw Refusal.unanswerable(
                        "limits-unsupported",
                        "/limitsHold",
                        network != null
                                ? "a plan under a network sees only the mean of each step, and %s; use shorter steps"
                                        .formatted(excess.describe())
                                : "method %s sees only the mean of each step, and %s; use method exact"
                                        .formatted(method.word(), excess.describe()));
            }
            MomentaryExcess.warn(context, excess);
        }
        MomentaryExcess.warnOfSites(context, points);
    }

    private OptimizeAnswer answer(
            QueryContext context,
            QueryLimits limits,
            Solution.Found found,
            IntFunction<double[]> points,
            double bound,
            OptionalNetwork grid) {
        QueryParameters parameters = context.parameters();
        checkWithinSteps(context, limits, found, points);
        limits.warnIfExceeded(context, found.sums());
        double value = found.value();
        Costs costs = null;
        if (objective instanceof Cost) {
            OwnersCosts owners = OwnersCosts.of(context, points);
            costs = new Costs(
                    objective.value(found.fleet()), owners.bills(), owners.devices(), limits.penalty(found.sums()));
            value += method == Method.EXACT ? 0 : owners.total();
        }
        boolean optimal = rule(context, limits, 1).met(value, bound, found.fleet());
        NetworkState state = grid.stateOf(found.points(), found.network());
        DevicePowers powers = grid.powersOf(points, found.network());
        Baseline natural = baseline ? NaturalSchedule.judge(context, objective, limits, grid) : null;
        return new OptimizeAnswer(
                context.header(method.word()),
                optimal ? "optimal" : "feasible",
                value,
                costs,
                method == Method.EXACT ? Math.min(bound, value) : null,
                parameters.kw(found.fleet()),
                powers.fleetKvar(context, found.fleet()),
                natural,
                stated.isEmpty() ? null : BindingLimit.in(found, limits.bounds()),
                state,
                views.breakdownOf(context, powers),
                views.setpointsOf(context, powers));
    }
}
