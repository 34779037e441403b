package dev.flexsum.query.site;

import dev.flexsum.device.Appliance;
import dev.flexsum.device.Device;
import dev.flexsum.device.RelaxedLimits;
import dev.flexsum.device.Site;
import dev.flexsum.device.Store;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.work.Memory;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Settles, once and for all methods, any conflict between a tree's limits and what is behind them, and finds a schedule
 * that keeps the limits and is near the natural one.
 *
 * <p>Mostly the natural schedule will do, or does once single devices have given way. Failing that, a limit that nothing
 * can keep rises to what its meter reads while the stores are idle. Then the needs of stores and appliances give way by the least energy,
 * in a problem that the idle schedule always solves.
 */
final class SiteReconciler {
    /** A need gives way by this much more than it must, so that the site's set keeps an interior. */
    private static final double MARGIN = 1e-9;

    private static final double WORTH_REPORTING = 1e-6;
    private static final StoppingRule LEAST_ENERGY = StoppingRule.within(1e-6, 0, () -> Double.POSITIVE_INFINITY);

    private final SiteTree tree;
    private final List<Device> devices;
    private final SiteOptions options;
    private final BiConsumer<Integer, RelaxedLimits> ifRelaxed;
    private final List<FlexSet> sets = new ArrayList<>();
    private final BitSet changed = new BitSet();
    private List<GridLimit> limits;

    /** @param ifRelaxed hears, by local index, of a limit or a need that had to move */
    SiteReconciler(
            SiteTree tree, List<Device> devices, SiteOptions options, BiConsumer<Integer, RelaxedLimits> ifRelaxed) {
        this.tree = tree;
        this.devices = devices;
        this.options = options;
        this.ifRelaxed = ifRelaxed;
        for (Device device : devices) {
            int member = sets.size();
            sets.add(device.over(options.model(), why -> ifRelaxed.accept(member, why)));
        }
        limits = SiteLimits.of(tree, devices, options.window(), options.limitsHoldAlways());
        options.memory()
                .reserve(limits.stream()
                        .mapToLong(limit -> limit.isPlainSum()
                                ? 0
                                : (2 + limit.members().length) * Memory.bytesOfArray(limit.lowKw().length))
                        .sum());
    }

    /** @param held picks the members that are not selected, and so keep their natural schedules if they can */
    SiteModel model(IntPredicate held) {
        double[][] natural = sets.stream().map(FlexSet::natural).toArray(double[][]::new);
        int[] fixed = IntStream.range(0, sets.size())
                .filter(m -> held.test(m) && !(devices.get(m) instanceof Site))
                .toArray();
        List<FlexSet> holding = new ArrayList<>(sets);
        Arrays.stream(fixed).forEach(m -> holding.set(m, BoxSet.point(natural[m], 0)));
        double[][] reference = greedy(holding, natural)
                .or(() -> fixed.length > 0 ? anySchedule(holding) : Optional.empty())
                .orElseGet(() -> reconcile(natural));
        for (int m : fixed) {
            if (!changed.get(m)
                    && Vectors.largestMagnitude(Vectors.plus(reference[m], -1, natural[m])) > WORTH_REPORTING) {
                warn(m, "it is not selected, but must leave its natural schedule to keep the limits of its site");
            }
            replace(m, BoxSet.point(reference[m], sets.get(m).cost(reference[m])));
        }
        return SiteModel.of(tree, devices, sets, changed, limits, reference, options);
    }

    private void warn(int member, String why) {
        ifRelaxed.accept(member, RelaxedLimits.ofLimit(why));
    }

    /** Whether it has a need that can give way until it is idle. */
    private boolean hasNeeds(int member) {
        return devices.get(member) instanceof Appliance appliance
                ? appliance.startedAt() == null
                : isStore(sets.get(member));
    }

    private static boolean isStore(FlexSet set) {
        return set.relaxation() instanceof StorageSet;
    }

    private void replace(int member, FlexSet set) {
        sets.set(member, set);
        changed.set(member);
    }

    private double[][] reconcile(double[][] natural) {
        Optional<double[][]> found = greedy(sets, natural);
        if (found.isPresent()) {
            return found.get();
        }
        double[][] resting = natural.clone();
        Arrays.setAll(resting, m -> hasNeeds(m) ? new double[natural[m].length] : natural[m]);
        Schedule idle = new Schedule(options.groups(sets.size(), limits), resting);
        idle.giveWay(sets, m -> !hasNeeds(m), (part, from) -> part.natural());
        if (!idle.keepsLimits()) {
            found = anySchedule(sets).or(() -> {
                raiseLimitsTo(idle.sums());
                return greedy(sets, natural);
            });
        }
        return found.orElseGet(() -> relaxNeeds(idle.points()));
    }

    /** Devices without a state give way first, then the stores that are running, and last those that are idle. */
    private Optional<double[][]> greedy(List<FlexSet> among, double[][] natural) {
        if (limits.stream().allMatch(limit -> limit.worstExcess(limit.sumOf(m -> natural[m])) == 0)) {
            return Optional.of(natural);
        }
        Schedule schedule = new Schedule(options.groups(among.size(), limits), natural.clone());
        IntPredicate stateless = m -> !isStore(among.get(m));
        for (IntPredicate movable :
                List.of(stateless, m -> Vectors.largestMagnitude(natural[m]) > 0, stateless.negate())) {
            schedule.giveWay(among, movable, (part, from) -> part.natural());
        }
        return schedule.keepsLimits() ? Optional.of(schedule.points()) : Optional.empty();
    }

    private Optional<double[][]> anySchedule(List<FlexSet> among) {
        List<Box> ranges = options.groups(among.size(), limits).ranges(among);
        for (int g = 0; g < limits.size(); g++) {
            if (limits.get(g).bounds().intersection(ranges.get(g)).holdsNothing()) {
                return Optional.empty();
            }
        }
        List<FlexSet> free = among.stream().map(FlexSet::withoutCost).toList();
        Optional<double[][]> found =
                options.cheapest(free, limits, new double[options.window().steps()], null, StoppingRule.ANY);
        // A search that the clock has cut short is no reason to relax anything.
        options.deadline().check();
        return found;
    }

    private void raiseLimitsTo(double[][] sums) {
        List<GridLimit> raised = new ArrayList<>();
        double[] worstKw = new double[sets.size()];
        for (GridLimit limit : limits) {
            double[] sum = sums[raised.size()];
            Box kw = new Box(limit.lowKw().clone(), limit.highKw().clone());
            for (int t = 0; t < sum.length; t++) {
                double excess = limit.excess(sum, t);
                kw.lower()[t] = Math.min(kw.lower()[t], sum[t]);
                kw.upper()[t] = Math.max(kw.upper()[t], sum[t]);
                if (Math.abs(excess) > worstKw[limit.index()] + GridLimit.SLACK_KW) {
                    worstKw[limit.index()] = Math.abs(excess);
                    warn(
                            limit.index(),
                            "what cannot be controlled passes its %s by %s kW at %s, so the limit gives way to that"
                                    .formatted(
                                            excess > 0 ? "maxImportKw" : "maxExportKw",
                                            Faults.number(Math.abs(excess)),
                                            Horizon.format(options.window().timeOf(t))));
                }
            }
            raised.add(limit.between(kw.lower(), kw.upper()));
        }
        limits = raised;
    }

    private double[][] relaxNeeds(double[][] idle) {
        List<FlexSet> soft =
                IntStream.range(0, sets.size()).mapToObj(this::softened).toList();
        double[][] least = options.cheapest(
                        soft, limits, new double[options.window().steps()], idle, LEAST_ENERGY)
                .orElse(idle);
        options.deadline().check();
        for (int m = 0; m < sets.size(); m++) {
            if (hasNeeds(m)) {
                admit(m, least[m]);
            }
        }
        return least;
    }

    private FlexSet softened(int member) {
        if (devices.get(member) instanceof Appliance appliance) {
            return appliance.softened(options.window());
        }
        return hasNeeds(member) && devices.get(member) instanceof Store store
                ? build(
                        store,
                        store.stated(options.model()).softened(options.window().hours()))
                : sets.get(member).withoutCost();
    }

    private FlexSet build(Store store, StorageBuilder limits) {
        return store.keepingMinimum(limits.build(miss -> {}), options.window(), why -> {});
    }

    /** Changes a member's set, if it must, so that it holds a schedule. */
    private void admit(int member, double[] kw) {
        FlexSet set = sets.get(member);
        if (devices.get(member) instanceof Store store) {
            StorageSet own = (StorageSet) set.relaxation();
            if (own.violation(kw) > WORTH_REPORTING) {
                warn(member, describeMiss(store, own.statesAlong(kw)));
            }
            if (own.violation(kw) > 0) {
                replace(member, build(store, store.stated(options.model()).admitting(kw, MARGIN)));
            }
        } else if (set.within(Box.point(kw)).isEmpty()) {
            double[] hours = options.window().hours();
            warn(
                    member,
                    "within the limits of its site it cannot finish by latestEnd, and draws %s kWh where it would draw %s kWh"
                            .formatted(
                                    Faults.number(Vectors.dot(hours, kw)),
                                    Faults.number(Vectors.dot(hours, set.natural()))));
            replace(member, BoxSet.point(kw, 0));
        }
    }

    private String describeMiss(Store store, double[] states) {
        Box need = store.stated(options.model()).stateLimits();
        IntToDoubleFunction wanted = t -> Vectors.clamp(states[t], need.lower()[t], need.upper()[t]);
        int worst = IntStream.range(0, states.length)
                .boxed()
                .max(Comparator.comparingDouble(t -> Math.abs(states[t] - wanted.applyAsDouble(t))))
                .orElseThrow();
        Store.StateField field = store.stateField();
        return "within the limits of its site, its %s is %s at %s, and should be %s"
                .formatted(
                        field.name(),
                        Faults.number(field.perState() * states[worst]),
                        Horizon.format(options.window().timeOf(worst + 1)),
                        Faults.number(field.perState() * wanted.applyAsDouble(worst)));
    }
}
