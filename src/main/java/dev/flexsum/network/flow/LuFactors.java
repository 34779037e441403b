package dev.flexsum.network.flow;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.sparse.csc.CommonOps_DSCC;
import org.ejml.sparse.csc.decomposition.lu.LuUpLooking_DSCC;
import org.ejml.sparse.csc.misc.TriangularSolver_DSCC;

/**
 * The triangular factors of a sparse matrix, or their part for a few of its rows and columns.
 *
 * <p>A right side is indexed by {@link #row}, and a solution by {@link #column}; for the transpose it is the other way round.
 * Both are solved in place.
 */
final class LuFactors {
    private final DMatrixSparseCSC lower;
    private final DMatrixSparseCSC upper;
    private final DMatrixSparseCSC upperTransposed;
    private final int[] rows;
    private final int[] columns;

    private LuFactors(DMatrixSparseCSC lower, DMatrixSparseCSC upper, int[] rows, int[] columns) {
        this.lower = lower;
        this.upper = upper;
        this.rows = rows;
        this.columns = columns;
        lower.shrinkArrays();
        upper.shrinkArrays();
        upperTransposed = CommonOps_DSCC.transpose(upper, null, null);
    }

    /** Eliminates the columns in the order given. Empty if the matrix is singular. */
    static Optional<LuFactors> of(DMatrixSparseCSC matrix) {
        LuUpLooking_DSCC lu = new LuUpLooking_DSCC(null);
        return lu.decompose(matrix)
                ? Optional.of(new LuFactors(
                        lu.getL(),
                        lu.getU(),
                        lu.getPinv(),
                        IntStream.range(0, matrix.numCols).toArray()))
                : Optional.empty();
    }

    /**
     * The part that is enough where a right side is zero outside some rows, and the solution is wanted only in the same
     * columns. These are the factorisation paths of the sparse vector method (Tinney, Brandwajn and Chan).
     */
    LuFactors restrictedTo(int[] wanted) {
        BitSet kept = new BitSet();
        for (int index : wanted) {
            kept.set(rows[index]);
            kept.set(columns[index]);
        }
        int[] place = new int[size()];
        Arrays.fill(place, -1);
        int count = 0;
        for (int j = kept.nextSetBit(0); j >= 0; j = kept.nextSetBit(j + 1)) {
            place[j] = count++;
            for (DMatrixSparseCSC factor : List.of(lower, upperTransposed)) {
                Arrays.stream(factor.nz_rows, factor.col_idx[j], factor.col_idx[j + 1])
                        .forEach(kept::set);
            }
        }
        return new LuFactors(
                part(lower, place, count),
                part(upper, place, count),
                Arrays.stream(rows).map(row -> place[row]).toArray(),
                Arrays.stream(columns).map(column -> place[column]).toArray());
    }

    private static DMatrixSparseCSC part(DMatrixSparseCSC factor, int[] place, int count) {
        DMatrixSparseCSC part = new DMatrixSparseCSC(count, count, factor.nz_length);
        for (int j = 0; j < place.length; j++) {
            if (place[j] >= 0) {
                for (int e = factor.col_idx[j]; e < factor.col_idx[j + 1]; e++) {
                    if (place[factor.nz_rows[e]] >= 0) {
                        part.nz_rows[part.nz_length] = place[factor.nz_rows[e]];
                        part.nz_values[part.nz_length++] = factor.nz_values[e];
                    }
                }
                part.col_idx[place[j] + 1] = part.nz_length;
            }
        }

        return part;
    }

    int size() {
        return lower.numCols;
    }

    int row(int index) {
        return rows[index];
    }

    int column(int index) {
        return columns[index];
    }

    long bytes() {
        return (long) (Double.BYTES + Integer.BYTES) * (lower.nz_values.length + 2L * upper.nz_values.length);
    }

    void solve(double[] x) {
        TriangularSolver_DSCC.solveL(lower, x);
        TriangularSolver_DSCC.solveU(upper, x);
    }

    void solveTransposed(double[] x) {
        TriangularSolver_DSCC.solveL(upperTransposed, x);
        TriangularSolver_DSCC.solveTranL(lower, x);
    }
}
