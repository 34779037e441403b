package dev.flexsum.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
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
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.query.network.OptionalNetwork;
import dev.flexsum.query.network.QueryNetwork;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Can the fleet follow this, and who does what? The answer is the nearest deliverable point and, where that is not near
 * enough, a separating hyperplane from the solver's dual prices.
 *
 * @param target a point of the query's space
 * @param allowedKw the largest miss that counts as delivered, where the caller gave one
 * @param pricing where prices count, it picks, of the schedules that come as near, one that costs the owners least
 */
public record DispatchQuery(
        double[] target,
        @Nullable Double allowedKw,
        Pricing pricing,
        @Nullable NetworkOptions network,
        ScheduleViews views)
        implements Query<DispatchAnswer> {

    @Override
    public String route() {
        return "dispatch";
    }

    @Override
    public MemoryNeed memoryNeed() {
        return MemoryNeed.SOLVER;
    }

    @Override
    public DispatchAnswer answer(QueryContext context) {
        views.check(context);
        boolean cheapest = pricing != Pricing.NONE;
        QueryParameters parameters = context.parameters();
        OptionalNetwork grid = OptionalNetwork.of(context, network);
        Dispatcher dispatcher = new Dispatcher(context, grid.secure(), target, allowedKw);
        Solution.Found solved =
                grid.orRefuse(dispatcher.nearest(List.of(), context.progress()), List.of(), parameters, Method.EXACT);
        QueryNetwork feeder = grid.feeder();
        boolean open = !dispatcher.delivers(solved) && dispatcher.cut(solved) == null;
        Solution.Found nearest = open && parameters.instant() && feeder != null
                ? nearerInRegions(feeder, solved, dispatcher.nearness())
                : solved;
        context.progress().solved(dispatcher.nearness(), nearest);
        Solution.Found found =
                cheapest && context.sets().costReach() > 0 ? cheapestNear(context, dispatcher, nearest) : nearest;
        MomentaryExcess.warnOfSites(context, found.points());
        double deviationKw = PowerRounding.one(Dispatcher.deviation(found.fleet(), target));
        boolean delivered = dispatcher.delivers(found);
        DispatchAnswer.Cut cut = delivered ? null : dispatcher.cut(nearest);
        NetworkState state = grid.stateOf(found.points(), found.network());
        DevicePowers powers = grid.powersOf(found.points(), found.network());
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
    private Solution.Found cheapestNear(QueryContext context, Dispatcher dispatcher, Solution.Found nearest) {
        double aimKw = dispatcher.aimKw();
        double toleranceKw = dispatcher.toleranceKw();
        double spareKw = toleranceKw - Dispatcher.deviation(nearest.fleet(), target);
        double[] bandKw = Vectors.filled(target.length, spareKw < 0 ? aimKw : Math.min(aimKw, spareKw / 2));
        GridLimit held = GridLimit.onAll(
                context.devices().size(),
                new Box(Vectors.plus(nearest.fleet(), -1, bandKw), Vectors.plus(nearest.fleet(), 1, bandKw)));
        StoppingRule rule = StoppingRule.within(Dispatcher.DEFAULT_TOLERANCE, 0, context.sets()::costReach);
        Problem problem = context.problem(Quadratic.linear(new double[target.length]), List.of(held), rule)
                .reportingTo(Progress.IGNORED);
        String doubt = "none was found to be the cheapest";
        try {
            if (dispatcher.method(true).solve(problem) instanceof Solution.Found found
                    && (spareKw < 0 || Dispatcher.deviation(found.fleet(), target) <= toleranceKw)) {
                if (!found.meets(rule)) {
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
}
