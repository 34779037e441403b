package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.aggregate.scenario.Samples;
import dev.flexsum.aggregate.scenario.StepClock;
import dev.flexsum.aggregate.scenario.Waves;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Draws the dispatch rules whose profiles matter for prices and loads not yet known. Most minimise the cost at typical
 * prices, and two in five level a load. A few follow waves around zero, which reach the parts of the set that neither would.
 * The draws are seeded. Without directions they assume a day-ahead market's daily shape, and hold less of the gain where prices look otherwise.
 */
final class DispatchRuleSampler {
    private static final int SAMPLE = 256;
    private static final double SHARE_OF_LEVELLING = 0.4;
    private static final double SHARE_OF_WAVES = 0.04;

    private DispatchRuleSampler() {}

    static List<DispatchRule> of(List<? extends FlexSet> sets, int count, PriceOutlook outlook, Deadline deadline) {
        StepClock clock = outlook.clock();
        List<FlexSet> sample = Samples.<FlexSet>of(sets, SAMPLE, new SplittableRandom(3)).stream()
                // A polytope's nearest points take a thousand times as long.
                .filter(set -> !(set instanceof Polytope) && set.size() > 0)
                .toList();
        int pairs = sample.isEmpty() ? 0 : (int) Math.round(SHARE_OF_LEVELLING * count / 2);
        int waves = sample.isEmpty() ? count / 2 : (int) Math.round(SHARE_OF_WAVES * count);
        List<DispatchRule> rules =
                new ArrayList<>(PriceQuantizer.rules(sample, count - 2 * pairs - waves, outlook, deadline));
        rules.addAll(LoadLevelling.rules(sample, pairs, clock, deadline));
        for (double[] wave : Waves.of(waves, clock)) {
            rules.add(new DispatchRule.Cheapest(Vectors.times(wave, clock.hours())));
        }
        return rules;
    }
}
