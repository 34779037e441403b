package dev.flexsum.formats.opendss.circuit;

import java.util.Arrays;
import java.util.function.BiFunction;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.ojalgo.scalar.ComplexNumber;

/** The algebra of elements' primitive matrices. */
public final class Admittances {
    /** What is left of an entry after an elimination is rounding, if it is below this share of the largest. */
    private static final double ROUNDING = 1e-14;

    private Admittances() {}

    public static ComplexNumber get(ZMatrixRMaj matrix, int row, int column) {
        return ComplexNumber.of(matrix.getReal(row, column), matrix.getImag(row, column));
    }

    public static void add(ZMatrixRMaj matrix, int row, int column, ComplexNumber value) {
        matrix.set(row, column, matrix.getReal(row, column) + value.getReal(), matrix.getImag(row, column) + value.i);
    }

    public static ZMatrixRMaj matrix(int order, BiFunction<Integer, Integer, ComplexNumber> entry) {
        ZMatrixRMaj matrix = new ZMatrixRMaj(order, order);
        for (int k = 0; k < order * order; k++) {
            add(matrix, k / order, k % order, entry.apply(k / order, k % order));
        }
        return matrix;
    }

    /** Adds an admittance between two conductors. */
    public static void addBetween(ZMatrixRMaj matrix, int from, int to, ComplexNumber admittance) {
        add(matrix, from, from, admittance);
        add(matrix, to, to, admittance);
        add(matrix, from, to, admittance.negate());
        add(matrix, to, from, admittance.negate());
    }

    /** That of an impedance to the ground. OpenDSS takes none at all as a microohm. */
    public static ComplexNumber ofGrounding(double ohms, double reactance) {
        return ohms == 0 && reactance == 0
                ? ComplexNumber.of(1e6, 0)
                : ComplexNumber.of(ohms, reactance).invert();
    }

    /** That of a singular matrix is not {@link #isFinite finite}. */
    public static ZMatrixRMaj inverse(ZMatrixRMaj matrix) {
        ZMatrixRMaj inverse = matrix.copy();
        if (!isFinite(matrix) || !CommonOps_ZDRM.invert(inverse)) {
            Arrays.fill(inverse.data, Double.NaN);
        }
        return inverse;
    }

    public static boolean isFinite(ZMatrixRMaj matrix) {
        return Arrays.stream(matrix.data).allMatch(Double::isFinite);
    }

    /** The matrix of two terminals with some admittances between them. */
    public static ZMatrixRMaj inSeries(ZMatrixRMaj admittance) {
        int order = admittance.numRows;
        return matrix(
                2 * order,
                (i, j) -> get(admittance, i % order, j % order).multiply((i < order) == (j < order) ? 1.0 : -1.0));
    }

    /** The phases' impedances, from those of the positive, negative and zero sequence. */
    public static ZMatrixRMaj ofSequences(
            int phases, ComplexNumber positive, ComplexNumber negative, ComplexNumber zero) {
        return matrix(phases, (i, j) -> {
            ComplexNumber turn = ComplexNumber.makePolar(1, 2 * Math.PI / 3 * Math.floorMod(j - i, 3));
            ComplexNumber rotating = phases == 3 || i.equals(j)
                    ? positive.multiply(turn).add(negative.multiply(turn.conjugate()))
                    : positive.negate();
            return zero.add(rotating).divide(3.0);
        });
    }

    /** Kron's reduction to the first rows and columns. */
    public static ZMatrixRMaj reduced(ZMatrixRMaj matrix, int order) {
        ZMatrixRMaj rest = matrix.copy();
        for (int last = matrix.numRows - 1; last >= order; last--) {
            eliminate(rest, last);
        }
        return matrix(order, (i, j) -> get(rest, i, j));
    }

    /** Leaves the matrix as the other conductors see it when no current can flow in these. */
    static void open(ZMatrixRMaj matrix, int[] conductors) {
        if (conductors.length == 0) {
            return;
        }
        double rounding = ROUNDING * CommonOps_ZDRM.elementMaxAbs(matrix);
        for (int conductor : conductors) {
            if (get(matrix, conductor, conductor).norm() > rounding) {
                eliminate(matrix, conductor);
            }
            clear(matrix, conductor);
        }
        Arrays.setAll(matrix.data, k -> Math.abs(matrix.data[k]) > rounding ? matrix.data[k] : 0);
    }

    private static void eliminate(ZMatrixRMaj matrix, int pivot) {
        ComplexNumber inverse = get(matrix, pivot, pivot).invert();
        for (int i = 0; i < matrix.numRows; i++) {
            ComplexNumber factor = get(matrix, i, pivot).multiply(inverse).negate();
            for (int j = 0; j < matrix.numCols && i != pivot; j++) {
                add(matrix, i, j, factor.multiply(get(matrix, pivot, j)));
            }
        }
        clear(matrix, pivot);
    }

    private static void clear(ZMatrixRMaj matrix, int conductor) {
        for (int k = 0; k < matrix.numRows; k++) {
            matrix.set(k, conductor, 0, 0);
            matrix.set(conductor, k, 0, 0);
        }
    }
}
