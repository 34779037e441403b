package dev.flexsum.linalg;

import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/**
 * Block Gaussian elimination of a sparse, symmetric positive definite system, in the order of its blocks. Only the upper
 * triangle is kept, and blocks are made as they fill in.
 *
 * <p>The caller eliminates the block rows one by one and then substitutes backward, so it may change a row's unknowns just
 * before its turn. There is no pivoting: a pivot that rounding has pushed under the caller's damping is raised to it.
 */
public final class BlockLdl {

    /** Makes a block of zeros, or refuses it. */
    @FunctionalInterface
    public interface Allocator {
        double[][] block(int height, int width);
    }

    private final int[] sizes;
    private final double[][] rightSide;
    private final Allocator allocator;
    private final Deadline deadline;

    /** By block row: its blocks with itself and with the rows after it. */
    private final List<NavigableMap<Integer, double[][]>> rows = new ArrayList<>();

    /** An empty system. The right side, by block row, is shared with the caller and becomes the solution. */
    public BlockLdl(double[][] rightSide, Allocator allocator, Deadline deadline) {
        this.sizes = Arrays.stream(rightSide).mapToInt(part -> part.length).toArray();
        this.rightSide = rightSide;
        this.allocator = allocator;
        this.deadline = deadline;
        Arrays.stream(rightSide).forEach(part -> rows.add(new TreeMap<>()));
    }

    /** A block of the upper triangle, to add to. */
    public double[][] block(int row, int column) {
        return rows.get(row).computeIfAbsent(column, key -> allocator.block(sizes[row], sizes[column]));
    }

    /** Puts other blocks in place of a row's, and gives the old ones. */
    public NavigableMap<Integer, double[][]> replaceRow(int row, NavigableMap<Integer, double[][]> blocks) {
        return rows.set(row, blocks);
    }

    public int mostBlocksInARow() {
        return rows.stream().mapToInt(Map::size).max().orElse(0);
    }

    /** Adds a positive damping to a row's diagonal, and takes the row out of the later ones. */
    public void eliminate(int r, double[] damping) {
        double[][] own = block(r, r);
        for (int i = 0; i < own.length; i++) {
            own[i][i] += damping[i];
        }
        triangulate(r, damping);
        updateSchurComplement(r);
    }

    private void triangulate(int r, double[] damping) {
        double[][] own = block(r, r);
        double[][][] others = rows.get(r).tailMap(r, false).values().toArray(double[][][]::new);
        double[] multipliers = new double[own.length];
        for (int i = 0; i < own.length; i++) {
            for (int k = 0; k < i; k++) {
                multipliers[k] = -own[k][i] / own[k][k];
                rightSide[r][i] += multipliers[k] * rightSide[r][k];
            }
            Vectors.addCombination(own[i], multipliers, own, i, i);
            for (double[][] other : others) {
                Vectors.addCombination(other[i], multipliers, other, i, 0);
            }
            // Without rounding no pivot is under the damping.
            own[i][i] = Math.max(own[i][i], damping[i]);
        }
    }

    private void updateSchurComplement(int r) {
        double[][] own = block(r, r);
        rows.get(r).tailMap(r, false).forEach((row, left) -> {
            deadline.checkOverdue();
            for (int k = 0; k < own.length; k++) {
                Vectors.addScaled(rightSide[row], -rightSide[r][k] / own[k][k], left[k]);
            }
            rows.get(r).tailMap(row, true).forEach((column, right) -> {
                double[][] block = block(row, column);
                double[] multipliers = new double[own.length];
                for (int i = 0; i < block.length; i++) {
                    for (int k = 0; k < own.length; k++) {
                        multipliers[k] = -left[k][i] / own[k][k];
                    }
                    Vectors.addCombination(block[i], multipliers, right, own.length, row.equals(column) ? i : 0);
                }
            });
        });
    }

    /** Solves for a row's unknowns, once all rows are eliminated and the later ones solved. */
    public void substitute(int r) {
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
