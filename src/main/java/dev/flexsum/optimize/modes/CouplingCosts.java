package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What the sum of each group costs by step, near one solution: its bill or the objective, and a penalty on passing its limit.
 *
 * <p>A set that must leave all others as they are sticks at the kinks of these costs, while one that sees only the dual prices
 * takes the others to have no limits. The truth lies between, so a set is given a weighted mean of the two.
 */
final class CouplingCosts {

    /** As a multiple of the price scale. */
    private static final double PENALTY = 4;

    private static final double PENALTY_GROWTH = 2;

    private final CouplingGroups groups;
    private final double[][] prices;
    private final @Nullable StepCosts[] bills;

    /** By limit and step, per kW over it. */
    private final double[][] penalties;

    private double constant;

    CouplingCosts(SearchState search, double[][] sums, double[][] prices) {
        this.groups = search.groups();
        this.prices = prices;
        double reachKw = search.whole().sets().stream()
                .mapToDouble(FlexSet::size)
                .average()
                .orElseThrow();
        bills = new StepCosts[groups.fleet() + 1];
        penalties = new double[groups.fleet()][];
        for (int g = 0; g < bills.length; g++) {
            Objective bill = g == groups.fleet()
                    ? search.problem().objective()
                    : groups.limit(g).bill();
            if (bill != null) {
                StepCosts along = bill.along(sums[g].clone(), reachKw);
                bills[g] = along;
                constant += bill.isPiecewiseLinearByAxis()
                        ? bill.value(sums[g]) - along.total(sums[g])
                        : Double.NEGATIVE_INFINITY;
            }
        }
        Arrays.setAll(
                penalties,
                g -> Arrays.stream(prices[g])
                        .map(price -> PENALTY * search.priceScale() + 2 * Math.abs(price))
                        .toArray());
    }

    /** What the bills and the objective have beside these costs; minus infinity where these only approximate them. */
    double constant() {
        return constant;
    }

    /** Makes each step dearer in which some sums pass a limit. */
    void raisePenalties(double[][] sums) {
        for (int g = 0; g < groups.fleet(); g++) {
            for (int t = 0; t < groups.dimension(); t++) {
                penalties[g][t] *=
                        Math.abs(groups.limit(g).excess(sums[g], t)) > GridLimit.SLACK_KW / 2 ? PENALTY_GROWTH : 1;
            }
        }
    }

    /**
     * What a set's power costs through all of its groups.
     *
     * @param weight that of the cost with all others fixed, from 0 to 1
     * @param nudge a further price of its own
     */
    StepCosts ofSet(Schedule schedule, int set, double weight, double[] nudge) {
        double[] price = Vectors.plus(nudge, 1 - weight, groups.priceOf(set, prices));
        StepCosts[] terms = Arrays.stream(groups.zoneOf(set).groups())
                .mapToObj(g -> ofGroup(schedule, g, set, schedule.points()[set]))
                .toArray(StepCosts[]::new);
        return StepCosts.of(
                (t, kw) -> {
                    double cost = price[t] * kw;
                    for (StepCosts term : terms) {
                        cost += weight * term.at(t, kw);
                    }
                    return cost;
                },
                t -> {
                    double[] kinks = terms[0].kinks(t);
                    for (int k = 1; k < terms.length; k++) {
                        kinks = joined(kinks, terms[k].kinks(t));
                    }
                    return kinks;
                });
    }

    /**
     * What a part of a group's sum costs while the rest stays.
     *
     * @param set one whose weights in the group that part has
     * @param part as it is now
     */
    StepCosts ofGroup(Schedule schedule, int g, int set, double[] part) {
        Box room = g == groups.fleet() ? Box.open(part.length) : groups.limit(g).bounds();
        double[] penalty = g == groups.fleet() ? new double[part.length] : penalties[g];
        double[] weights =
                Objects.requireNonNullElseGet(groups.weightsOf(g, set), () -> Vectors.filled(part.length, 1));
        double[] rest = Vectors.plus(schedule.sums()[g], -1, Vectors.times(weights, part));
        StepCosts bill = bills[g];
        return StepCosts.of(
                (t, kw) -> {
                    double sum = rest[t] + weights[t] * kw;
                    return (bill == null ? 0 : bill.at(t, sum))
                            + penalty[t] * Math.abs(sum - Vectors.clamp(sum, room.lower()[t], room.upper()[t]));
                },
                t -> {
                    double[] kinks = weights[t] == 0
                            ? new double[0]
                            : joined(
                                    new double[] {room.lower()[t], room.upper()[t]},
                                    bill == null ? new double[0] : bill.kinks(t));
                    for (int k = 0; k < kinks.length; k++) {
                        kinks[k] = (kinks[k] - rest[t]) / weights[t];
                    }
                    return kinks;
                });
    }

    private static double[] joined(double[] first, double[] second) {
        double[] both = Arrays.copyOf(first, first.length + second.length);
        System.arraycopy(second, 0, both, first.length, second.length);
        return both;
    }
}
