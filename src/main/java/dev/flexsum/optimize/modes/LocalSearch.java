package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.deferrable.DeferrableLoad;
import dev.flexsum.optimize.problem.RelaxedSolution;
import java.util.Arrays;
import java.util.Comparator;
import java.util.SplittableRandom;
import java.util.function.Supplier;

/**
 * Seeded moves that look for better modes: iterated local search on {@link CoordinateDescent}, and large neighbourhoods that
 * {@link BranchAndBound} searches. They prove nothing.
 */
final class LocalSearch {

    // The weights of the costs with all other sets fixed.
    private static final double FIRST_WEIGHT = 0.03;
    private static final double LEAST_WEIGHT = 1e-3;

    /** Random prices, as a share of the price scale. */
    private static final double MOST_NOISE = 0.15;

    private static final int MOST_STEPS_EITHER_WAY = 4;
    private static final int SOLVES_IN_NEIGHBOURHOOD = 20;

    private final SearchState search;
    private final RelaxedSolution relaxed;
    private final SplittableRandom random;

    LocalSearch(SearchState search, RelaxedSolution relaxed, int seed) {
        random = new SplittableRandom(seed);
        this.search = search;
        this.relaxed = relaxed;
    }

    /** Rounds the relaxation, set by set. Appliances go first, as they are the hardest to move once others have settled. */
    void start() {
        int[] order = Arrays.stream(search.choosing())
                .boxed()
                .sorted(Comparator.comparing(i -> !(search.whole().sets().get(i) instanceof DeferrableLoad)))
                .mapToInt(i -> i)
                .toArray();
        descend(propose(relaxed.points(), relaxed.prices(), order, FIRST_WEIGHT, 0, 2));
    }

    /** The same in another order, and with another weight. */
    void restart() {
        descend(propose(relaxed.points(), relaxed.prices(), shuffled(), anyWeight(), anyNoise(), 1));
    }

    /** Moves some sets of the best schedule as if the others could give way. */
    void perturb() {
        int[] order = shuffled();
        Candidate best = search.best();
        descend(propose(
                best.points(),
                best.prices(),
                Arrays.copyOf(order, (int) Math.pow(order.length + 1, random.nextDouble())),
                anyWeight(),
                anyNoise(),
                1));
    }

    /** Searches all modes of the best schedule in a few steps, or those of a few sets. */
    void searchNeighbourhood() {
        Subproblem.Choice kept;
        if (random.nextBoolean()) {
            int[] free = Arrays.stream(shuffled())
                    .limit(2 + random.nextInt(2))
                    .sorted()
                    .toArray();
            kept = (index, t) -> Arrays.binarySearch(free, index) < 0;
        } else {
            int reach = 1 + random.nextInt(MOST_STEPS_EITHER_WAY);
            int middle = random.nextInt(search.groups().dimension());
            kept = (index, t) -> Math.abs(t - middle) > reach;
        }
        Candidate best = search.best();
        new BranchAndBound(search, search.inModesOf(best, kept), best.points(), best.prices())
                .run(SOLVES_IN_NEIGHBOURHOOD);
    }

    /** Makes another search's move, and descends from its schedule if that is the best so far. */
    void follow(Supplier<Candidate> move) {
        Candidate before = search.best();
        Candidate found = move.get();
        if (found.beats(before)) {
            descend(found);
        }
    }

    /** Takes best responses and convex solves in turn, for as long as they gain. */
    private void descend(Candidate from) {
        Candidate current = from;
        while (!search.finished()) {
            Candidate next = propose(current.points(), current.prices(), shuffled(), 1, 0, 1);
            if (!gains(next, current)) {
                return;
            }
            current = next;
        }
    }

    private boolean gains(Candidate next, Candidate before) {
        double[] fleet = before.sums()[search.groups().fleet()];
        return next.beats(before)
                && !(before.keepsLimits() && search.problem().rule().met(before.value(), next.value(), fleet));
    }

    private Candidate propose(
            double[][] from, double[][] prices, int[] order, double weight, double noise, int passes) {
        CoordinateDescent descent = new CoordinateDescent(search, from, prices);
        for (int pass = 0; pass < passes; pass++) {
            for (int set : order) {
                descent.respond(
                        set,
                        weight,
                        random.doubles(search.groups().dimension(), -1, 1)
                                .map(u -> u * noise * search.priceScale())
                                .toArray());
            }
        }
        return search.polish(descent.withinLimits(), prices);
    }

    private double anyWeight() {
        return Math.pow(LEAST_WEIGHT, random.nextDouble());
    }

    private double anyNoise() {
        return MOST_NOISE * random.nextDouble();
    }

    private int[] shuffled() {
        int[] order = search.choosing().clone();
        for (int k = order.length - 1; k > 0; k--) {
            int other = random.nextInt(k + 1);
            int kept = order[k];
            order[k] = order[other];
            order[other] = kept;
        }
        return order;
    }
}
