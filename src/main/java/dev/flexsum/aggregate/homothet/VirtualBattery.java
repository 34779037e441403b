package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.InnerSet;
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
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Homothets on a horizon. Every device holds a homothet of one prototype, so the homothets add up to one more: a battery
 * without losses whose every schedule the fleet can deliver. A device that can hold no homothet adds one fixed schedule.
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

    public static VirtualBattery of(List<? extends FlexSet> sets, double[] hours, Deadline deadline) {
        List<StorageSet> stores = sets.stream()
                .filter(set -> set instanceof StorageSet && set.size() > 0)
                .map(StorageSet.class::cast)
                .toList();
        return stores.isEmpty()
                ? ofBoxes(sets, hours, deadline)
                : ofHomothets(sets, PrototypeSearch.choose(stores, hours, deadline), deadline);
    }

    private static VirtualBattery ofHomothets(List<? extends FlexSet> sets, Prototype prototype, Deadline deadline) {
        List<Homothet> homothets = Parallel.map(sets.size(), i -> largestHomothet(sets.get(i), prototype, deadline));
        Homothet total = homothets.stream().reduce(Homothet::plus).orElseThrow();
        int fixed = 0;
        for (int i = 0; i < sets.size(); i++) {
            fixed += homothets.get(i).scale() == 0 && sets.get(i).size() > 0 ? 1 : 0;
        }
        return new VirtualBattery(prototype.place(total), fixed, kw -> {
            double[] origin = total.origin(kw);
            return device -> homothets.get(device).place(origin);
        });
    }

    private static Homothet largestHomothet(FlexSet set, Prototype prototype, Deadline deadline) {
        deadline.check();
        if (set instanceof StorageSet store) {
            return StorageHomothetFitter.largest(store, prototype);
        }
        if (set instanceof BoxSet box) {
            return largestHomothet(box, prototype.power());
        }
        return prototype.power().longestSide() == 0
                ? new Homothet(0, set.natural())
                : Homothet.largestIn((Polytope) set, prototype.set(), deadline)
                        .orElseGet(() -> new Homothet(0, set.natural()));
    }

    private static Homothet largestHomothet(BoxSet set, Box power) {
        Box box = set.bounds();
        double scale = power.longestSide() > 0 ? Double.POSITIVE_INFINITY : 0;
        for (int t = 0; t < box.dimension(); t++) {
            scale = power.width(t) > 0 ? Math.min(scale, box.width(t) / power.width(t)) : scale;
        }
        double[] lowest = Vectors.plus(box.lower(), -scale, power.lower());
        double[] highest = Vectors.plus(box.upper(), -scale, power.upper());
        double[] shift = new double[box.dimension()];
        Arrays.setAll(shift, t -> Vectors.clamp(set.preferred()[t], lowest[t], highest[t]));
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
