package dev.flexsum.linalg;

import dev.flexsum.work.Memory;
import java.util.Arrays;

/**
 * A positive definite matrix that keeps each row only from its first entry to the diagonal, and its LDLᵀ factors in the
 * same place. A store's chain gives short rows and so linear time; a polytope gives full ones.
 */
public final class SkylineLdl {
    private static final double LOST_TO_ROUNDING = 1e-15;

    private static final int LONG_ROW = 32;

    private static final double NEGLIGIBLE = 1e-30;

    private final int[] first;
    private final int[] origin;
    private final double[] cells;
    private final double[] inversePivots;

    /** @param first the first column of each row that may hold something */
    public SkylineLdl(int[] first) {
        this.first = first;
        this.origin = new int[first.length];
        int size = 0;
        for (int i = 0; i < first.length; i++) {
            origin[i] = size - first[i];
            size += i - first[i] + 1;
        }
        this.cells = new double[size];
        this.inversePivots = new double[first.length];
    }

    /** The heap that one of this shape takes. */
    public static long bytes(int[] first) {
        long cells = 0;
        for (int i = 0; i < first.length; i++) {
            cells += i - first[i] + 1;
        }
        return 8 * cells + 2 * Memory.bytesOfArray(first.length);
    }

    /** Adds to one cell of the lower triangle. */
    public void add(int row, int column, double value) {
        cells[origin[row] + column] += value;
    }

    public void clear() {
        Arrays.fill(cells, 0);
    }

    /** Adds {@code weight·v·vᵀ}, for the sparse vector between two positions, whose columns ascend. */
    public void addOuter(double weight, int[] columns, double[] values, int from, int to) {
        for (int p = from; p < to; p++) {
            int row = origin[columns[p]];
            double scaled = weight * values[p];
            for (int q = from; q <= p; q++) {
                cells[row + columns[q]] += scaled * values[q];
            }
        }
    }

    /** A pivot that rounding has wiped out marks a direction in which nothing is gained, and solutions avoid it. */
    public void factor() {
        for (int i = 0; i < first.length; i++) {
            int row = origin[i];
            for (int j = first[i] + 1; j < i; j++) {
                int from = Math.max(first[i], first[j]);
                int unrolled = j - from < LONG_ROW ? 0 : (j - from) & ~3;
                double sum = unrolled == 0
                        ? cells[row + j]
                        : cells[row + j] - dotByFours(row + from, origin[j] + from, unrolled);
                for (int k = from + unrolled; k < j; k++) {
                    sum -= cells[row + k] * cells[origin[j] + k];
                }
                cells[row + j] = sum;
            }
            double pivot = cells[row + i];
            for (int j = first[i]; j < i; j++) {
                double multiplier = cells[row + j] * inversePivots[j];
                pivot -= multiplier * cells[row + j];
                cells[row + j] = multiplier;
            }
            inversePivots[i] = pivot > LOST_TO_ROUNDING * cells[row + i] ? 1 / pivot : 0;
        }
    }

    /** Four sums side by side, so that no addition waits for the one before it. */
    private double dotByFours(int a, int b, int length) {
        double s0 = 0;
        double s1 = 0;
        double s2 = 0;
        double s3 = 0;
        for (int k = 0; k < length; k += 4) {
            s0 += cells[a + k] * cells[b + k];
            s1 += cells[a + k + 1] * cells[b + k + 1];
            s2 += cells[a + k + 2] * cells[b + k + 2];
            s3 += cells[a + k + 3] * cells[b + k + 3];
        }
        return (s0 + s1) + (s2 + s3);
    }

    /** Replaces a right-hand side by its solution. Any further values in the array stay as they are. */
    public void solve(double[] x) {
        for (int i = 0; i < first.length; i++) {
            double sum = x[i];
            for (int j = first[i]; j < i; j++) {
                sum -= cells[origin[i] + j] * x[j];
            }
            x[i] = sum;
        }
        for (int i = 0; i < first.length; i++) {
            x[i] *= inversePivots[i];
        }
        for (int i = first.length - 1; i > 0; i--) {
            double known = x[i];
            for (int j = first[i]; j < i; j++) {
                x[j] -= cells[origin[i] + j] * known;
            }
        }
    }

    /**
     * Solves for many right-hand sides at once, one in each column of {@code x}, where row i has entries only before
     * {@code ends[i]}, which ascends. That part of the solution is found, which is all that a symmetric product needs.
     *
     * @param starts by row, where its entries begin; what the array holds before that counts as zero. It is moved to where
     *     the solution stops being negligible. A chain forgets, so this saves both work and the slow arithmetic on subnormal
     *     numbers
     */
    public void solveStaircase(double[][] x, int[] starts, int[] ends) {
        for (int i = 0; i < first.length; i++) {
            for (int j = first[i]; j < i; j++) {
                subtractRow(x, starts, i, cells[origin[i] + j], j, ends[j]);
            }
            starts[i] = firstNotable(x[i], starts[i], ends[i]);
        }
        for (int i = 0; i < first.length; i++) {
            double[] row = x[i];
            double factor = inversePivots[i];
            for (int k = starts[i], end = ends[i]; k < end; k++) {
                row[k] *= factor;
            }
        }
        for (int i = first.length - 1; i >= 0; i--) {
            starts[i] = firstNotable(x[i], starts[i], ends[i]);
            for (int j = first[i]; j < i; j++) {
                subtractRow(x, starts, j, cells[origin[i] + j], i, ends[j]);
            }
        }
    }

    private static void subtractRow(double[][] x, int[] starts, int from, double times, int row, int end) {
        int start = starts[row];
        if (times == 0 || start >= end) {
            return;
        }
        if (start < starts[from]) {
            Arrays.fill(x[from], start, starts[from], 0);
            starts[from] = start;
        }
        Vectors.addScaled(x[from], -times, x[row], start, end);
    }

    private static int firstNotable(double[] row, int start, int end) {
        int k = start;
        while (k < end && Math.abs(row[k]) < NEGLIGIBLE) {
            k++;
        }
        return k;
    }
}
