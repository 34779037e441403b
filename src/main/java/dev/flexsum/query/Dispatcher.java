package dev.flexsum.query;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.ExactMethod;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Finds the deliverable point that is nearest to a target, and judges whether that is near enough. */
final class Dispatcher {
    static final double DEFAULT_TOLERANCE = 1e-4;

    private final QueryContext context;
    private final @Nullable SecureNetwork network;
    private final double[] target;
    private final double toleranceKw;

    /** A wide tolerance says what counts as delivered; it is no reason to stop short of the target. */
    private final double nearEnoughKw;

    /** @param allowedKw the largest miss that counts as delivered, where the caller gave one */
    Dispatcher(QueryContext context, @Nullable SecureNetwork network, double[] target, @Nullable Double allowedKw) {
        this.context = context;
        // A profile that optimize has answered may lie a hair past the limits.
        this.network = network == null ? null : network.lenient();
        this.target = target;
        double usualKw = DEFAULT_TOLERANCE * Math.max(1, Vectors.largestMagnitude(target));
        toleranceKw = Objects.requireNonNullElse(allowedKw, usualKw);
        nearEnoughKw = Math.min(toleranceKw, usualKw);
    }

    double toleranceKw() {
        return toleranceKw;
    }

    double aimKw() {
        return nearEnoughKw / 10;
    }

    Track nearness() {
        return new Track(target, context.parameters().window().steps());
    }

    ExactMethod method(boolean priced) {
        return new ExactMethod(context, priced, false, network);
    }

    /** Where devices switch, the part that {@code aggregate} offers goes first, so that none of its points is left to a search. */
    Solution nearest(List<GridLimit> limits, Progress progress) {
        StoppingRule rule = (value, bound, point) ->
                deviation(point, target) <= aimKw() || value - bound <= 1e-6 * value + aimKw() / 100;
        Problem problem = context.problem(nearness(), limits, rule).reportingTo(progress);
        // The root mean square of the misses is at most the largest, so a higher bound ends the first try.
        Problem firstTry = problem.reportingTo(Progress.IGNORED)
                .stoppingAt((value, bound, point) -> bound > nearEnoughKw || rule.met(value, bound, point));
        if (!context.parameters().instant()
                && context.sets().anySwitches()
                && method(false).solveWithoutSwitching(firstTry) instanceof Solution.Found found
                && deviation(found.fleet(), target) <= nearEnoughKw) {
            return found.provedBy(new DualBound(found.prices(), 0, Double.NEGATIVE_INFINITY));
        }
        return method(false).solve(problem);
    }

    boolean delivers(Solution.Found found) {
        return PowerRounding.one(deviation(found.fleet(), target)) <= toleranceKw;
    }

    static double deviation(double[] point, double[] target) {
        return Vectors.largestMagnitude(Vectors.plus(point, -1, target));
    }

    /** The dual bound's prices as a half-space, if all points within the tolerance of the target lie outside it. */
    DispatchAnswer.@Nullable Cut cut(Solution.Found nearest) {
        DualBound dualBound = nearest.dualBound();
        double scale = -1 / Vectors.largestMagnitude(dualBound.fleetPrice());
        double[] a = Vectors.scaled(scale, dualBound.fleetPrice());
        double b = scale * dualBound.leastCost();
        return Vectors.dot(a, target) - b
                        > toleranceKw * Arrays.stream(a).map(Math::abs).sum()
                ? new DispatchAnswer.Cut(a, b)
                : null;
    }
}
