package dev.flexsum.aggregate.scenario;

import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;

/** Smooth curves around zero that reach 1 or −1. They ignore the time of day, and are the same on every run. */
public final class Waves {
    private static final int HARMONICS = 6;

    private Waves() {}

    public static List<double[]> of(int count, StepClock clock) {
        int steps = clock.steps();
        SplittableRandom random = new SplittableRandom(1);
        double periodSteps = Math.min(2.0 * steps, 24 / clock.stepHours());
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
            waves.add(Vectors.scaled(1 / Vectors.largestMagnitude(wave), wave));
        }
        return waves;
    }
}
