package dev.flexsum.query.site;

import dev.flexsum.aggregate.vertex.ConvexRestriction;
import dev.flexsum.aggregate.vertex.DispatchRule;
import dev.flexsum.aggregate.vertex.ProfileSource;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.problem.StoppingRule;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Picks the profiles of one tree for the fleet's vertices, such that any mixture of them is deliverable and keeps the limits.
 *
 * <p>Under a dispatch rule the members pick one after another, each within the room that the others leave it. At a given
 * price the tree is solved as a whole. Either way each lossy store stays in its one {@link ConvexRestriction} about the
 * reference schedule, and the limits are linear.
 */
final class SiteProfiles implements ProfileSource {
    private static final StoppingRule NEARLY_CHEAPEST = StoppingRule.within(1e-5, 0, () -> Double.POSITIVE_INFINITY);

    private final SiteModel site;
    private final SiteOptions options;
    private final CouplingGroups groups;
    private final List<Box> ranges;

    /** Those without a state go first, which frees room, and again last, to use what is left. */
    private final int[] order;

    SiteProfiles(SiteModel site, SiteOptions options) {
        this.site = site;
        this.options = options;
        groups = options.groups(site.sets().size(), site.limits());
        ranges = site.sets().stream().map(FlexSet::enclosure).toList();
        order = Stream.of(false, true, false)
                .flatMapToInt(stores -> IntStream.range(0, ranges.size())
                        .filter(m -> stores == site.sets().get(m) instanceof StorageSet
                                && ranges.get(m).longestSide() > 0))
                .toArray();
    }

    @Override
    public double[] pick(DispatchRule rule) {
        return inTurns(rule).sums()[groups.fleet()];
    }

    private Schedule inTurns(DispatchRule rule) {
        Schedule schedule = new Schedule(groups, site.reference().clone());
        for (int m : order) {
            site.sets()
                    .get(m)
                    .partWithin(schedule.window(m, ranges.get(m)))
                    .ifPresent(part -> schedule.move(
                            m, ProfileSource.of(part, () -> site.reference()[m]).pick(rule)));
        }
        return schedule;
    }

    @Override
    public double[] cheapest(double[] price) {
        Schedule safe = inTurns(new DispatchRule.Cheapest(price));
        double[][] best = options.cheapest(site.sets(), site.limits(), price, safe.points(), NEARLY_CHEAPEST)
                .orElse(safe.points());
        double share = 1;
        for (int m = 0; m < best.length; m++) {
            if (site.sets().get(m) instanceof StorageSet store && store.lossy()) {
                share = Math.min(
                        share,
                        new ConvexRestriction(store, site.reference()[m]).shareToward(safe.points()[m], best[m]));
            }
        }
        double[] from = safe.sums()[groups.fleet()];
        double[] move = Vectors.plus(groups.sum(best)[groups.fleet()], -1, from);
        return Vectors.dot(price, move) < 0 ? Vectors.plus(from, share, move) : from;
    }
}
