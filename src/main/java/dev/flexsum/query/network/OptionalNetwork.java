package dev.flexsum.query.network;

import dev.flexsum.fault.Fault;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.context.DevicePowers;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.limit.LimitViolations;
import dev.flexsum.query.method.Method;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/** What the queries that make a schedule do alike, whether or not they have a {@link QueryNetwork}. */
public record OptionalNetwork(@Nullable QueryNetwork feeder) {
    public static final OptionalNetwork NONE = new OptionalNetwork(null);

    public static OptionalNetwork of(QueryContext context, @Nullable NetworkOptions options) {
        return options == null ? NONE : new OptionalNetwork(new QueryNetwork(context, options));
    }

    public @Nullable SecureNetwork secure() {
        return feeder == null ? null : feeder.secure();
    }

    /** The schedule of a solution, or a refusal that says which limits the closest one breaks. */
    public Solution.Found orRefuse(
            Solution solution, List<GridLimit> limits, QueryParameters parameters, Method method) {
        if (solution instanceof Solution.OverLimits closest) {
            List<Fault> ofNetwork = feeder == null ? List.of() : feeder.faultsOf(closest);
            throw LimitViolations.refusal(closest, limits, ofNetwork, parameters, method);
        }
        return (Solution.Found) solution;
    }

    public DevicePowers powersOf(IntFunction<double[]> points, @Nullable NetworkSolution network) {
        return new DevicePowers(points, feeder == null ? null : feeder.kvarOf(network));
    }

    /** Refuses a schedule that breaks a limit under the AC equations. */
    public @Nullable NetworkState stateOf(IntFunction<double[]> points, @Nullable NetworkSolution network) {
        return feeder == null ? null : feeder.stateOf(points, network);
    }

    public boolean keepsLimits(IntFunction<double[]> points) {
        return feeder == null || feeder.keepsLimits(points);
    }
}
