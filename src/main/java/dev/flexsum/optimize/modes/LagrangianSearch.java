package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.deferrable.DeferrableLoad;
import dev.flexsum.geometry.storage.JointResponse;
import dev.flexsum.geometry.storage.PricedSteps;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.Schedule;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.RelaxedSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Proposes modes for the few stores of a home, and bounds their value, by Lagrangian relaxation. One store is the lead of a
 * {@link JointResponse}, which keeps the meters, every minimum and the lead's state exact, and prices only the states of
 * the others. Those prices start at the duals of the convex relaxation, and move by {@link StateValues}. The others are
 * then mended by their own best responses.
 *
 * <p>With one store it is exact. An appliance has no price on its state, so it stays as it is unless it leads.
 */
final class LagrangianSearch {

    private static final double WEIGHT_OF_MENDING = 0.5;

    private final SearchState search;
    private final CouplingGroups groups;
    private final List<FlexSet> sets;
    private final double[][] prices;
    private final int lead;

    /** The lead's groups, from the fleet inward. */
    private final int[] meters;

    /** By the stores that follow. */
    private final Map<Integer, StateValues> values = new TreeMap<>();

    /** The sets that can lead, given a solution of the relaxation; none where this search does not apply. */
    static int[] leads(SearchState search, RelaxedSolution relaxed) {
        double[][] duals = relaxed.stateValues();
        return duals == null
                        || !search.isBanded()
                        || !search.groups().limits().stream().allMatch(GridLimit::isPlainSum)
                ? new int[0]
                : IntStream.range(0, duals.length)
                        .filter(i -> duals[i].length > 0
                                && search.whole().sets().get(i).size() > 0)
                        .toArray();
    }

    LagrangianSearch(SearchState search, RelaxedSolution relaxed, int lead) {
        this.search = search;
        this.groups = search.groups();
        this.sets = search.whole().sets();
        this.prices = relaxed.prices();
        this.lead = lead;
        meters = Arrays.stream(groups.zoneOf(lead).groups())
                .boxed()
                .sorted(Comparator.comparingInt(g -> g == groups.fleet()
                        ? Integer.MIN_VALUE
                        : -groups.limit(g).members().length))
                .mapToInt(g -> g)
                .toArray();

        for (int i : leads(search, relaxed)) {
            if (i != lead && !(sets.get(i) instanceof DeferrableLoad) && depthOf(i) > 0) {
                values.put(
                        i,
                        new StateValues(
                                (StorageSet) sets.get(i).relaxation(),
                                Objects.requireNonNull(relaxed.stateValues())[i],
                                relaxed.points()[i],
                                search.priceScale()));
            }
        }
    }

    /** How many of the lead's meters a set is behind, if it is behind those first ones alone; else 0. */
    private int depthOf(int set) {
        int[] own = groups.zoneOf(set).groups();
        return own.length <= meters.length
                        && Arrays.equals(
                                own,
                                Arrays.stream(meters, 0, own.length).sorted().toArray())
                ? own.length
                : 0;
    }

    /** Without any, a further step is the same again unless the best schedule has changed. */
    boolean hasPrices() {
        return !values.isEmpty();
    }

    /** Takes one step in the prices, and returns the schedule that comes of it. */
    Candidate next() {
        CoordinateDescent descent = new CoordinateDescent(search, search.best().points(), prices);

        search.prove(respond(descent.schedule(), descent.costs()));
        values.forEach((i, own) -> {
            own.adjustTo(descent.schedule().points()[i]);
            if (!sets.get(i).isConvex()) {
                descent.respond(i, WEIGHT_OF_MENDING);
            }
        });
        return search.polish(descent.withinLimits(), prices);
    }

    /** Moves the lead and its followers, and returns the bound that this proves. */
    private double respond(Schedule schedule, CouplingCosts costs) {
        List<JointResponse.Level> levels = new ArrayList<>();
        List<Integer> followers = new ArrayList<>();
        double[] moving = schedule.points()[lead].clone();
        boolean allFree = IntStream.range(0, sets.size())
                .allMatch(i -> i == lead || values.containsKey(i) || (sets.get(i) instanceof BoxSet && depthOf(i) > 0));
        for (int depth = meters.length; depth > 0; depth--) {
            List<PricedSteps> priced = new ArrayList<>();
            for (int i = 0; i < sets.size(); i++) {
                StateValues own = values.get(i);
                if (depthOf(i) == depth
                        && (own != null || (sets.get(i) instanceof BoxSet box && (box.size() > 0 || box.isPriced())))) {
                    priced.add(
                            0,
                            own == null
                                    ? PricedSteps.of((BoxSet) sets.get(i))
                                    : PricedSteps.of(sets.get(i), own.values()));
                    followers.add(0, i);
                    Vectors.addScaled(moving, 1, schedule.points()[i]);
                }
            }
            levels.add(0, new JointResponse.Level(costs.ofGroup(schedule, meters[depth - 1], lead, moving), priced));
        }
        JointResponse response = new JointResponse(levels, sets.get(lead).powerRange());
        double[] point = schedule.points()[lead].clone();
        double least = response.respond(sets.get(lead), point);
        schedule.move(lead, point);
        double[][] following = response.followersOf(point);
        IntStream.range(0, following.length).forEach(j -> schedule.move(followers.get(j), following[j]));
        search.spend(groups.dimension() * (1.0 + followers.size()));
        return allFree ? least + costs.constant() : Double.NEGATIVE_INFINITY;
    }
}
