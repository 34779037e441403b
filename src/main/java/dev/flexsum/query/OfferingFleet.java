package dev.flexsum.query;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.market.offer.OfferCurve;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.DualBound;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.OwnersCosts;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.ExactMethod;
import dev.flexsum.work.Parallel;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The solves of an offer, over a query's devices and under its limits. */
final class OfferingFleet implements OfferCurve.Fleet {
    /** A cheapest plan that is this near to a baseline is the one that was handed back. */
    private static final double SAME_KW = 1e-6;

    private static final int MOST_IN_SMALL_FLEET = 100;

    private final MarketSetting setting;
    private final QueryContext context;
    private final Problem problem;
    private @Nullable QueryContext withFirmNeeds;

    OfferingFleet(MarketSetting setting) {
        this.setting = setting;
        context = setting.context();
        context.sets().kept();
        problem = setting.problem().reportingTo(context.progress().withoutValues());
    }

    private ExactMethod method(boolean priced) {
        return new ExactMethod(context, priced, false, setting.network().secure());
    }

    /** The cheapest plan, with its points kept. */
    Solution.Found cheapest() {
        Solution.Found found = setting.cheapest();
        List<double[]> points = Parallel.map(context.devices().size(), found.points());
        return new Solution.Found(
                points::get, found.sums(), found.value(), found.prices(), found.dualBound(), found.network());
    }

    /** The cheapest schedule that follows a baseline, as nearly as {@code dispatch} would have to. Refused where none is found. */
    Solution.Found following(double[] baselineKw) {
        Solution.Found cheapest = cheapest();
        if (Dispatcher.deviation(cheapest.fleet(), baselineKw) <= SAME_KW) {
            return cheapest;
        }
        Dispatcher dispatcher = new Dispatcher(context, setting.network().secure(), baselineKw, null);
        Solution.Found nearest = setting.orRefuse(dispatcher.nearest(firmLimits(), problem.progress()));
        boolean follows = dispatcher.delivers(nearest);
        boolean impossible = !follows && dispatcher.cut(nearest) != null;
        Optional<Solution.Found> priced = impossible
                ? Optional.empty()
                : solve(
                        problem.rule(),
                        Box.point(follows ? nearest.fleet() : baselineKw),
                        Solver.startingFrom(nearest.points(), null));
        if (priced.isEmpty() && !follows) {
            context.deadline().check();
            throw cannotFollow(baselineKw, nearest.fleet(), impossible);
        }
        return priced.orElseGet(() -> costed(nearest));
    }

    /** With its cost as its value, and no bound. */
    private Solution.Found costed(Solution.Found unpriced) {
        double value = problem.objective().value(unpriced.fleet())
                + OwnersCosts.of(context, unpriced.points()).total()
                + setting.stated().penalty(setting.stated().sumsOf(unpriced.points()));
        return new Solution.Found(
                unpriced.points(),
                unpriced.sums(),
                value,
                unpriced.prices(),
                new DualBound(unpriced.prices(), 0, Double.NEGATIVE_INFINITY),
                unpriced.network());
    }

    private Refusal cannotFollow(double[] baselineKw, double[] nearestKw, boolean proved) {
        int worst = IntStream.range(0, baselineKw.length)
                .boxed()
                .max(Comparator.comparingDouble(t -> Math.abs(nearestKw[t] - baselineKw[t])))
                .orElseThrow();
        return Refusal.unanswerable(
                proved ? "baseline-unreachable" : "baseline-undecided",
                "/baselineKw",
                "%s; the nearest schedule has %s kW and not %s at %s"
                        .formatted(
                                proved ? "the fleet cannot follow it" : "no schedule was found that follows it",
                                Faults.number(nearestKw[worst]),
                                Faults.number(baselineKw[worst]),
                                Horizon.format(context.parameters().window().timeOf(worst))));
    }

    private List<GridLimit> firmLimits() {
        return setting.limits().stream().filter(GridLimit::isFirm).toList();
    }

    private Problem within(Box rangeKw, List<GridLimit> limits) {
        GridLimit onFleet = GridLimit.onAll(context.devices().size(), rangeKw);
        return problem.under(Stream.concat(limits.stream(), Stream.of(onFleet)).toList(), null);
    }

    @Override
    public Optional<Solution.Found> minimise(Objective objective, StoppingRule rule, Box rangeKw, SumSolver solver) {
        return isOutOfTime()
                ? Optional.empty()
                : found(() -> method(false)
                        .solve(
                                within(rangeKw, firmLimits())
                                        .minimising(objective)
                                        .stoppingAt(rule),
                                solver));
    }

    private Optional<Solution.Found> solve(StoppingRule rule, Box rangeKw, SumSolver solver) {
        return found(() -> method(true).solve(within(rangeKw, setting.limits()).stoppingAt(rule), solver));
    }

    /**
     * A profile does not tell which modes made it, so {@code dispatch} must find them again. That is tried here where devices switch,
     * where losses have left the gap open, and under a network, whose optimum is a local one. If it fails, the devices
     * that switch keep their natural modes, which {@code dispatch} tries first.
     */
    @Override
    public Optional<Solution.Found> cheapest(StoppingRule rule, Box rangeKw, SumSolver solver) {
        Optional<Solution.Found> cheapest = isOutOfTime() ? Optional.empty() : solve(rule, rangeKw, solver);
        boolean switches = context.sets().anySwitches();
        if (cheapest.isEmpty()
                || (!switches
                        && setting.network().feeder() == null
                        && cheapest.get().meets(rule))
                || canBeDispatched(cheapest.get())) {
            return cheapest;
        }
        if (!switches || isOutOfTime()) {
            return Optional.empty();
        }
        ExactMethod firm =
                new ExactMethod(withFirmNeeds(), true, false, setting.network().secure());
        Optional<Solution.Found> held = found(() -> firm.solveWithoutSwitching(
                        within(rangeKw, setting.limits()).stoppingAt(rule)))
                .map(found -> costed(found).provedBy(cheapest.get().dualBound()))
                .filter(this::canBeDispatched);
        held.ifPresent(
                found -> context.warnings()
                        .add(
                                null,
                                "devices-held-fixed",
                                "at some points the devices that switch are on and off as in their natural schedules, since dispatch would not find the cheaper one again"));
        return held;
    }

    private boolean canBeDispatched(Solution.Found schedule) {
        Dispatcher dispatcher = new Dispatcher(
                missesSoftNeeds(schedule) ? context : withFirmNeeds(),
                setting.network().secure(),
                PowerRounding.all(schedule.fleet()),
                null);
        return found(() -> dispatcher.nearest(List.of(), problem.progress()))
                .filter(dispatcher::delivers)
                .isPresent();
    }

    private QueryContext withFirmNeeds() {
        if (withFirmNeeds == null) {
            withFirmNeeds = context.withFirmNeeds();
        }
        return withFirmNeeds;
    }

    @Override
    public StoppingRule usualRule() {
        return problem.rule();
    }

    /** Where time runs out, the points in hand beat a refusal. */
    private Optional<Solution.Found> found(Supplier<Solution> solve) {
        try {
            return solve.get() instanceof Solution.Found found ? Optional.of(found) : Optional.empty();
        } catch (Refusal refusal) {
            if (!isOutOfTime()) {
                throw refusal;
            }
            return Optional.empty();
        }
    }

    @Override
    public boolean isLarge() {
        return context.devices().size() > MOST_IN_SMALL_FLEET;
    }

    private boolean isOutOfTime() {
        return context.deadline().passed();
    }

    /** Whether a car falls short or a room leaves its band, at its owner's price. */
    boolean missesSoftNeeds(Solution.Found found) {
        List<FlexSet> sets = context.sets().kept();
        return IntStream.range(0, sets.size())
                .anyMatch(i -> sets.get(i).relaxation() instanceof StorageSet store
                        && store.leavesSoftBand(found.points().apply(i)));
    }
}
