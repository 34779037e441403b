package dev.flexsum.aggregate.scenario;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Made-up curves that follow the clock: peaks and dips whose hour and height move with the season, on top of a drift like
 * the weather's. They are the same on every run.
 */
@SuppressWarnings("ImmutableEnumChecker")
public enum DailyProfile {
    /**
     * Day-ahead prices: dear in the morning and evening, cheap at night and, under sun, at noon. The peaks and dips are
     * about those of European markets.
     */
    MARKET(
            0,
            0.35,
            new Bell(8.7, 7.5, 0.4, 1.25, 0.5, 0.45, 1),
            new Bell(17.3, 20.5, 0.7, 1.2, 0.55, 1.25, 0.5),
            new Bell(3, 3.6, 0.2, 3.7, -0.5, -1.2, 0.1),
            new Bell(11.7, 14.5, 0.2, 3.5, 0.7, -2.1, 0.5)) {

        /**
         * Some markets have one price an hour. Where there are more, much is still traded by the hour, so within an hour
         * the price overshoots its trend, and it jumps back at the next.
         */
        @Override
        double[] finish(double[] hourly, StepClock clock, SplittableRandom random) {
            double skew = random.nextDouble(LEAST_SKEW, MOST_SKEW) / deviation(hourly);
            double mean = Arrays.stream(hourly).average().orElseThrow();
            Arrays.setAll(hourly, h -> Math.exp(skew * (hourly[h] - mean)));
            double unit = deviation(hourly);
            double lowest = USUAL_LOWEST * Math.exp(LOWEST_SPREAD * random.nextGaussian()) - MOST_BELOW_ZERO;
            double least = Arrays.stream(hourly).min().orElseThrow();
            Arrays.setAll(hourly, h -> lowest + (hourly[h] - least) / unit);
            boolean byTheHour = random.nextDouble() < SHARE_BY_THE_HOUR;
            return overSteps(hourly, clock, byTheHour ? 0 : random.nextDouble(1, MOST_RAMP));
        }
    },

    /** Households' demand: low all night, a shoulder by day, and highest in the evening. It spans about 1, from 0. */
    DEMAND(
            1,
            0.12,
            new Bell(7.5, 8, 0.7, 1.2, 0.15, 0.1, 0.7),
            new Bell(18.3, 19.7, 0.7, 2, 0.7, 0.5, 0.5),
            new Bell(3, 3.3, 0.5, 2.7, -0.6, -0.6, 0.3),
            new Bell(11.5, 13, 1, 2, 0.5, -0.3, 0.7)) {

        @Override
        double[] finish(double[] hourly, StepClock clock, SplittableRandom random) {
            double least = Arrays.stream(hourly).min().orElseThrow();
            double range = Arrays.stream(hourly).max().orElseThrow() - least;
            Arrays.setAll(hourly, h -> (hourly[h] - least) / range);
            return overSteps(hourly, clock, 1);
        }
    };

    // Prices rise further above their mean than they fall below it: they are the exponential of this much of the curve.
    private static final double LEAST_SKEW = 0.01;
    private static final double MOST_SKEW = 0.5;

    // A day's lowest price is log-normal, less a little, in units of the day's standard deviation.
    private static final double USUAL_LOWEST = 0.74;
    private static final double LOWEST_SPREAD = 1.1;
    private static final double MOST_BELOW_ZERO = 0.15;

    private static final double SHARE_BY_THE_HOUR = 0.4;
    private static final double MOST_RAMP = 2.6;

    // The drift forgets its past in about a day, and its size is log-normal.
    private static final double DRIFT_HOURS = 24;
    private static final double DRIFT_SPREAD = 0.7;

    private static final double LEAN_TO_WINTER = 1.5;

    /** Habits and time zones move the whole day by about so many hours. */
    private static final double CLOCK_SPREAD = 0.25;

    /**
     * A peak, or with a negative height a dip.
     *
     * @param hourSpread the standard deviation of its hour
     * @param heightSpread that of the logarithm of its height
     */
    private record Bell(
            double winterHour,
            double summerHour,
            double hourSpread,
            double widthHours,
            double winterHeight,
            double summerHeight,
            double heightSpread) {

        void addTo(double[] hourly, double midnight, double summer, SplittableRandom random) {
            double hour =
                    midnight + winterHour + summer * (summerHour - winterHour) + hourSpread * random.nextGaussian();
            double height = (winterHeight + summer * (summerHeight - winterHeight))
                    * Math.exp(heightSpread * random.nextGaussian());
            int end = (int) Math.min(hourly.length, hour + 4 * widthHours);
            for (int h = (int) Math.max(0, hour - 4 * widthHours); h < end; h++) {
                double away = (h + 0.5 - hour) / widthHours;
                hourly[h] += height * Math.exp(-away * away / 2);
            }
        }
    }

    private final int seed;
    private final double drift;
    private final List<Bell> bells;

    DailyProfile(int seed, double drift, Bell... bells) {
        this.seed = seed;
        this.drift = drift;
        this.bells = List.of(bells);
    }

    /** The curve with this number, with one value for each step. */
    public double[] draw(int number, StepClock clock) {
        SplittableRandom random = new SplittableRandom(2L * number + seed).split();
        // Steps of a day or more hide the time of day. They are drawn as hours with nothing but drift.
        boolean daily = clock.stepHours() < 24;
        StepClock drawn = daily ? clock : new StepClock(0, Vectors.filled(clock.steps(), 1));
        double[] hourly = new double[3 + (int) Math.max(24, drawn.steps() * drawn.stepHours())];
        double keep = Math.exp(-1 / DRIFT_HOURS);
        double size = drift * Math.exp(DRIFT_SPREAD * random.nextGaussian());
        hourly[0] = size * random.nextGaussian();
        for (int h = 1; h < hourly.length; h++) {
            hourly[h] = keep * hourly[h - 1] + size * Math.sqrt(1 - keep * keep) * random.nextGaussian();
        }
        double summer = Math.pow(random.nextDouble(), LEAN_TO_WINTER);
        double midnight = CLOCK_SPREAD * random.nextGaussian() - firstHour(drawn) - 24;
        for (; daily && midnight < hourly.length + 12; midnight += 24) {
            for (Bell bell : bells) {
                bell.addTo(hourly, midnight, summer, random);
            }
        }
        return finish(hourly, drawn, random);
    }

    /** Gives a curve of hourly values its level, and its values in the steps. */
    abstract double[] finish(double[] hourly, StepClock clock, SplittableRandom random);

    /** The hourly values begin an hour early and end an hour late, so that every hour has a trend. */
    private static double firstHour(StepClock clock) {
        return Math.floor(clock.startHour()) - 1;
    }

    /** @param ramp how much of its trend the curve follows within an hour */
    private static double[] overSteps(double[] hourly, StepClock clock, double ramp) {
        double[] curve = new double[clock.steps()];
        int points = (int) Math.ceil(clock.stepHours());
        for (int t = 0; t < curve.length; t++) {
            for (int k = 0; k < points; k++) {
                double at = clock.startHour() - firstHour(clock) + (t + (k + 0.5) / points) * clock.stepHours();
                int h = (int) at;
                double trend = (hourly[Math.min(h + 1, hourly.length - 1)] - hourly[h - 1]) / 2;
                curve[t] += (hourly[h] + ramp * trend * (at - h - 0.5)) / points;
            }
        }
        return curve;
    }

    private static double deviation(double[] values) {
        double mean = Arrays.stream(values).average().orElseThrow();
        return Vectors.norm(Vectors.plus(values, -mean, Vectors.filled(values.length, 1))) / Math.sqrt(values.length);
    }
}
