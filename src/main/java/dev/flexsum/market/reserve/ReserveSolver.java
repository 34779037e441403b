package dev.flexsum.market.reserve;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.InvertedTariff;
import dev.flexsum.optimize.problem.NetworkSolution;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.secure.SecureNetwork;
import dev.flexsum.work.Parallel;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Chooses a plan and its bids together, starting from the cheapest plan without reserve, which it can always fall back on.
 *
 * <p>A {@link ReserveProgram} over the relaxation gives a bound, and for a convex fleet the optimum. With losses, devices that switch or
 * an inverted tariff, the {@link ReserveModes} are chosen next. A {@link BidSearch} then fits the bids to their sizes.
 */
public final class ReserveSolver {
    /**
     * The answer.
     *
     * @param bound no safe plan and bids have a lower value
     * @param largestKw the most that was found for one bid, whatever its size
     */
    public record Result(ReservePlan plan, double bound, boolean optimal, double largestKw) {}

    private ReserveSolver() {}

    /**
     * Refused only where memory or time runs out before there is any bid.
     *
     * @param stated with a cost as its objective, and firm limits
     * @param cheapest its solution
     * @param tolerance the share of the gain from reserve that may be missed
     */
    public static Result solve(
            List<FlexSet> devices,
            Problem stated,
            Solution.Found cheapest,
            ReserveProduct product,
            @Nullable SecureNetwork feeder,
            double tolerance) {
        double[][] kw = Parallel.map(devices.size(), cheapest.points()).toArray(double[][]::new);
        double[][] none =
                Collections.nCopies(kw.length, new double[product.steps()]).toArray(double[][]::new);
        NetworkSolution secured = cheapest.network();
        Holding withoutReserve = Holding.of(product, kw, none, none, cheapest.value(), secured);
        if (!product.pays()) {
            double bound = Math.min(cheapest.dualBound().bound(), cheapest.value());
            return new Result(
                    withoutReserve.toPlan(product),
                    bound,
                    stated.rule().met(cheapest.value(), bound, cheapest.fleet()),
                    0);
        }
        ReserveNetwork network = feeder == null
                ? null
                : new ReserveNetwork(feeder, secured == null ? new double[kw.length][] : secured.kvar());
        List<FlexSet> sets =
                network == null ? devices : Parallel.map(kw.length, i -> network.besideKvar(devices.get(i), i, kw[i]));
        Problem problem =
                InvertedTariff.asMeter(sets, stated).stoppingAt(withinShareOfGain(tolerance, cheapest.value()));
        ReserveSearch search = new ReserveSearch(sets, problem, product, network, withoutReserve);
        try {
            run(search);
        } catch (Refusal refusal) {
            if (search.best().equals(withoutReserve)) {
                throw refusal;
            }
        }
        boolean optimal = search.rulesOut(search.bound());
        if (search.best().equals(withoutReserve) && !optimal) {
            problem.deadline().leaving(ReserveSearch.TIME_TO_CUT_BACK).check();
        }
        ReservePlan plan = search.best().toPlan(product);
        return new Result(plan, Math.min(search.bound(), plan.value()), optimal, search.largestKw());
    }

    private static StoppingRule withinShareOfGain(double tolerance, double withoutReserve) {
        double roundingGap = StoppingRule.SMALLEST_GAP * (1 + Math.abs(withoutReserve));
        return (value, bound, point) ->
                Double.isFinite(bound) && value - bound <= tolerance * (withoutReserve - bound) + roundingGap;
    }

    private static void run(ReserveSearch search) {
        ReserveModes modes = new ReserveModes(search);
        ReserveSearch.Attempt chosen = modes.choose();
        if (chosen.proposal().found()) {
            double inModes = new BidSearch(search, bidsKw -> modes.attemptLike(chosen, bidsKw))
                    .run(modes.widestBids(), chosen.proposal());
            search.prove(modes.switches() ? Double.NEGATIVE_INFINITY : inModes);
        }
    }
}
