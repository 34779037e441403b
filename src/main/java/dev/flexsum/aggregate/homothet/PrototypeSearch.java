package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.homothet.Prototype.Limit;
import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.scenario.Samples;
import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;

/**
 * Chooses the one prototype that a fleet's stores share, and the price at which they place their copies, by the
 * {@linkplain PriceScenarios#utility utility} of the sum.
 *
 * <p>It starts from the mean of the stores. Where few can hold that, as with cars that come and go, the mean of those
 * that are always there or a single store may do better. With losses it pays to charge only in the cheap hours and to
 * discharge only in the dear ones, since the copies must leave room for every cycle that the prototype allows. The best start's
 * limits are then trimmed, a few hours at a time. Before and after that, the days on which the sum does badly gain weight.
 * All of this looks at a sample of the stores, so it costs the same for any fleet.
 */
final class PrototypeSearch {
    private static final int SAMPLE = 32;
    private static final int SINGLE_STARTS = 6;
    private static final int REWEIGHTINGS = 4;
    private static final int BLOCKS = 6;
    private static final int MOST_REPEATS = 4;
    private static final double MILD_TRIM = 0.7;
    private static final double POWER_TRIM = 0.5;
    private static final double ENDING_TRIM = 0.3;

    private static final double LEAST_WIDTH = 0.4;
    private static final double RAISE = 1.4;
    private static final int MOST_RAISES = 30;

    /** A trim must add this much utility to be worth the reach that it gives up. */
    private static final double WORTHWHILE = 0.003;

    private record Scored(
            Weighting weighting, Valuation valuation, double[] earnings, double[] shares, double utility) {}

    /**
     * How much each day counts, and what follows from that alone.
     *
     * @param fixed each store's best schedule at the mean price
     */
    private record Weighting(double[] weights, double[] price, List<Homothet> fixed) {}

    private final List<StorageSet> sample;
    private final PriceOutlook outlook;
    private final PriceScenarios scenarios;
    private final Deadline deadline;

    private PrototypeSearch(List<StorageSet> sample, PriceOutlook outlook, Deadline deadline) {
        this.sample = sample;
        this.outlook = outlook;
        this.scenarios = PriceScenarios.of(sample, outlook, deadline);
        this.deadline = deadline;
    }

    static Valuation choose(List<StorageSet> stores, PriceOutlook outlook, Deadline deadline) {
        PrototypeSearch search =
                new PrototypeSearch(Samples.of(stores, SAMPLE, new SplittableRandom(1)), outlook, deadline);
        Scored trimmed = search.trimmed(search.reweighted(search.bestStart()));
        return search.wideEnough(search.reweighted(trimmed));
    }

    private Weighting weighting(double[] weights) {
        double[] price = scenarios.meanPrice(weights);
        return new Weighting(
                weights,
                price,
                sample.stream()
                        .map(store -> Valuation.fixedSchedule(store, price))
                        .toList());
    }

    private Scored bestStart() {
        List<StorageSet> alwaysThere =
                sample.stream().filter(PrototypeSearch::isAlwaysThere).toList();
        List<List<StorageSet>> groups = new ArrayList<>();
        groups.add(sample);
        groups.add(alwaysThere);
        groups.add(alwaysThere.stream().filter(store -> store.lowKw()[0] < 0).toList());
        sample.stream()
                .filter(store -> !isAlwaysThere(store))
                .limit(SINGLE_STARTS)
                .forEach(store -> groups.add(List.of(store)));
        boolean[] dear = outlook.dearSteps();
        List<Prototype> starts = new ArrayList<>();
        for (List<StorageSet> group : groups) {
            if (!group.isEmpty()) {
                Prototype mean = Prototype.meanOf(group, outlook.clock().hours());
                starts.add(mean);
                if (group.stream().anyMatch(StorageSet::lossy)) {
                    starts.add(mean.oneWayAtATime(dear));
                }
            }
        }
        Weighting even = weighting(scenarios.weights());
        return Parallel.map(starts.size(), k -> score(starts.get(k), even)).stream()
                .max(Comparator.comparingDouble(Scored::utility))
                .orElseThrow();
    }

    private static boolean isAlwaysThere(StorageSet store) {
        return IntStream.range(0, store.dimension()).allMatch(t -> store.highKw()[t] > store.lowKw()[t]);
    }

    /** Moves the weights toward the utility's gradient, in ever shorter steps, and keeps the best that it meets. */
    private Scored reweighted(Scored start) {
        Scored best = start;
        Scored latest = start;
        for (int round = 0; round < REWEIGHTINGS; round++) {
            double[] weights = latest.weighting().weights();
            double[] toward = Vectors.plus(scenarios.weightsAt(latest.shares()), -1, weights);
            latest = score(
                    start.valuation().prototype(),
                    start.earnings(),
                    weighting(Vectors.plus(weights, 1.0 / (round + 2), toward)));
            best = latest.utility() > best.utility() ? latest : best;
        }
        return best;
    }

    private Scored trimmed(Scored start) {
        Scored best = start;
        for (UnaryOperator<Prototype> trim : trims(outlook.clock().steps())) {
            for (int repeat = 0; repeat < MOST_REPEATS; repeat++) {
                Scored trimmed = score(trim.apply(best.valuation().prototype()), start.weighting());
                if (trimmed.utility() <= best.utility() + WORTHWHILE) {
                    break;
                }
                best = trimmed;
            }
        }
        return best;
    }

    private static List<UnaryOperator<Prototype>> trims(int steps) {
        List<UnaryOperator<Prototype>> trims = new ArrayList<>();
        trims.add(prototype -> prototype.with(Limit.MOST_KWH, steps - 1, steps, ENDING_TRIM));
        trims.add(prototype ->
                prototype.with(Limit.MOST_KW, 0, steps, MILD_TRIM).with(Limit.LEAST_KW, 0, steps, MILD_TRIM));
        int blocks = Math.min(BLOCKS, steps);
        for (int block = 0; block < blocks; block++) {
            int from = block * steps / blocks;
            int to = (block + 1) * steps / blocks;
            trims.add(prototype -> prototype.with(Limit.LEAST_KW, from, to, POWER_TRIM));
            trims.add(prototype -> prototype.with(Limit.MOST_KW, from, to, POWER_TRIM));
            trims.add(prototype -> prototype.with(Limit.LEAST_KWH, from, to, MILD_TRIM));
            trims.add(prototype -> prototype.with(Limit.MOST_KWH, from, to, MILD_TRIM));
        }
        return trims;
    }

    /**
     * A house must stay well inside its limits to hold a copy, which costs more than the copy earns, so a fleet of houses would
     * give a single schedule. That is no battery. The prototype's worth is raised until the copies reach a part of their largest size.
     */
    private Valuation wideEnough(Scored scored) {
        Valuation valuation = scored.valuation();
        double wanted = LEAST_WIDTH
                * sum(valuation.worthMore(Math.pow(RAISE, MOST_RAISES)), scored.weighting())
                        .scale();
        for (int raise = 0;
                raise < MOST_RAISES && sum(valuation, scored.weighting()).scale() < wanted;
                raise++) {
            deadline.check();
            valuation = valuation.worthMore(RAISE);
        }
        return valuation;
    }

    private Homothet sum(Valuation valuation, Weighting weighting) {
        return IntStream.range(0, sample.size())
                .mapToObj(i -> StorageHomothetFitter.best(
                        sample.get(i), valuation, weighting.fixed().get(i)))
                .reduce(Homothet::plus)
                .orElseThrow();
    }

    private Scored score(Prototype loose, Weighting weighting) {
        Prototype prototype = loose.tightened();
        return score(prototype, scenarios.earnings(prototype), weighting);
    }

    private Scored score(Prototype prototype, double[] earnings, Weighting weighting) {
        deadline.check();
        Valuation valuation = new Valuation(prototype, weighting.price(), Vectors.dot(weighting.weights(), earnings));
        double[] shares = scenarios.shares(sum(valuation, weighting), earnings);
        return new Scored(weighting, valuation, earnings, shares, scenarios.utility(shares));
    }
}
