package dev.flexsum.geometry;

import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A weighted sum of Jacobians of nearest-point maps: how much the answers move when the target does. Each is the
 * projector onto the face that the answer lies in, so the sum is symmetric and only its lower triangle is kept.
 */
public final class ProjectionJacobian {
    private static final double[] UNUSED = new double[0];

    private final double[] diagonal;

    /** Each is made when it is first needed. */
    private final double[][] rows;

    /** By row, the column before which it holds only zeros. A store joins only steps that lie close together. */
    private final int[] first;

    private double @Nullable [] spanning;
    private double weight = 1;
    private double @Nullable [] stackWeights;
    private int stackPeriod;
    private int longestBlock = Integer.MAX_VALUE;

    public ProjectionJacobian(int dimension) {
        diagonal = new double[dimension];
        rows = new double[dimension][];
        Arrays.fill(rows, UNUSED);
        first = new int[dimension];
        Arrays.setAll(first, i -> i + 1);
    }

    /** The heap that one takes. */
    public static long bytes(int dimension) {
        return (dimension + 3L) * Memory.bytesOfArray(dimension / 2 + 1);
    }

    /** Scales all that is added from now on. */
    public void weigh(double weight) {
        this.weight = weight;
    }

    /**
     * From now on takes Jacobians J of fewer axes, and adds W·J·Wᵀ. W repeats those axes until they fill its own, and
     * scales each.
     */
    public void stack(double[] weights, int axes) {
        stackWeights = weights;
        stackPeriod = axes;
    }

    /** From now on keeps of each outer product only blocks of so many axes on its diagonal. The sum is then narrow, but not exact. */
    public void cutIntoBlocks(int axes) {
        longestBlock = axes;
    }

    public void addDiagonal(int axis, double value) {
        if (stackWeights == null) {
            diagonal[axis] += weight * value;
            return;
        }
        for (int i = axis; i < rows.length; i += stackPeriod) {
            double[] row = rowFrom(i, axis);
            for (int j = axis; j <= i; j += stackPeriod) {
                row[j] += weight * value * stackWeights[i] * stackWeights[j];
            }
        }
    }

    /** Adds {@code factor * a * aᵀ}, reading {@code a} as zero outside the given axes. */
    public void addOuter(double factor, double[] a, int from, int to) {
        if (stackWeights == null) {
            addOuterAsItIs(factor, a, from, to);
            return;
        }
        double[] stacked = new double[rows.length];
        for (int t = from; t < to; t++) {
            for (int i = t; i < stacked.length; i += stackPeriod) {
                stacked[i] = stackWeights[i] * a[t];
            }
        }
        addOuterAsItIs(factor, stacked, from, stacked.length);
    }

    private void addOuterAsItIs(double factor, double[] a, int from, int to) {
        for (int i = from, block = from; i < to; i++) {
            block = i - block == longestBlock ? i : block;
            if (a[i] != 0) {
                Vectors.addScaled(rowFrom(i, block), weight * factor * a[i], a, block, i + 1);
            }
        }
    }

    /** A row that is to be written from a column on. */
    private double[] rowFrom(int i, int column) {
        if (rows[i].length == 0) {
            rows[i] = new double[i + 1];
        }
        first[i] = Math.min(first[i], column);
        return rows[i];
    }

    public void addOuter(double factor, double[] a) {
        addOuter(factor, a, 0, stackWeights == null ? rows.length : stackPeriod);
    }

    /**
     * Adds the one such term of an objective, with a factor that is not negative. It may span the whole horizon, so it is kept
     * apart from the rows, and from any skyline.
     */
    public void span(double factor, double[] a) {
        spanning = Vectors.scaled(Math.sqrt(weight * factor), a);
    }

    /** The vector whose outer product is that term, if there is one. */
    public double @Nullable [] spanning() {
        return spanning;
    }

    public void add(ProjectionJacobian other) {
        Vectors.addScaled(diagonal, 1, other.diagonal);
        for (int i = 0; i < rows.length; i++) {
            if (other.first[i] <= i) {
                Vectors.addScaled(rowFrom(i, other.first[i]), 1, other.rows[i], other.first[i], i + 1);
            }
        }
    }

    /**
     * Adds a multiple of some of its rows and columns to a matrix.
     *
     * @param rowOf by axis, its row in the matrix; negative where it has none
     * @param columnOf the same for columns
     */
    public void addTo(double[][] matrix, double factor, int[] rowOf, int[] columnOf) {
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            for (int j = first[i]; rowOf[i] >= 0 && j < i; j++) {
                if (columnOf[j] >= 0) {
                    matrix[rowOf[i]][columnOf[j]] += factor * row[j];
                }
            }
            for (int j = first[i]; columnOf[i] >= 0 && j < i; j++) {
                if (rowOf[j] >= 0) {
                    matrix[rowOf[j]][columnOf[i]] += factor * row[j];
                }
            }
            if (rowOf[i] >= 0 && columnOf[i] >= 0) {
                matrix[rowOf[i]][columnOf[i]] += factor * onDiagonal(i);
            }
            for (int j = 0; spanning != null && spanning[i] != 0 && rowOf[i] >= 0 && j < rows.length; j++) {
                if (columnOf[j] >= 0) {
                    matrix[rowOf[i]][columnOf[j]] += factor * spanning[i] * spanning[j];
                }
            }
        }
    }

    /** Moves the first column of each of a skyline's rows to where it holds some of its axes, whose places there ascend. */
    public void widen(int[] skyline, int[] rowOf) {
        for (int i = 0; i < rows.length; i++) {
            int j = first[i];
            while (rowOf[i] >= 0 && j < i && rowOf[j] < 0) {
                j++;
            }
            if (rowOf[i] >= 0 && j < i) {
                skyline[rowOf[i]] = Math.min(skyline[rowOf[i]], rowOf[j]);
            }
        }
    }

    /** Adds those axes to a matrix of that skyline. */
    public void addTo(SkylineLdl matrix, int[] rowOf) {
        for (int i = 0; i < rows.length; i++) {
            if (rowOf[i] >= 0) {
                for (int j = first[i]; j < i; j++) {
                    if (rowOf[j] >= 0) {
                        matrix.add(rowOf[i], rowOf[j], rows[i][j]);
                    }
                }
                matrix.add(rowOf[i], rowOf[i], onDiagonal(i));
            }
        }
    }

    private double onDiagonal(int i) {
        return first[i] <= i ? diagonal[i] + rows[i][i] : diagonal[i];
    }

    public double[] times(double[] vector) {
        double[] product = new double[vector.length];
        for (int i = 0; i < rows.length; i++) {
            double[] row = rows[i];
            double sum = onDiagonal(i) * vector[i];
            for (int j = first[i]; j < i; j++) {
                sum += row[j] * vector[j];
                product[j] += row[j] * vector[i];
            }
            product[i] = sum;
        }
        if (spanning != null) {
            Vectors.addScaled(product, Vectors.dot(spanning, vector), spanning);
        }
        return product;
    }

    public void clear() {
        Arrays.fill(diagonal, 0);
        for (int i = 0; i < rows.length; i++) {
            if (first[i] <= i) {
                Arrays.fill(rows[i], first[i], i + 1, 0);
                first[i] = i + 1;
            }
        }
    }
}
