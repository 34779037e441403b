package dev.flexsum.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.market.reserve.ReservePlan;
import dev.flexsum.market.reserve.ReserveProduct;
import dev.flexsum.market.reserve.ReserveSolver;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.NetworkState;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.answer.ReserveAnswer;
import dev.flexsum.query.context.DevicePowers;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.ScheduleViews;
import dev.flexsum.query.limit.MomentaryExcess;
import dev.flexsum.query.method.Method;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * How much reserve should the fleet sell, and who holds it?
 *
 * @param tolerance the share of the gain from reserve that may be missed
 */
public record ReserveQuery(MarketTerms terms, ReserveProduct product, double tolerance)
        implements Query<ReserveAnswer> {

    @Override
    public String route() {
        return "reserve";
    }

    @Override
    public MemoryNeed memoryNeed() {
        return terms.memoryNeed();
    }

    @Override
    public Pricing pricing() {
        return Pricing.FIRM_NEEDS;
    }

    @Override
    public ReserveAnswer answer(QueryContext context) {
        MarketSetting setting = MarketSetting.of(context, terms.firm());
        List<FlexSet> sets = context.sets().kept();
        Solution.Found cheapest = setting.cheapest();
        ReserveSolver.Result result = ReserveSolver.solve(
                sets,
                context.withSites(setting.problem(), true),
                cheapest,
                product,
                setting.network().secure(),
                tolerance);
        ReservePlan plan = result.plan();
        context.progress().solved(plan.value(), result.bound(), plan.revenue());
        warnIfNothingIsBid(context, result);
        DevicePowers powers = setting.network().powersOf(i -> plan.kw()[i], plan.network());
        NetworkState state = setting.check(powers.points(), plan.network());
        List<IntFunction<double[]>> calls = Arrays.stream(Direction.values())
                .filter(direction -> Vectors.largestMagnitude(direction.pick(plan.upBidKw(), plan.downBidKw())) > 0)
                .<IntFunction<double[]>>map(direction -> Parallel.map(sets.size(), i -> plan.called(direction, i))::get)
                .toList();
        calls.forEach(called -> setting.check(called, plan.network()));
        MomentaryExcess.warnOfSites(
                context,
                Stream.concat(Stream.of(powers.points()), calls.stream()).toList());
        double[] fleet = Vectors.sum(plan.kw());
        return new ReserveAnswer(
                context.header(Method.EXACT.word()),
                result.optimal() ? "optimal" : "feasible",
                plan.value(),
                result.bound(),
                PowerRounding.one(plan.revenue()),
                cheapest.value(),
                PowerRounding.all(fleet),
                powers.fleetKvar(context, fleet),
                blocksOf(plan, context.parameters().window()),
                state,
                terms.setpoints()
                        .among(
                                sets.size(),
                                i -> ScheduleViews.setpointOf(context, i, powers)
                                        .holding(plan.upKw()[i], plan.downKw()[i])));
    }

    private void warnIfNothingIsBid(QueryContext context, ReserveSolver.Result result) {
        if (result.plan().revenue() > 0) {
            return;
        }
        double smallestKw = product.sizes().smallest();
        if (!product.pays()) {
            context.warnings()
                    .add(
                            null,
                            "nothing-to-bid",
                            "no block has a price above 0 in upPricePerKwHour or downPricePerKwHour");
        } else if (smallestKw > 0 && result.largestKw() > GridLimit.SLACK_KW) {
            context.warnings()
                    .add(
                            null,
                            "minimum-not-reached",
                            "no bid of %s kW or more can be held at a gain; the largest that was found, of any size, is %s kW"
                                    .formatted(Faults.number(smallestKw), Faults.number(result.largestKw())));
        } else {
            context.warnings()
                    .add(
                            null,
                            "nothing-to-bid",
                            "no reserve was found that can be held for a whole block, and earns more than it adds to the plan's cost");
        }
    }

    private List<ReserveAnswer.ReserveBlock> blocksOf(ReservePlan plan, Horizon window) {
        return IntStream.iterate(0, from -> from < window.steps(), from -> from + product.blockSteps())
                .mapToObj(from -> new ReserveAnswer.ReserveBlock(
                        window.timeOf(from),
                        window.timeOf(Math.min(window.steps(), from + product.blockSteps())),
                        PowerRounding.one(plan.upBidKw()[from]),
                        PowerRounding.one(plan.downBidKw()[from])))
                .toList();
    }
}
