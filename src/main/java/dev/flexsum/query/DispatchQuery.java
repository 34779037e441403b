package dev.flexsum.query;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.answer.Breakdown;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Service;

/** Answers whether a fleet can follow a target: the nearest point to it, and where that is not near enough, a proof. */
@Service
public class DispatchQuery {
    private static final double DEFAULT_TOLERANCE = 1e-4;

    /** A dispatch query; the target is a point of the query's space. */
    public record Query(double[] target, @Nullable Double toleranceKw, Breakdown.Wanted wanted) {}

    private final QueryMetrics metrics;

    DispatchQuery(QueryMetrics metrics) {
        this.metrics = metrics;
    }

    public DispatchAnswer answer(QueryContext context, Query query, Progress progress) {
        query.wanted().refuseStrangers(context);
        QueryParameters parameters = context.parameters();
        double[] target = query.target();
        double usualKw = DEFAULT_TOLERANCE * Math.max(1, Vectors.largestMagnitude(target));
        double toleranceKw = Objects.requireNonNullElse(query.toleranceKw(), usualKw);
        // A wide tolerance says what counts as delivered; it is no reason to stop short of the target.
        double aimKw = Math.min(toleranceKw, usualKw) / 10;
        StoppingRule rule = (value, bound, point) ->
                deviation(point, target) <= aimKw || value - bound <= 1e-6 * value + aimKw / 100;
        Track nearness = new Track(target, parameters.window().steps());
        CountedProgress counted = new CountedProgress(progress);
        Solution.Found found = (Solution.Found) ExactMethod.solve(
                context, new Problem(nearness, List.of(), rule, parameters.deadline(), context.memory(), counted));
        counted.report(metrics, nearness, found, found.dualBound().boundFor(nearness));

        double deviationKw = PowerRounding.one(deviation(found.fleet(), target));
        boolean delivered = deviationKw <= toleranceKw;
        DispatchAnswer.Cut cut = delivered ? null : cut(found.dualBound(), target, toleranceKw);
        return new DispatchAnswer(
                context.header(Method.EXACT),
                delivered ? "delivered" : cut != null ? "impossible" : "undecided",
                PowerRounding.kw(found.fleet(), parameters),
                PowerRounding.kvar(found.fleet(), parameters),
                deviationKw,
                cut,
                Breakdown.of(context, found.points(), query.wanted()),
                query.wanted().setpoints() ? Setpoint.listOf(context, found.points()) : null);
    }

    private static double deviation(double[] point, double[] target) {
        return Vectors.largestMagnitude(Vectors.plus(point, -1, target));
    }

    /** The proof's prices as a half-space, if all points within the tolerance of the target lie outside it. */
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
