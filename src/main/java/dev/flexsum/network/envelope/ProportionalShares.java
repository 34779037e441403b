package dev.flexsum.network.envelope;

import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The envelopes with the largest product under linear rows, by a primal-dual interior-point method.
 *
 * <p>With z the envelopes as shares of their own limits, it maximises Σ log z subject to A·z + s = 1 and z + w = 1. At the optimum
 * z·(Aᵀλ + μ) = 1: every site spends the same at the rows' prices λ and its own limit's price μ. A Newton step solves one system
 * as large as the rows are many, and every iterate keeps the rows.
 */
final class ProportionalShares {
    private static final int MOST_ITERATIONS = 80;
    private static final double TOLERANCE = 1e-7;
    private static final double CENTRING = 0.1;
    private static final double TO_BOUNDARY = 0.99;
    private static final double AT_OWN_LIMIT = 1e-5;

    private final double[][] a;
    private final double[][] columns;
    private final double[] z;
    private final double[] w;
    private final double[] mu;
    private final double[] s;
    private final double[] lambda;

    private ProportionalShares(double[][] a, int count) {
        this.a = a;
        columns = new double[count][a.length];
        for (int i = 0; i < a.length; i++) {
            for (int j = 0; j < count; j++) {
                columns[j][i] = a[i][j];
            }
        }
        double fullest = Arrays.stream(a)
                .mapToDouble(row -> Arrays.stream(row).sum())
                .max()
                .orElse(0);
        z = Vectors.filled(count, 0.5 / Math.max(1, fullest));
        w = Vectors.filled(count, 1 - z[0]);
        mu = Vectors.filled(count, 1);
        s = Arrays.stream(a).mapToDouble(row -> 1 - Vectors.dot(row, z)).toArray();
        lambda = Vectors.filled(a.length, Math.max(1, (double) count / a.length));
    }

    /** @param rows none negative; each row's product with the envelopes may be at most 1 */
    static double[] under(List<double[]> rows, double[] mostKw, Deadline deadline) {
        int[] free =
                IntStream.range(0, mostKw.length).filter(j -> mostKw[j] > 0).toArray();
        double[][] a = rows.stream()
                .filter(row -> Vectors.dot(row, mostKw) > 1)
                .map(row ->
                        Arrays.stream(free).mapToDouble(j -> row[j] * mostKw[j]).toArray())
                .toArray(double[][]::new);
        double[] kw = mostKw.clone();
        if (a.length > 0) {
            ProportionalShares method = new ProportionalShares(a, free.length);
            for (int iteration = 0; iteration < MOST_ITERATIONS && method.step(); iteration++) {
                deadline.check();
            }
            for (int j = 0; j < free.length; j++) {
                kw[free[j]] *= method.w[j] < AT_OWN_LIMIT ? 1 : method.z[j];
            }
        }
        return kw;
    }

    /** False once it has converged. */
    private boolean step() {
        double[] price = Vectors.plus(mu, 1, transposedTimes(lambda));
        double gap = (Vectors.dot(lambda, s) + Vectors.dot(mu, w)) / (s.length + w.length);
        double misspent = IntStream.range(0, z.length)
                .mapToDouble(j -> Math.abs(z[j] * price[j] - 1))
                .max()
                .orElse(0);
        if (gap < TOLERANCE && misspent < TOLERANCE) {
            return false;
        }
        double target = Math.max(CENTRING, Math.min(0.5, misspent)) * gap;
        double[] give = new double[z.length];
        double[] pull = new double[z.length];
        Arrays.setAll(give, j -> 1 / (price[j] / z[j] + mu[j] / w[j]));
        Arrays.setAll(pull, j -> 1 / z[j] - price[j] - target / w[j] + mu[j]);
        double[] dLambda = priceStep(give, pull, target);
        double[] dz = Vectors.times(give, Vectors.plus(pull, -1, transposedTimes(dLambda)));
        double[] dw = Vectors.scaled(-1, dz);
        double[] ds = Arrays.stream(a).mapToDouble(row -> -Vectors.dot(row, dz)).toArray();
        double[] dMu = new double[z.length];
        Arrays.setAll(dMu, j -> (target + mu[j] * dz[j]) / w[j] - mu[j]);
        double primal = Math.min(room(z, dz), Math.min(room(w, dw), room(s, ds)));
        double length = Math.min(primal, Math.min(room(lambda, dLambda), room(mu, dMu)));
        Vectors.addScaled(z, length, dz);
        Vectors.addScaled(w, length, dw);
        Vectors.addScaled(s, length, ds);
        Vectors.addScaled(lambda, length, dLambda);
        Vectors.addScaled(mu, length, dMu);
        return true;
    }

    /** Solves (S/Λ + A·D·Aᵀ)·Δλ = τ/λ − s + A·D·r. */
    private double[] priceStep(double[] give, double[] pull, double target) {
        SkylineLdl matrix = new SkylineLdl(new int[a.length]);
        double[] step = new double[a.length];
        for (int i = 0; i < a.length; i++) {
            double[] scaled = Vectors.times(a[i], give);
            double[] cells = new double[i + 1];
            for (int j = 0; j < scaled.length; j++) {
                if (scaled[j] != 0) {
                    Vectors.addScaled(cells, scaled[j], columns[j], 0, cells.length);
                }
            }
            for (int k = 0; k <= i; k++) {
                matrix.add(i, k, cells[k]);
            }
            matrix.add(i, i, s[i] / lambda[i]);
            step[i] = target / lambda[i] - s[i] + Vectors.dot(scaled, pull);
        }
        matrix.factor();
        matrix.solve(step);
        return step;
    }

    private double[] transposedTimes(double[] byRow) {
        double[] sum = new double[z.length];
        for (int i = 0; i < a.length; i++) {
            Vectors.addScaled(sum, byRow[i], a[i]);
        }
        return sum;
    }

    /** The longest step, up to 1, that keeps some positive numbers so. */
    private static double room(double[] values, double[] changes) {
        double length = 1;
        for (int k = 0; k < values.length; k++) {
            if (changes[k] < 0) {
                length = Math.min(length, -TO_BOUNDARY * values[k] / changes[k]);
            }
        }
        return length;
    }
}
