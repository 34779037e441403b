package dev.flexsum.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.fault.Fault;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.optimize.secure.SecureRegion;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.DevicePowers;
import dev.flexsum.query.context.OwnersCosts;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.limit.LimitViolations;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.query.network.QueryNetwork;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Can the fleet follow this, and who does what? The answer is the nearest deliverable point and, where that is not near
 * enough, a separating hyperplane from the solver's dual prices.
 *
 * @param target a point of the query's space
 * @param allowedKw the largest miss that counts as delivered, where the caller gave one
 * @param cheapest whether to pick, of the schedules that come as near, one that costs the owners least
 */
public record DispatchQuery(
        double[] target,
        @Nullable Double allowedKw,
        boolean cheapest,
        @Nullable NetworkOptions network,
        ScheduleViews views)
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
    public Pricing pricing() {
        return cheapest ? Pricing.FIRM_NEEDS : Pricing.NONE;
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
        Optional<QueryNetwork> feeder = QueryNetwork.of(context, network);
        // A profile that optimize has answered may lie a hair past the limits.
        SecureNetwork secure = feeder.map(own -> own.secure().lenient()).orElse(null);
        Solution solution = nearest(
                new ExactMethod(context, false, false, secure),
                context.problem(nearness, List.of(), rule),
                Math.min(toleranceKw, usualKw));
        if (solution instanceof Solution.OverLimits closest) {
            List<Fault> ofNetwork = feeder.map(own -> own.faultsOf(closest)).orElse(List.of());
            throw LimitViolations.refusal(closest, List.of(), ofNetwork, parameters, Method.EXACT);
        }
        Solution.Found solved = (Solution.Found) solution;
        boolean open =
                deviation(solved.fleet(), target) > toleranceKw && cut(solved.dualBound(), target, toleranceKw) == null;
        Solution.Found nearest = open && parameters.instant() && feeder.isPresent()
                ? nearerInRegions(feeder.get(), solved, nearness)
                : solved;
        context.progress().solved(nearness, nearest);
        Solution.Found found = cheapest && context.sets().costReach() > 0
                ? cheapestNear(context, secure, nearest, aimKw, toleranceKw)
                : nearest;
        MomentaryExcess.warnOfSites(context, found.points());
        double deviationKw = PowerRounding.one(deviation(found.fleet(), target));
        boolean delivered = deviationKw <= toleranceKw;
        DispatchAnswer.Cut cut = delivered ? null : cut(nearest.dualBound(), target, toleranceKw);
        NetworkState state = feeder.map(own -> own.stateOf(found)).orElse(null);
        DevicePowers powers = new DevicePowers(
                found.points(), feeder.map(own -> own.kvarOf(found)).orElse(null));
        return new DispatchAnswer(
                context.header(Method.EXACT.word()),
                delivered ? "delivered" : cut != null ? "impossible" : "undecided",
                parameters.kw(found.fleet()),
                powers.fleetKvar(context, found.fleet()),
                deviationKw,
                cheapest ? OwnersCosts.of(context, found.points()).total() : null,
                cut,
                state,
                views.breakdownOf(context, powers),
                views.setpointsOf(context, powers));
    }

    /** Where devices switch, the part that {@code aggregate} offers goes first, so that none of its points is left to a search. */
    private Solution nearest(ExactMethod method, Problem problem, double nearEnoughKw) {
        QueryContext context = method.context();
        if (!context.parameters().instant()
                && context.sets().anySwitches()
                && method.solveWithoutSwitching(problem.reportingTo(Progress.IGNORED)) instanceof Solution.Found found
                && deviation(found.fleet(), target) <= nearEnoughKw) {
            return found.provedBy(new DualBound(found.prices(), 0, Double.NEGATIVE_INFINITY));
        }
        return method.solve(problem);
    }

    /** Under a network the solver's optimum is local, so a point that {@code aggregate} offers is mixed from that region's vertices. */
    private Solution.Found nearerInRegions(QueryNetwork feeder, Solution.Found solved, Objective nearness) {
        Solution.Found best = solved;
        try {
            for (SecureRegion region : feeder.regions()) {
                double[][] points = region.pointsNear(target);
                double[] fleet = new double[2];
                Arrays.stream(points).forEach(point -> Vectors.addScaled(fleet, 1, point));
                if (nearness.value(fleet) < best.value()) {
                    best = new Solution.Found(
                            i -> points[i],
                            new double[][] {fleet},
                            nearness.value(fleet),
                            new double[1][2],
                            solved.dualBound());
                }
            }
        } catch (Refusal noRegion) {
            // A schedule in hand beats a refusal.
        }
        return best;
    }

    /** A second solve, with the fleet's sum held to a narrow band around the first one's. Delivering outranks the cost. */
    private Solution.Found cheapestNear(
            QueryContext context,
            @Nullable SecureNetwork secure,
            Solution.Found nearest,
            double aimKw,
            double toleranceKw) {
        double spareKw = toleranceKw - deviation(nearest.fleet(), target);
        double[] bandKw = Vectors.filled(target.length, spareKw < 0 ? aimKw : Math.min(aimKw, spareKw / 2));
        GridLimit held = new GridLimit(
                0,
                IntStream.range(0, context.devices().size()).toArray(),
                Vectors.plus(nearest.fleet(), -1, bandKw),
                Vectors.plus(nearest.fleet(), 1, bandKw));
        StoppingRule rule = StoppingRule.within(DEFAULT_TOLERANCE, 0, context.sets()::costReach);
        Problem problem = context.problem(Quadratic.linear(new double[target.length]), List.of(held), rule)
                .reportingTo(Progress.IGNORED);
        String doubt = "none was found to be the cheapest";
        try {
            if (new ExactMethod(context, true, false, secure).solve(problem) instanceof Solution.Found found
                    && (spareKw < 0 || deviation(found.fleet(), target) <= toleranceKw)) {
                if (!rule.met(found.value(), found.dualBound().bound(), found.fleet())) {
                    warnOfCost(
                            context,
                            "this one may cost up to "
                                    + Faults.number(
                                            found.value() - found.dualBound().bound()) + " more than the cheapest");
                }
                return found.value() < OwnersCosts.of(context, nearest.points()).total() ? found : nearest;
            }
        } catch (Refusal outOfRoom) {
            doubt = "the cheapest could not be sought: " + outOfRoom.getMessage();
        }
        warnOfCost(context, doubt);
        return nearest;
    }

    private static void warnOfCost(QueryContext context, String doubt) {
        context.warnings()
                .add(null, "cheapest-not-proved", "of the schedules that come as near to the target, " + doubt);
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
