package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.work.LazyList;
import java.util.List;
import java.util.function.Supplier;

/** A device or a site, as it picks profiles of which every mixture is deliverable. Any thread may ask. */
@FunctionalInterface
public interface ProfileSource {
    double[] pick(DispatchRule rule);

    /** For a price that the caller gave, which is worth more work. */
    default double[] cheapest(double[] price) {
        return pick(new DispatchRule.Cheapest(price));
    }

    /**
     * For one set.
     *
     * @param reference gives the signs of a deliverable schedule of the set; a lossy store loses nothing in those directions
     */
    static ProfileSource of(FlexSet set, Supplier<double[]> reference) {
        return set instanceof StorageSet store && store.lossy()
                ? new ConvexRestriction(store, reference.get())
                : rule -> rule.pick(set);
    }

    /** About their natural schedules, each made as it is read. */
    static List<ProfileSource> ofEach(List<? extends FlexSet> sets, PriceOutlook outlook) {
        boolean[] dear = outlook.dearSteps();
        return new LazyList<>(sets.size(), i -> {
            FlexSet set = sets.get(i);
            return of(set, () -> ConvexRestriction.modesOf(set, dear));
        });
    }
}
