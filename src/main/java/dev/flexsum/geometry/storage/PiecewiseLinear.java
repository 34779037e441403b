package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;

/** A piecewise-linear function on an interval, built from left to right. It need not be convex, and jumps between two corners at one place. */
final class PiecewiseLinear {
    private double[] x = new double[16];
    private double[] y = new double[16];
    private int size;

    /** A smaller jump is rounding. */
    private final double noise;

    PiecewiseLinear(double noise) {
        this.noise = noise;
    }

    int size() {
        return size;
    }

    double x(int i) {
        return x[i];
    }

    double y(int i) {
        return y[i];
    }

    double[] corners() {
        return Arrays.copyOf(x, size);
    }

    double left() {
        return x[0];
    }

    double right() {
        return x[size - 1];
    }

    /** Appends a point. One that is no further right than the last is a jump. */
    void add(double at, double value) {
        boolean jumps = size > 0 && at <= x[size - 1];
        if (jumps && Math.abs(value - y[size - 1]) <= noise) {
            return;
        }
        if (size == x.length) {
            x = Arrays.copyOf(x, 2 * size);
            y = Arrays.copyOf(y, 2 * size);
        }
        x[size] = jumps ? x[size - 1] : at;
        y[size++] = value;
    }

    /** The value at a point; outside the interval, that of the nearer end. */
    double at(double point) {
        int found = Arrays.binarySearch(x, 0, size, point);
        return before(found >= 0 ? found : -found - 1, point);
    }

    /** The same, for a point known to lie between corners {@code next − 1} and {@code next}. */
    double before(int next, double point) {
        if (next == 0 || next == size || x[next] == x[next - 1]) {
            return y[Math.min(next, size - 1)];
        }
        double share = Vectors.clamp((point - x[next - 1]) / (x[next] - x[next - 1]), 0, 1);
        return y[next - 1] + share * (y[next] - y[next - 1]);
    }

    /** The sum with a function that is linear but for some kinks, in ascending order, which may lie outside. */
    PiecewiseLinear plus(DoubleUnaryOperator other, double... kinks) {
        PiecewiseLinear sum = new PiecewiseLinear(noise);
        for (int i = 0; i < size; i++) {
            for (double kink : kinks) {
                if (i > 0 && kink > x[i - 1] && kink < x[i]) {
                    sum.add(kink, before(i, kink) + other.applyAsDouble(kink));
                }
            }
            sum.add(x[i], y[i] + other.applyAsDouble(x[i]));
        }
        return sum;
    }

    /** The function with fewer corners, nowhere further from this one than {@code error}. */
    PiecewiseLinear simplified(double error) {
        PiecewiseLinear simple = new PiecewiseLinear(0);
        simple.add(x[0], y[0]);
        int anchor = 0;
        double leastSlope = Double.NEGATIVE_INFINITY;
        double mostSlope = Double.POSITIVE_INFINITY;
        for (int i = 1; i < size; i++) {
            double slope = (y[i] - y[anchor]) / (x[i] - x[anchor]);
            if (x[i] == x[anchor] || slope < leastSlope || slope > mostSlope) {
                simple.add(x[i - 1], y[i - 1]);
                anchor = x[i] == x[i - 1] ? i : i - 1;
                simple.add(x[anchor], y[anchor]);
                leastSlope = Double.NEGATIVE_INFINITY;
                mostSlope = Double.POSITIVE_INFINITY;
            }
            if (anchor < i) {
                double perRun = 1 / (x[i] - x[anchor]);
                leastSlope = Vectors.max(leastSlope, (y[i] - error - y[anchor]) * perRun);
                mostSlope = Vectors.min(mostSlope, (y[i] + error - y[anchor]) * perRun);
            }
        }
        simple.add(right(), y[size - 1]);
        return simple;
    }
}
