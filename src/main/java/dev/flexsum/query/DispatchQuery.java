package dev.flexsum.query;

import dev.flexsum.geometry.Vectors;
import dev.flexsum.optimize.DualBound;
import dev.flexsum.optimize.Problem;
import dev.flexsum.optimize.Progress;
import dev.flexsum.optimize.Solution;
import dev.flexsum.optimize.StoppingRule;
import dev.flexsum.optimize.Track;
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

    public DispatchAnswer answer(QueryContext scene, Query query, Progress progress) {
        query.wanted().refuseStrangers(scene);
        QueryParameters scope = scene.scope();
        double[] target = query.target();
        double usualKw = DEFAULT_TOLERANCE * Math.max(1, Vectors.largestMagnitude(target));
        double toleranceKw = Objects.requireNonNullElse(query.toleranceKw(), usualKw);
        // A wide tolerance says what counts as delivered; it is no reason to stop short of the target.
        double aimKw = Math.min(toleranceKw, usualKw) / 10;
        StoppingRule rule = (value, bound, point) ->
                deviation(point, target) <= aimKw || value - bound <= 1e-6 * value + aimKw / 100;
        Track nearness = new Track(target, scope.window().steps());
        CountedProgress counted = new CountedProgress(progress);
        Solution.Found found = (Solution.Found) ExactMethod.solve(
                scene, new Problem(nearness, List.of(), rule, scope.deadline(), scene.memory(), counted));
        counted.report(metrics, nearness, found, found.proof().boundFor(nearness));

        double deviationKw = PowerRounding.one(deviation(found.fleet(), target));
        boolean delivered = deviationKw <= toleranceKw;
        DispatchAnswer.Cut cut = delivered ? null : cut(found.proof(), target, toleranceKw);
        return new DispatchAnswer(
                scene.heading(Method.EXACT),
                delivered ? "delivered" : cut != null ? "impossible" : "undecided",
                PowerRounding.kw(found.fleet(), scope),
                PowerRounding.kvar(found.fleet(), scope),
                deviationKw,
                cut,
                Breakdown.of(scene, found.points(), query.wanted()),
                query.wanted().setpoints() ? Setpoint.listOf(scene, found.points()) : null);
    }

    private static double deviation(double[] point, double[] target) {
        return Vectors.largestMagnitude(Vectors.plus(point, -1, target));
    }

    /** The proof's prices as a half-space, if all points within the tolerance of the target lie outside it. */
    private static DispatchAnswer.@Nullable Cut cut(DualBound proof, double[] target, double toleranceKw) {
        double scale = -1 / Vectors.largestMagnitude(proof.fleetPrice());
        double[] a = Vectors.scaled(scale, proof.fleetPrice());
        double b = scale * proof.leastCost();
        return Vectors.dot(a, target) - b
                        > toleranceKw * Arrays.stream(a).map(Math::abs).sum()
                ? new DispatchAnswer.Cut(a, b)
                : null;
    }
}
