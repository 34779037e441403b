package dev.flexsum.linalg;

import java.util.Arrays;
import java.util.List;

/** Arithmetic on plain arrays. The loops index all arrays alike, which lets the compiler vectorise them. */
public final class Vectors {
    private Vectors() {}

    public static double dot(double[] a, double[] b) {
        // Four running sums, because one would make every addition wait for the last.
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        int i = 0;
        for (; i + 3 < a.length; i += 4) {
            s0 += a[i] * b[i];
            s1 += a[i + 1] * b[i + 1];
            s2 += a[i + 2] * b[i + 2];
            s3 += a[i + 3] * b[i + 3];
        }
        for (; i < a.length; i++) {
            s0 += a[i] * b[i];
        }
        return s0 + s1 + (s2 + s3);
    }

    /** The index of the first of some vectors whose product with a price is the least. */
    public static int indexOfCheapest(List<double[]> vectors, double[] price) {
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int k = 0; k < vectors.size(); k++) {
            double cost = dot(price, vectors.get(k));
            if (cost < least) {
                least = cost;
                best = k;
            }
        }
        return best;
    }

    public static double norm(double[] a) {
        return Math.sqrt(dot(a, a));
    }

    public static double largestMagnitude(double[] a) {
        double largest = 0;
        for (double value : a) {
            largest = max(largest, Math.abs(value));
        }
        return largest;
    }

    /** {@code into += factor * a}, over the length of {@code a}. */
    public static void addScaled(double[] into, double factor, double[] a) {
        addScaled(into, factor, a, 0, a.length);
    }

    public static void addScaled(double[] into, double factor, double[] a, int from, int to) {
        for (int i = from; i < to; i++) {
            into[i] += factor * a[i];
        }
    }

    /** Adds multiples of the first {@code count} rows, from an index on. Four at a time spare most of the writes. */
    static void addCombination(double[] into, double[] factors, double[][] rows, int count, int from) {
        int k = 0;
        for (; k + 3 < count; k += 4) {
            double fa = factors[k];
            double fb = factors[k + 1];
            double fc = factors[k + 2];
            double fd = factors[k + 3];
            if (fa != 0 || fb != 0 || fc != 0 || fd != 0) {
                double[] a = rows[k];
                double[] b = rows[k + 1];
                double[] c = rows[k + 2];
                double[] d = rows[k + 3];
                for (int i = from; i < into.length; i++) {
                    into[i] += fa * a[i] + fb * b[i] + (fc * c[i] + fd * d[i]);
                }
            }
        }
        for (; k < count; k++) {
            addScaled(into, factors[k], rows[k], from, into.length);
        }
    }

    /** A new array, {@code a + factor * b}. */
    public static double[] plus(double[] a, double factor, double[] b) {
        double[] sum = a.clone();
        addScaled(sum, factor, b);
        return sum;
    }

    /** A new array: the sum of one or more. */
    public static double[] sum(double[][] rows) {
        double[] sum = new double[rows[0].length];
        Arrays.stream(rows).forEach(row -> addScaled(sum, 1, row));
        return sum;
    }

    public static double[] scaled(double factor, double[] a) {
        return plus(new double[a.length], factor, a);
    }

    /** A new array of the products, index by index. */
    public static double[] times(double[] a, double[] b) {
        double[] products = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            products[i] = a[i] * b[i];
        }
        return products;
    }

    /** A new array: at each index, the weighted sum of the values up to there. */
    public static double[] runningSum(double[] values, double[] weights) {
        double[] sums = times(values, weights);
        for (int i = 1; i < sums.length; i++) {
            sums[i] += sums[i - 1];
        }
        return sums;
    }

    /** Unlike {@link Math#min}, spends no time on NaN and signed zeros. */
    public static double min(double a, double b) {
        return a < b ? a : b;
    }

    public static double max(double a, double b) {
        return a > b ? a : b;
    }

    public static double clamp(double value, double low, double high) {
        return min(max(value, low), high);
    }

    public static double[] filled(int length, double value) {
        double[] values = new double[length];
        Arrays.fill(values, value);
        return values;
    }
}
