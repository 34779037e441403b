package dev.flexsum.query;

import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.limit.QueryLimits;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.OptionalNetwork;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * What {@code reserve} and {@code offer} start from: a cost, limits that are linear as they stand, and the network.
 *
 * @param limits those of the query, for the solver
 */
record MarketSetting(
        QueryContext context, Cost objective, QueryLimits stated, List<GridLimit> limits, OptionalNetwork network) {

    private static final double TOLERANCE = 1e-4;

    static MarketSetting of(QueryContext context, MarketTerms terms) {
        QueryLimits stated = QueryLimits.of(context, terms.limits());
        return new MarketSetting(
                context,
                terms.objective(),
                stated,
                stated.linear(context),
                OptionalNetwork.of(context, terms.network()));
    }

    Problem problem() {
        return context.problem(objective, limits, stated.rule(context, objective, TOLERANCE));
    }

    /** Refused where the limits cannot be kept. */
    Solution.Found cheapest() {
        return orRefuse(new ExactMethod(context, true, false, network.secure())
                .solve(problem().reportingTo(context.progress().withoutValues())));
    }

    Solution.Found orRefuse(Solution solution) {
        return network.orRefuse(solution, limits, context.parameters(), Method.EXACT);
    }

    /** Warns of each limit of the query that a schedule passes for part of a step, or at a price, and checks it under the AC equations. */
    @Nullable
    NetworkState check(IntFunction<double[]> points, @Nullable NetworkSolution flows) {
        double[][] sums = stated.sumsOf(points);
        if (!context.parameters().limitsHoldAlways()) {
            stated.momentaryExcess(context, sums, points).forEach(excess -> MomentaryExcess.warn(context, excess));
        }
        stated.warnIfExceeded(context, sums);
        return network.stateOf(points, flows);
    }
}
