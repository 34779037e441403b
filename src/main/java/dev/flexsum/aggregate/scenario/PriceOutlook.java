package dev.flexsum.aggregate.scenario;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * The prices that a horizon may bring, as an endless and repeatable row of days. Without directions they are synthetic. With
 * them, most days are one direction with some of another and of a synthetic day mixed in, since no day repeats an earlier one.
 *
 * @param directions the prices per kWh that the caller expects
 */
public record PriceOutlook(StepClock clock, List<double[]> directions) {
    /** With directions, one day in so many is still wholly synthetic. */
    private static final int SYNTHETIC_EVERY = 5;

    private static final int DAYS_IN_MEAN = 128;
    private static final double LEAST_SPREAD_OF_LEVEL = 0.02;

    /** About half the time from a daily peak of the price to the next. */
    private static final double HOURS_AROUND = 5;

    /** Per kWh, and scaled so that every day's prices stray equally far from their mean. */
    public double[] day(int number) {
        double[] synthetic = withUnitSpread(DailyProfile.MARKET.draw(number, clock));
        if (directions.isEmpty() || number % SYNTHETIC_EVERY == SYNTHETIC_EVERY - 1) {
            return synthetic;
        }
        SplittableRandom random = new SplittableRandom(number);
        double[] day = Vectors.plus(anyDirection(random), random.nextDouble(), anyDirection(random));
        return withUnitSpread(Vectors.plus(day, random.nextDouble(), synthetic));
    }

    private double[] anyDirection(SplittableRandom random) {
        return withUnitSpread(directions.get(random.nextInt(directions.size())));
    }

    /** Where a store would rather discharge: the mean price is positive, and above that of the hours around. */
    public boolean[] dearSteps() {
        int steps = clock.steps();
        double[] sum = new double[steps];
        for (int number = 0; number < DAYS_IN_MEAN; number++) {
            Vectors.addScaled(sum, 1, day(number));
        }
        double[] upTo = Vectors.runningSum(sum, Vectors.filled(steps, 1));
        int reach = (int) Math.min(steps, Math.ceil(HOURS_AROUND / clock.stepHours()));
        boolean[] dear = new boolean[steps];
        for (int t = 0; t < steps; t++) {
            int first = Math.max(0, t - reach);
            int last = Math.min(steps - 1, t + reach);
            dear[t] = sum[t] > Math.max(0, (upTo[last] - upTo[first] + sum[first]) / (last - first + 1));
        }
        return dear;
    }

    /** A price that hardly moves is scaled by its level instead. */
    private static double[] withUnitSpread(double[] price) {
        double mean = Arrays.stream(price).average().orElseThrow();
        double spread = 0;
        for (double value : price) {
            spread += Math.abs(value - mean) / price.length;
        }
        double unit = Math.max(spread, LEAST_SPREAD_OF_LEVEL * Math.abs(mean));
        return unit > Double.MIN_NORMAL ? Vectors.scaled(1 / unit, price) : price;
    }
}
