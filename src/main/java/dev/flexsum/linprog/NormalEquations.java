package dev.flexsum.linprog;

import dev.flexsum.linalg.SkylineLdl;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.stream.LongStream;

/**
 * One block's part of the normal equations A·Θ·Aᵀ·Δy = r. The block's own rows come first, in a banded matrix M, and its
 * ports after them, joined to those by a sparse G. Eliminating the own rows leaves the block's term of the Schur
 * complement on the ports.
 */
final class NormalEquations {
    private final ColumnMatrix matrix;
    private final int rows;
    private final int ports;
    private final long bytesOfFactors;
    private final SkylineLdl factors;

    // The entries of G, by ascending row.
    private final int[] linkRow;
    private final int[] linkPort;
    private final double[] link;

    NormalEquations(ColumnMatrix matrix, int rows, int ports) {
        this.matrix = matrix;
        this.rows = rows;
        this.ports = ports;
        int[] first = new int[rows];
        Arrays.setAll(first, i -> i);
        LongStream.Builder pairs = LongStream.builder();
        int[] row = matrix.row();
        for (int j = 0; j < matrix.columns(); j++) {
            int from = matrix.start()[j];
            for (int e = from, split = matrix.startFrom(j, rows); e < split; e++) {
                first[row[e]] = Math.min(first[row[e]], row[from]);
                for (int p = split; p < matrix.start()[j + 1]; p++) {
                    pairs.add((long) row[e] * ports + row[p] - rows);
                }
            }
        }
        bytesOfFactors = SkylineLdl.bytes(first);
        factors = new SkylineLdl(first);
        long[] links =
                ports == 0 ? new long[0] : pairs.build().sorted().distinct().toArray();
        linkRow = new int[links.length];
        linkPort = new int[links.length];
        Arrays.setAll(linkRow, k -> (int) (links[k] / ports));
        Arrays.setAll(linkPort, k -> (int) (links[k] % ports));
        link = new double[links.length];
    }

    ColumnMatrix matrix() {
        return matrix;
    }

    int rows() {
        return rows;
    }

    long bytes() {
        return matrix.bytes() + bytesOfFactors + 2 * Memory.bytesOfArray(link.length);
    }

    /** Factors M, and adds the block's term to the lower triangle of a Schur complement. */
    void factor(double[] theta, double[][] schur, Scratch scratch) {
        int[] row = matrix.row();
        double[] value = matrix.value();
        int[] ends = staircase(scratch);
        double[][] dense = scratch.dense;
        factors.clear();
        for (int j = 0; j < matrix.columns(); j++) {
            int from = matrix.start()[j];
            int split = matrix.startFrom(j, rows);
            factors.addOuter(theta[j], row, value, from, split);
            for (int p = split; p < matrix.start()[j + 1]; p++) {
                int port = row[p] - rows;
                double weight = theta[j] * value[p];
                for (int e = from; e < split; e++) {
                    dense[row[e]][port] += weight * value[e];
                }
                for (int e = split; e <= p; e++) {
                    schur[port][row[e] - rows] += weight * value[e];
                }
            }
        }
        factors.factor();
        if (link.length > 0) {
            Arrays.setAll(link, k -> dense[linkRow[k]][linkPort[k]]);
            factors.solveStaircase(dense, scratch.starts, ends);
            for (int k = 0; k < link.length; k++) {
                int i = linkRow[k];
                Vectors.addScaled(schur[linkPort[k]], -link[k], dense[i], scratch.starts[i], linkPort[k] + 1);
            }
        }
    }

    /** By row, the port after the last that it or an earlier row is joined to. Clears the dense rows that far. */
    private int[] staircase(Scratch scratch) {
        int[] ends = scratch.ends;
        for (int i = 0, k = 0, end = 0; i < rows && link.length > 0; i++) {
            for (; k < link.length && linkRow[k] == i; k++) {
                end = Math.max(end, linkPort[k] + 1);
            }
            ends[i] = end;
            Arrays.fill(scratch.dense[i], 0, end, 0);
        }
        return ends;
    }

    /** Solves the own rows as if the ports' prices stood still, and adds what is then left to the ports' right side. */
    void eliminate(double[] rightSide, double[] ofPorts) {
        factors.solve(rightSide);
        for (int port = 0; port < ports; port++) {
            ofPorts[port] += rightSide[rows + port];
        }
        for (int k = 0; k < link.length; k++) {
            ofPorts[linkPort[k]] -= link[k] * rightSide[linkRow[k]];
        }
    }

    /** Completes what {@link #eliminate} began, once the ports' part of the solution is known. */
    void substitute(double[] solution, double[] ofPorts, Scratch scratch) {
        System.arraycopy(ofPorts, 0, solution, rows, ports);
        if (link.length > 0) {
            double[] change = scratch.byRow;
            Arrays.fill(change, 0, rows, 0);
            for (int k = 0; k < link.length; k++) {
                change[linkRow[k]] += link[k] * ofPorts[linkPort[k]];
            }
            factors.solve(change);
            Vectors.addScaled(solution, -1, change, 0, rows);
        }
    }
}
