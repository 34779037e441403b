package dev.flexsum.aggregate;

import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;

/** Prices that look like a day-ahead market's: positive, smooth over hours, and the same on every run. */
public final class SyntheticPrices {
    private static final int HARMONICS = 6;

    private SyntheticPrices() {}

    public static List<double[]> of(int count, int steps, double stepHours) {
        SplittableRandom random = new SplittableRandom(1);
        double periodSteps = Math.min(2.0 * steps, 24 / stepHours);
        List<double[]> waves = new ArrayList<>();
        for (int n = 0; n < count; n++) {
            double[] wave = new double[steps];
            for (int k = 1; k <= HARMONICS; k++) {
                double height = random.nextGaussian() / k;
                double phase = random.nextDouble(2 * Math.PI);
                for (int t = 0; t < steps; t++) {
                    wave[t] += height * Math.cos(2 * Math.PI * k * t / periodSteps + phase);
                }
            }
            double depth = 1.2 * Vectors.largestMagnitude(wave);
            Arrays.setAll(wave, t -> 1 + wave[t] / depth);
            waves.add(wave);
        }
        return waves;
    }
}
