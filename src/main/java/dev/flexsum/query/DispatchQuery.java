package dev.flexsum.query;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * Can the fleet follow this, and who does what? The answer is the nearest deliverable point and, where that is not near
 * enough, a separating hyperplane from the solver's dual prices.
 *
 * @param target a point of the query's space
 * @param allowedKw the largest miss that counts as delivered, where the caller gave one
 */
public record DispatchQuery(double[] target, @Nullable Double allowedKw, ScheduleViews views)
        implements Query<DispatchAnswer> {
    private static final double DEFAULT_TOLERANCE = 1e-4;

    @Override
    public String route() {
        return "dispatch";
    }

    @Override
    public Method method() {
        return Method.EXACT;
    }

    @Override
    public MemoryNeed memoryNeed() {
        return MemoryNeed.SOLVER;
    }

    @Override
    public DispatchAnswer answer(QueryContext context) {
        views.check(context);
        QueryParameters parameters = context.parameters();
        double usualKw = DEFAULT_TOLERANCE * Math.max(1, Vectors.largestMagnitude(target));
        double toleranceKw = Objects.requireNonNullElse(allowedKw, usualKw);
        // A wide tolerance says what counts as delivered; it is no reason to stop short of the target.
        double aimKw = Math.min(toleranceKw, usualKw) / 10;
        StoppingRule rule = (value, bound, point) ->
                deviation(point, target) <= aimKw || value - bound <= 1e-6 * value + aimKw / 100;
        Track nearness = new Track(target, parameters.window().steps());
        Solution.Found found = (Solution.Found) ExactMethod.solve(context, context.problem(nearness, List.of(), rule));
        context.progress().solved(nearness, found);

        double deviationKw = PowerRounding.one(deviation(found.fleet(), target));
        boolean delivered = deviationKw <= toleranceKw;
        DispatchAnswer.Cut cut = delivered ? null : cut(found.dualBound(), target, toleranceKw);
        return new DispatchAnswer(
                context.header(Method.EXACT.word()),
                delivered ? "delivered" : cut != null ? "impossible" : "undecided",
                parameters.kw(found.fleet()),
                parameters.kvar(found.fleet()),
                deviationKw,
                cut,
                views.breakdownOf(context, found.points()),
                views.setpointsOf(context, found.points()));
    }

    private static double deviation(double[] point, double[] target) {
        return Vectors.largestMagnitude(Vectors.plus(point, -1, target));
    }

    /** The dual bound's prices as a half-space, if all points within the tolerance of the target lie outside it. */
    private static DispatchAnswer.@Nullable Cut cut(DualBound dualBound, double[] target, double toleranceKw) {
        double scale = -1 / Vectors.largestMagnitude(dualBound.fleetPrice());
        double[] a = Vectors.scaled(scale, dualBound.fleetPrice());
        double b = scale * dualBound.leastCost();
        return Vectors.dot(a, target) - b
                        > toleranceKw * Arrays.stream(a).map(Math::abs).sum()
                ? new DispatchAnswer.Cut(a, b)
                : null;
    }
}
