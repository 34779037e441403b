package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.optimize.coupling.Schedule;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Proposes modes by block coordinate descent on the {@link CouplingCosts}: each set in turn takes its best response, in which
 * it may switch freely. Equal cars thus take turns, as each sees the room that the last has left. Where limits stay broken,
 * their penalties grow until the sets have made way.
 */
final class CoordinateDescent {

    private static final int MOST_PASSES_TO_KEEP_LIMITS = 12;

    private final SearchState search;
    private final List<FlexSet> sets;
    private final Schedule schedule;
    private final CouplingCosts costs;
    private final double[] noNudge;

    /** Starts from points that need not be deliverable, and the dual prices that go with them. */
    CoordinateDescent(SearchState search, double[][] start, double[][] prices) {
        this.search = search;
        sets = search.whole().sets();
        schedule = new Schedule(search.groups(), start.clone());
        costs = new CouplingCosts(search, schedule.sums(), prices);
        noNudge = new double[search.groups().dimension()];
    }

    Schedule schedule() {
        return schedule;
    }

    CouplingCosts costs() {
        return costs;
    }

    /** Lets one set respond, with the weight and the nudge of {@link CouplingCosts#ofSet}. */
    void respond(int set, double weight, double[] nudge) {
        if (!search.problem().deadline().passed()) {
            double[] point = schedule.points()[set].clone();
            sets.get(set).bestResponse(costs.ofSet(schedule, set, weight, nudge), point);
            search.spendOnResponse(sets.get(set));
            schedule.move(set, point);
        }
    }

    void respond(int set, double weight) {
        respond(set, weight, noNudge);
    }

    /** Deliverable points that keep the limits as far as they can be made to. */
    double[][] withinLimits() {
        List<double[]> deliverable = search.deliverable(schedule.points());
        IntStream.range(0, sets.size()).forEach(i -> schedule.move(i, deliverable.get(i)));
        for (int pass = 0;
                pass < MOST_PASSES_TO_KEEP_LIMITS
                        && !search.problem().deadline().passed();
                pass++) {
            schedule.restore(sets);
            if (schedule.keepsLimits()) {
                break;
            }
            costs.raisePenalties(schedule.sums());
            for (int set : search.choosing()) {
                if (schedule.isUnderBrokenLimit(set)) {
                    respond(set, 1);
                }
            }
        }
        return schedule.points();
    }
}
