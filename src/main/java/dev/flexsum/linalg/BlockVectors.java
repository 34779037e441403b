package dev.flexsum.linalg;

import java.util.Arrays;

/** Arithmetic on vectors that come in blocks, such as the prices of several limits. */
public final class BlockVectors {
    private BlockVectors() {}

    public static double[][] plus(double[][] a, double factor, double[][] b) {
        double[][] sum = new double[a.length][];
        Arrays.setAll(sum, g -> Vectors.plus(a[g], factor, b[g]));
        return sum;
    }

    public static double[][] scaled(double factor, double[][] a) {
        return Arrays.stream(a).map(vector -> Vectors.scaled(factor, vector)).toArray(double[][]::new);
    }

    public static double dot(double[][] a, double[][] b) {
        double sum = 0;
        for (int g = 0; g < a.length; g++) {
            sum += Vectors.dot(a[g], b[g]);
        }
        return sum;
    }

    public static double largest(double[][] a) {
        return Arrays.stream(a).mapToDouble(Vectors::largestMagnitude).max().orElseThrow();
    }
}
