package dev.flexsum.aggregate.vertex;

import dev.flexsum.aggregate.SyntheticPrices;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/**
 * Made-up curves that follow the clock: peaks and dips, each of its own height and hour, under slow noise. They are
 * positive, and the same on every run.
 */
@SuppressWarnings("ImmutableEnumChecker")
enum DailyProfile {
    /** Day-ahead prices: dear in the morning and evening, cheap at night and, under sun, at noon. */
    MARKET(
            1.2,
            new Bell(7, 9.5, 1.5, 0, 0.8),
            new Bell(17, 21, 2, 0.3, 1.2),
            new Bell(2.5, 4.5, 2.5, -0.7, 0),
            new Bell(12.5, 14.5, 2.5, -1.4, 0.4)),

    /** Households' demand: low all night, a shoulder by day, and highest in the evening. */
    DEMAND(
            0.6,
            new Bell(6.5, 9, 1.2, 0, 0.4),
            new Bell(17.5, 20.5, 2, 0.4, 1.2),
            new Bell(2, 4, 2.5, -1, -0.4),
            new Bell(11, 13.5, 1.8, -0.4, 0.6));

    /** Its hour and height are drawn from ranges; a negative height is a dip. */
    private record Bell(double fromHour, double toHour, double widthHours, double leastHeight, double mostHeight) {}

    private final double mostNoise;
    private final List<Bell> bells;

    DailyProfile(double mostNoise, Bell... bells) {
        this.mostNoise = mostNoise;
        this.bells = List.of(bells);
    }

    /** From a start that is so many hours after local midnight. */
    List<double[]> draw(int count, int steps, double startHour, double stepHours) {
        SplittableRandom random = new SplittableRandom(2);
        // Stretched, so that the noise differs from one day to the next.
        List<double[]> curves = SyntheticPrices.of(count, steps, 0.7 * stepHours);
        for (double[] curve : curves) {
            double noise = random.nextDouble(0.1, 1) * mostNoise;
            Arrays.setAll(curve, t -> noise * (curve[t] - 1));
            for (int day = -1; stepHours < 24 && 24 * day < startHour + steps * stepHours; day++) {
                for (Bell bell : bells) {
                    double hour = 24 * day + random.nextDouble(bell.fromHour(), bell.toHour()) - startHour;
                    double width = bell.widthHours() * random.nextDouble(0.7, 1.4);
                    add(
                            curve,
                            hour / stepHours,
                            width / stepHours,
                            random.nextDouble(bell.leastHeight(), bell.mostHeight()));
                }
            }
            double level =
                    random.nextDouble(0.05, 1.5) - Arrays.stream(curve).min().orElseThrow();
            Arrays.setAll(curve, t -> curve[t] + level);
        }
        return curves;
    }

    private static void add(double[] curve, double atStep, double widthSteps, double height) {
        for (int t = (int) Math.max(0, atStep - 6 * widthSteps);
                t < Math.min(curve.length, atStep + 6 * widthSteps);
                t++) {
            double away = (t + 0.5 - atStep) / widthSteps;
            curve[t] += height * Math.exp(-away * away / 2);
        }
    }
}
