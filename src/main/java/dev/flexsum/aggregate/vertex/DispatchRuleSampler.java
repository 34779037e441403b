package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.SyntheticPrices;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Draws the dispatch rules whose profiles matter for prices and loads not yet known. Some minimise the cost at prices
 * that follow the clock, and some at waves of any phase. The rest level a load, which would take a mixture of very many
 * cheapest schedules. The draws are seeded. They assume a day-ahead market's daily shape, and hold less of the gain
 * where prices look otherwise.
 */
final class DispatchRuleSampler {
    private static final int SAMPLE = 32;
    private static final int LEVELLING_ROUNDS = 20;
    private static final double STIFFNESS = 50;

    private DispatchRuleSampler() {}

    static List<DispatchRule> of(
            List<? extends FlexSet> sets, int count, double startHour, double[] hours, Deadline deadline) {
        int steps = hours.length;
        double stepHours = hours[hours.length - 1];
        List<FlexSet> sample = new SplittableRandom(3)
                .ints(0, sets.size())
                .distinct()
                .limit(Math.min(SAMPLE, sets.size()))
                .<FlexSet>mapToObj(sets::get)
                // Their nearest points take a thousand times as long.
                .filter(set -> !(set instanceof Polytope))
                .toList();
        List<double[]> prices = DailyProfile.MARKET.draw(count, steps, startHour, stepHours);
        List<double[]> loads = DailyProfile.DEMAND.draw(count, steps, startHour, stepHours);
        List<double[]> waves = SyntheticPrices.of(count, steps, stepHours);
        return Parallel.map(count, n -> {
            double swing = Math.pow(2, 2 * Math.sin(n));
            return switch (n % 8) {
                case 1 -> new DispatchRule.Cheapest(Vectors.times(waves.get(n), hours));
                case 2, 5 -> levelling(sample, loads.get(n), swing, deadline);
                case 7 -> levelling(sample, waves.get(n), swing, deadline);
                default -> new DispatchRule.Cheapest(Vectors.times(prices.get(n), hours));
            };
        });
    }

    /**
     * The shape that, followed by every device, comes near to levelling a load. It is found on a sample, by gradient
     * steps with momentum against what is left of the load.
     *
     * @param swing the load's range, in units of the fleet's size
     */
    private static DispatchRule levelling(List<FlexSet> sample, double[] load, double swing, Deadline deadline) {
        double range = Arrays.stream(load).max().orElseThrow()
                - Arrays.stream(load).min().orElseThrow();
        double size = sample.stream().mapToDouble(FlexSet::size).sum();
        if (range == 0 || size == 0) {
            return new DispatchRule.Cheapest(load);
        }
        double[] shape = new double[load.length];
        double[] speed = new double[load.length];
        for (int round = 0; round < LEVELLING_ROUNDS; round++) {
            DispatchRule ahead = new DispatchRule.Nearest(Vectors.plus(shape, 1, speed));
            double[] net = Vectors.scaled(swing / range, load);
            for (FlexSet set : sample) {
                deadline.check();
                Vectors.addScaled(net, 1 / size, ahead.pick(set));
            }
            double level = Arrays.stream(net).average().orElseThrow();
            for (int t = 0; t < net.length; t++) {
                double move = speed[t] + level - net[t] - shape[t] / STIFFNESS;
                shape[t] += move;
                speed[t] = 0.6 * move;
            }
        }
        return new DispatchRule.Nearest(shape);
    }
}
