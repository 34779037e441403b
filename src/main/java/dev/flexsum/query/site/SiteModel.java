package dev.flexsum.query.site;

import dev.flexsum.device.Device;
import dev.flexsum.device.Site;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * One tree as all methods see it: its members' sets of real power, under limits that some schedule keeps. Indices are local.
 * For an instant the sets have one step.
 *
 * @param changed the members whose sets differ from those that they would have alone
 * @param limits those that can bind
 * @param billed the same and the sites' bills, where the query heeds prices
 * @param reference a deliverable schedule that keeps the limits, near the natural one
 */
record SiteModel(
        SiteTree tree,
        List<FlexSet> sets,
        BitSet changed,
        List<GridLimit> limits,
        List<GridLimit> billed,
        double[][] reference) {
    static SiteModel of(
            SiteTree tree,
            List<Device> devices,
            List<FlexSet> sets,
            BitSet changed,
            List<GridLimit> stated,
            double[][] reference,
            SiteOptions options) {
        List<Box> ranges = sets.stream().map(FlexSet::enclosure).toList();
        List<GridLimit> limits = stated.stream()
                .filter(limit -> limit.canBind(limit.rangeOf(ranges::get)))
                .toList();
        List<GridLimit> billed = new ArrayList<>(limits);
        for (int m = 0; options.model().priced() && m < devices.size(); m++) {
            int index = m;
            if (devices.get(m) instanceof Site site && site.hasPrices()) {
                Predicate<GridLimit> own = limit -> limit.index() == index && limit.isPlainSum();
                GridLimit meter = stated.stream()
                        .filter(own)
                        .findFirst()
                        .orElseGet(() -> SiteLimits.onMeans(index, tree.behind()[index], site, options.window()));
                billed.removeIf(own);
                billed.add(meter.billed(Tariffs.bill(site, options.window()), meter.rangeOf(ranges::get)));
            }
        }
        return new SiteModel(tree, sets, changed, limits, billed, reference);
    }

    /** The same, with each member that switches held to the modes of the reference schedule. */
    SiteModel withoutSwitching() {
        List<FlexSet> held = IntStream.range(0, sets.size())
                .mapToObj(m -> sets.get(m).switchedAs(() -> reference[m]))
                .toList();
        return new SiteModel(tree, held, changed, limits, billed, reference);
    }

    /** Whether its limits are all on plain sums, so that {@link #sum} heeds every one. */
    boolean hasPlainLimits() {
        return limits.stream().allMatch(GridLimit::isPlainSum);
    }

    /** Adds up the members' parts from the innermost site outward, and cuts each site's sum to its limits on the mean. */
    <T> T sum(List<T> parts, Function<List<T>, T> adding, BiFunction<T, Box, T> cutting) {
        NavigableMap<Integer, T> open = new TreeMap<>();
        parts.forEach(part -> open.put(open.size(), part));
        limits.stream()
                .filter(GridLimit::isPlainSum)
                .sorted(Comparator.comparingInt(limit -> limit.members().length))
                .forEach(limit -> {
                    List<T> behind = Arrays.stream(limit.members())
                            .filter(open::containsKey)
                            .mapToObj(open::remove)
                            .toList();
                    open.put(limit.index(), cutting.apply(adding.apply(behind), limit.bounds()));
                });
        return open.size() == 1 ? open.values().iterator().next() : adding.apply(List.copyOf(open.values()));
    }

    /**
     * A range of power for each member, such that the limits hold however each uses its own. What the reference schedule
     * leaves of a limit is shared in proportion to what the members could take.
     */
    List<Box> shareHeadroom() {
        List<Box> own = sets.stream().map(FlexSet::bounds).toList();
        List<Box> shares = sets.stream().map(set -> Box.open(set.dimension())).toList();
        for (GridLimit limit : limits) {
            Box most = limit.rangeOf(own::get);
            double[] used = limit.sumOf(m -> reference[m]);
            for (int t = 0; t < used.length; t++) {
                double up = shareThatFits(limit.highKw()[t] - used[t], most.upper()[t] - used[t]);
                double down = shareThatFits(used[t] - limit.lowKw()[t], used[t] - most.lower()[t]);
                for (int m : limit.members()) {
                    double kw = reference[m][t];
                    Box share = shares.get(m);
                    if (up < 1) {
                        share.upper()[t] = Math.min(
                                share.upper()[t],
                                kw + up * Math.max(0, own.get(m).upper()[t] - kw));
                    }
                    if (down < 1) {
                        share.lower()[t] = Math.max(
                                share.lower()[t],
                                kw - down * Math.max(0, kw - own.get(m).lower()[t]));
                    }
                }
            }
        }
        return shares;
    }

    private static double shareThatFits(double roomKw, double wantedKw) {
        return wantedKw <= Math.max(0, roomKw) ? 1 : Math.max(0, roomKw) / wantedKw;
    }
}
