package dev.flexsum.optimize;

import dev.flexsum.geometry.Sensitivity;
import dev.flexsum.geometry.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A symmetric positive definite system with one block of unknowns per group, solved by block elimination. Small groups
 * go first, so nested limits fill nothing in and cost time in proportion to their number; limits that overlap in any
 * other way only cost more.
 */
final class BlockSystem {
    private final Deadline deadline;
    private final int[][] axes;
    private final int[] order;
    private final int[] rank;
    private final double[][] damping;
    private final double[][] rightSide;

    /** By rank, the upper triangle: a group's blocks with itself and with the groups after it. */
    private final List<NavigableMap<Integer, double[][]>> rows = new ArrayList<>();

    /**
     * Starts the system as its diagonal.
     *
     * @param axes by group, the axes on which it has an unknown
     * @param damping by group and axis, a positive number for the diagonal
     */
    BlockSystem(Groups groups, int[][] axes, double[][] damping) {
        this.deadline = groups.deadline();
        this.axes = axes;
        this.damping = damping;
        order = IntStream.rangeClosed(0, groups.fleet())
                .filter(g -> axes[g].length > 0)
                .boxed()
                .sorted(Comparator.comparingInt(g -> g == groups.fleet()
                        ? Integer.MAX_VALUE
                        : groups.limit(g).members().length))
                .mapToInt(g -> g)
                .toArray();
        rank = new int[axes.length];
        rightSide = new double[order.length][];
        for (int r = 0; r < order.length; r++) {
            rank[order[r]] = r;
            rows.add(new TreeMap<>());
            double[][] own = block(r, r);
            for (int i = 0; i < own.length; i++) {
                own[i][i] = damping[order[r]][axes[order[r]][i]];
            }
        }
    }

    /** Adds the response of a cell to the prices of all its groups. */
    void add(int[] groups, Sensitivity sensitivity) {
        for (int g : groups) {
            for (int h : groups) {
                if (axes[g].length > 0 && axes[h].length > 0 && rank[g] <= rank[h]) {
                    double[][] block = block(rank[g], rank[h]);
                    for (int i = 0; i < block.length; i++) {
                        for (int j = g == h ? i : 0; j < block[i].length; j++) {
                            block[i][j] += sensitivity.get(axes[g][i], axes[h][j]);
                        }
                    }
                }
            }
        }
    }

    /** Solves once, for vectors over all axes by group. The solution is zero where there is no unknown. */
    double[][] solve(double[][] residual) {
        for (int r = 0; r < order.length; r++) {
            double[] full = residual[order[r]];
            rightSide[r] =
                    Arrays.stream(axes[order[r]]).mapToDouble(t -> full[t]).toArray();
        }
        for (int r = 0; r < order.length; r++) {
            deadline.checkOverdue();
            triangulate(r);
            passOn(r);
        }
        double[][] solution = new double[residual.length][residual[0].length];
        for (int r = order.length - 1; r >= 0; r--) {
            substitute(r);
            for (int i = 0; i < rightSide[r].length; i++) {
                solution[order[r]][axes[order[r]][i]] = rightSide[r][i];
            }
        }
        return solution;
    }

    private double[][] block(int row, int column) {
        return rows.get(row)
                .computeIfAbsent(column, key -> new double[axes[order[row]].length][axes[order[column]].length]);
    }

    private void triangulate(int r) {
        double[][] own = block(r, r);
        double[][][] others = rows.get(r).tailMap(r, false).values().toArray(double[][][]::new);
        for (int k = 0; k < own.length; k++) {
            // Without rounding no pivot is under the damping.
            own[k][k] = Math.max(own[k][k], damping[order[r]][axes[order[r]][k]]);
            for (int i = k + 1; i < own.length; i++) {
                if (own[k][i] != 0) {
                    double factor = -own[k][i] / own[k][k];
                    Vectors.addScaled(own[i], factor, own[k], i, own.length);
                    rightSide[r][i] += factor * rightSide[r][k];
                    for (double[][] other : others) {
                        Vectors.addScaled(other[i], factor, other[k]);
                    }
                }
            }
        }
    }

    /** Takes a triangulated group out of the later ones. */
    private void passOn(int r) {
        double[][] own = block(r, r);
        rows.get(r).tailMap(r, false).forEach((row, left) -> {
            for (int k = 0; k < own.length; k++) {
                Vectors.addScaled(rightSide[row], -rightSide[r][k] / own[k][k], left[k]);
            }
            rows.get(r).tailMap(row, true).forEach((column, right) -> {
                double[][] block = block(row, column);
                for (int i = 0; i < block.length; i++) {
                    int from = row.equals(column) ? i : 0;
                    for (int k = 0; k < own.length; k++) {
                        if (left[k][i] != 0) {
                            Vectors.addScaled(block[i], -left[k][i] / own[k][k], right[k], from, block[i].length);
                        }
                    }
                }
            });
        });
    }

    private void substitute(int r) {
        double[][] own = block(r, r);
        double[] x = rightSide[r];
        for (int k = own.length - 1; k >= 0; k--) {
            for (Map.Entry<Integer, double[][]> other :
                    rows.get(r).tailMap(r, false).entrySet()) {
                x[k] -= Vectors.dot(other.getValue()[k], rightSide[other.getKey()]);
            }
            for (int j = k + 1; j < own.length; j++) {
                x[k] -= own[k][j] * x[j];
            }
            x[k] /= own[k][k];
        }
    }
}
