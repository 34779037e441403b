package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.scenario.DailyProfile;
import dev.flexsum.aggregate.scenario.Samples;
import dev.flexsum.aggregate.scenario.StepClock;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Finds rules under which a fleet levels synthetic loads, small and large. Such a profile lies inside a face of the fleet's
 * set, and would take a mixture of very many cheapest schedules.
 *
 * <p>Every device follows one shape, which is minus the dual price of the peak. It is found by gradient steps with momentum against
 * what is left of the load. The steps look at a few devices, and now and then at many, to correct what the few get wrong.
 *
 * <p>Each shape gives two rules, with opposite noise. Where the price is high the devices can draw no less in all, so the noise only moves
 * their power within the same face. The pair's mean is the level profile, and other mixtures can follow a real load's ripples.
 */
final class LoadLevelling {
    private static final int FEW = 32;
    private static final int ROUNDS = 18;
    private static final int CORRECT_EVERY = 6;
    private static final double STEP = 1.3;
    private static final double MOMENTUM = 0.7;

    /** How much of the shape it takes to leave a unit of the load unlevelled. */
    private static final double STIFFNESS = 500;

    /** The shape stays this far below zero, so that no device draws energy that it need not. */
    private static final double THRIFT = 4;

    // The loads' ranges, in units of the fleet's size.
    private static final double MOST_SWING = 2;
    private static final double LEAN_TO_SMALL_SWINGS = 1.6;

    // The noise grows with the swing. One part wanders over some hours, and one is new in every step.
    private static final double SLOW_NOISE = 0.3;
    private static final double SLOW_NOISE_HOURS = 2;
    private static final double MOST_STEP_NOISE = 1;

    private final List<FlexSet> many;
    private final StepClock clock;
    private final Deadline deadline;

    private LoadLevelling(List<FlexSet> many, StepClock clock, Deadline deadline) {
        this.many = many;
        this.clock = clock;
        this.deadline = deadline;
    }

    /** @param sample devices that can all draw or give some power */
    static List<DispatchRule> rules(List<FlexSet> sample, int pairs, StepClock clock, Deadline deadline) {
        LoadLevelling levelling = new LoadLevelling(sample, clock, deadline);
        return Parallel.map(
                        pairs, n -> levelling.pair(n, MOST_SWING * Math.pow((n + 0.5) / pairs, LEAN_TO_SMALL_SWINGS)))
                .stream()
                .flatMap(List::stream)
                .toList();
    }

    /** @param swing the load's range, in units of the fleet's size */
    private List<DispatchRule> pair(int number, double swing) {
        SplittableRandom random = new SplittableRandom(number);
        double[] shape =
                shapeFor(Vectors.scaled(swing, DailyProfile.DEMAND.draw(number, clock)), Samples.of(many, FEW, random));
        double[] noise = new double[shape.length];
        double keep = Math.exp(-clock.stepHours() / SLOW_NOISE_HOURS);
        double stepNoise = Math.min(MOST_STEP_NOISE, swing * swing);
        double slow = random.nextGaussian();
        for (int t = 0; t < noise.length; t++) {
            slow = keep * slow + Math.sqrt(1 - keep * keep) * random.nextGaussian();
            noise[t] = SLOW_NOISE * Math.sqrt(swing) * slow + stepNoise * (random.nextBoolean() ? 1 : -1);
        }
        return List.of(following(Vectors.plus(shape, 1, noise)), following(Vectors.plus(shape, -1, noise)));
    }

    private double[] shapeFor(double[] load, List<FlexSet> few) {
        double[] shape = new double[load.length];
        double[] speed = new double[load.length];
        double[] corrected = load;
        for (int round = 0; round < ROUNDS; round++) {
            deadline.check();
            DispatchRule ahead = following(Vectors.plus(shape, 1, speed));
            double[] ofFew = perSize(ahead, few);
            if (round > 0 && round % CORRECT_EVERY == 0 && few.size() < many.size()) {
                corrected = Vectors.plus(Vectors.plus(load, 1, perSize(ahead, many)), -1, ofFew);
            }
            double[] net = Vectors.plus(corrected, 1, ofFew);
            double level = Arrays.stream(net).average().orElseThrow();
            for (int t = 0; t < net.length; t++) {
                double move = speed[t] + STEP * (level - net[t] - shape[t] / STIFFNESS);
                shape[t] += move;
                speed[t] = MOMENTUM * move;
            }
        }
        return shape;
    }

    private static DispatchRule following(double[] shape) {
        double top = Arrays.stream(shape).max().orElseThrow() + THRIFT;
        return new DispatchRule.Nearest(Vectors.plus(Vectors.filled(shape.length, -top), 1, shape));
    }

    private static double[] perSize(DispatchRule rule, List<FlexSet> sets) {
        return Vectors.scaled(1 / sets.stream().mapToDouble(FlexSet::size).sum(), rule.sumOver(sets));
    }
}
