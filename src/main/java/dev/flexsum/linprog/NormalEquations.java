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

    // The entries of G, by ascending row and port.
    private final int[] firstLink;
    private final int[] linkRow;
    private final int[] linkPort;
    private final double[] link;

    NormalEquations(ColumnMatrix matrix, int rows, int ports, SharedIndices indices) {
        this.matrix = matrix;
        this.rows = rows;
        this.ports = ports;
        int[] first = new int[rows];
        Arrays.setAll(first, i -> i);
        LongStream.Builder pairs = LongStream.builder();
        for (int j = 0; j < matrix.columns(); j++) {
            int from = matrix.start(j);
            for (int e = from, split = matrix.startFrom(j, rows); e < split; e++) {
                first[matrix.row(e)] = Math.min(first[matrix.row(e)], matrix.row(from));
                for (int p = split; p < matrix.start(j + 1); p++) {
                    pairs.add((long) matrix.row(e) * ports + matrix.row(p) - rows);
                }
            }
        }
        bytesOfFactors = SkylineLdl.bytes(first);
        factors = new SkylineLdl(indices.share(first));
        long[] links =
                ports == 0 ? new long[0] : pairs.build().sorted().distinct().toArray();
        linkRow = indices.share(
                Arrays.stream(links).mapToInt(pair -> (int) (pair / ports)).toArray());
        linkPort = indices.share(
                Arrays.stream(links).mapToInt(pair -> (int) (pair % ports)).toArray());
        link = new double[links.length];
        int[] firstOfRow = new int[links.length == 0 ? 0 : rows];
        for (int k = links.length - 1; k >= 0; k--) {
            firstOfRow[linkRow[k]] = k;
        }
        firstLink = indices.share(firstOfRow);
    }

    ColumnMatrix matrix() {
        return matrix;
    }

    int rows() {
        return rows;
    }

    /** Without the indices that it shares. */
    long bytes() {
        return matrix.bytes() + bytesOfFactors + Memory.bytesOfArray(link.length);
    }

    /** Factors M, and adds the block's term to the lower triangle of a Schur complement. */
    void factor(double[] theta, double[][] schur, Scratch scratch) {
        factors.clear();
        Arrays.fill(link, 0);
        for (int j = 0; j < matrix.columns(); j++) {
            int from = matrix.start(j);
            int split = matrix.startFrom(j, rows);
            for (int p = from; p < split; p++) {
                double weight = theta[j] * matrix.value(p);
                for (int e = from; e <= p; e++) {
                    factors.add(matrix.row(p), matrix.row(e), weight * matrix.value(e));
                }
            }
            for (int p = split; p < matrix.start(j + 1); p++) {
                int port = matrix.row(p) - rows;
                double weight = theta[j] * matrix.value(p);
                for (int e = from; e < split; e++) {
                    link[linkAt(matrix.row(e), port)] += weight * matrix.value(e);
                }
                for (int e = split; e <= p; e++) {
                    schur[port][matrix.row(e) - rows] += weight * matrix.value(e);
                }
            }
        }
        factors.factor();
        if (link.length > 0) {
            writeLinks(scratch);
            factors.solveStaircase(scratch.dense, scratch.starts, scratch.ends);
            for (int k = 0; k < link.length; k++) {
                int i = linkRow[k];
                Vectors.addScaled(schur[linkPort[k]], -link[k], scratch.dense[i], scratch.starts[i], linkPort[k] + 1);
            }
        }
    }

    private int linkAt(int row, int port) {
        int k = firstLink[row];
        while (linkPort[k] != port) {
            k++;
        }
        return k;
    }

    /** Writes G as a staircase: each row ends after the last port that it or an earlier row is joined to. */
    private void writeLinks(Scratch scratch) {
        for (int i = 0, k = 0, end = 0; i < rows; i++) {
            int from = k;
            for (; k < link.length && linkRow[k] == i; k++) {
                end = Math.max(end, linkPort[k] + 1);
            }
            scratch.starts[i] = from < k ? linkPort[from] : end;
            scratch.ends[i] = end;
            for (int port = scratch.starts[i]; port < end; port++) {
                scratch.dense[i][port] = from < k && linkPort[from] == port ? link[from++] : 0;
            }
        }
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
