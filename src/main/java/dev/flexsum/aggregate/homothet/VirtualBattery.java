package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.decompose.Decomposer;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Homothets on a horizon. Every device holds a homothet of one prototype, so the homothets add up to one more: a battery
 * without losses whose every schedule the fleet can deliver. A device that can hold no homothet, or saves more without one, adds
 * one fixed schedule: its cheapest at the expected price.
 *
 * <p>A fleet without stores has no prototype to offer. Its virtual battery is the sum of its devices' largest boxes,
 * which for PV and loads is all that they can do.
 *
 * @param battery its state is the energy drawn since the start, in kWh
 * @param fixedDevices how many devices could move, but add only a fixed schedule
 * @param shares from a schedule of the battery to each device's part in it
 */
public record VirtualBattery(StorageSet battery, int fixedDevices, Shares shares) implements InnerSet {

    /** The way back to the devices. */
    @FunctionalInterface
    public interface Shares {
        IntFunction<double[]> of(double[] kw);
    }

    public static VirtualBattery of(List<? extends FlexSet> priced, PriceOutlook outlook, Deadline deadline) {
        List<FlexSet> sets = new LazyList<>(priced.size(), i -> priced.get(i).withoutCost());
        List<StorageSet> stores = sets.stream()
                .filter(set -> set instanceof StorageSet && set.size() > 0)
                .map(StorageSet.class::cast)
                .toList();
        return stores.isEmpty()
                ? ofBoxes(sets, outlook.clock().hours(), deadline)
                : ofHomothets(sets, PrototypeSearch.choose(stores, outlook, deadline), deadline);
    }

    /** The natural schedule, as a battery that can do nothing else. */
    public static VirtualBattery natural(List<? extends FlexSet> sets, double[] hours, Deadline deadline) {
        double[] total = MinkowskiSum.sumOf(sets, hours.length, (set, scratch) -> {
            deadline.check();
            return set.natural();
        });
        return new VirtualBattery(
                Prototype.above(Box.point(total), hours).place(new Homothet(1, total)),
                0,
                kw -> device -> sets.get(device).natural());
    }

    /** About the most that the search for a prototype holds. */
    public static long bytesOfSearch(int steps) {
        return PriceScenarios.bytes(steps);
    }

    private static VirtualBattery ofHomothets(List<? extends FlexSet> sets, Valuation valuation, Deadline deadline) {
        List<Homothet> homothets = Parallel.map(sets.size(), i -> bestHomothet(sets.get(i), valuation, deadline));
        Homothet total = homothets.stream().reduce(Homothet::plus).orElseThrow();
        int fixed = 0;
        for (int i = 0; i < sets.size(); i++) {
            fixed += homothets.get(i).scale() == 0 && sets.get(i).size() > 0 ? 1 : 0;
        }
        return new VirtualBattery(valuation.prototype().place(total), fixed, kw -> {
            double[] origin = total.origin(kw);
            return device -> homothets.get(device).place(origin);
        });
    }

    private static Homothet bestHomothet(FlexSet set, Valuation valuation, Deadline deadline) {
        deadline.check();
        Prototype prototype = valuation.prototype();
        Homothet fixed = Valuation.fixedSchedule(set, valuation.price());
        if (prototype.power().longestSide() == 0) {
            return fixed;
        }
        if (set instanceof StorageSet store) {
            return StorageHomothetFitter.best(store, valuation, fixed);
        }
        if (set instanceof BoxSet box) {
            return valuation.better(largestHomothet(box.bounds(), prototype.power(), fixed.shift()), fixed);
        }
        return Homothet.largestIn((Polytope) set, prototype.set(), deadline)
                .map(largest -> valuation.better(largest, fixed))
                .orElse(fixed);
    }

    private static Homothet largestHomothet(Box box, Box power, double[] wantedKw) {
        double scale = Double.POSITIVE_INFINITY;
        for (int t = 0; t < box.dimension(); t++) {
            scale = power.width(t) > 0 ? Math.min(scale, box.width(t) / power.width(t)) : scale;
        }
        double[] lowest = Vectors.plus(box.lower(), -scale, power.lower());
        double[] highest = Vectors.plus(box.upper(), -scale, power.upper());
        double[] shift = new double[box.dimension()];
        Arrays.setAll(shift, t -> Vectors.clamp(wantedKw[t], lowest[t], highest[t]));
        return new Homothet(scale, shift);
    }

    private static VirtualBattery ofBoxes(List<? extends FlexSet> sets, double[] hours, Deadline deadline) {
        DecompositionBudget budget = new DecompositionBudget(1, deadline);
        List<Box> boxes = Parallel.map(
                sets.size(),
                i -> sets.get(i) instanceof BoxSet box
                        ? box.bounds()
                        : Decomposer.decompose(sets.get(i), DecompositionParameters.free(0), budget)
                                .box(0));
        Box total = boxes.stream().reduce(Box::plus).orElseThrow();
        int fixed = 0;
        for (int i = 0; i < sets.size(); i++) {
            fixed += boxes.get(i).longestSide() == 0 && sets.get(i).size() > 0 ? 1 : 0;
        }
        Homothet lowest = new Homothet(1, total.lower());
        return new VirtualBattery(Prototype.above(total, hours).place(lowest), fixed, kw -> {
            double[] position = total.sharesOf(kw);
            return device -> boxes.get(device).pointAt(position);
        });
    }

    @Override
    public List<StorageSet> summands() {
        return List.of(battery);
    }

    @Override
    public IntFunction<double[]> split(IntFunction<double[]> points) {
        return shares.of(points.apply(0));
    }
}
