package dev.flexsum.linprog;

import dev.flexsum.fault.Refusal;
import dev.flexsum.work.Memory;
import java.util.Arrays;

/**
 * A sparse matrix in compressed columns, whose rows ascend within each column. A block has few distinct coefficients, so an
 * entry is one int: its row in the low bits, and above them its place in a table of values.
 */
final class ColumnMatrix {

    /** How many of the latest values are searched for an equal one. */
    private static final int RECENT_VALUES = 16;

    private final int[] start;
    private final int[] entries;
    private final double[] values;
    private final int rowBits;

    /** Takes some columns of a matrix whose rows come in any order. */
    ColumnMatrix(int rows, int[] begins, int[] row, double[] value, int[] columns, SharedIndices indices) {
        rowBits = Integer.SIZE - Integer.numberOfLeadingZeros(rows);
        int[] starts = new int[columns.length + 1];
        for (int k = 0; k < columns.length; k++) {
            starts[k + 1] = starts[k] + begins[columns[k] + 1] - begins[columns[k]];
        }
        int[] packed = new int[starts[columns.length]];
        double[] table = new double[packed.length + 2];
        table[0] = 1;
        table[1] = -1;
        int count = 2;
        for (int k = 0; k < columns.length; k++) {
            for (int end = starts[k], e = begins[columns[k]]; end < starts[k + 1]; end++, e++) {
                int place = find(value[e], table, count);
                if (place == count) {
                    table[count++] = value[e];
                }
                int at = end;
                for (; at > starts[k] && (packed[at - 1] & ((1 << rowBits) - 1)) > row[e]; at--) {
                    packed[at] = packed[at - 1];
                }
                packed[at] = place << rowBits | row[e];
            }
        }
        if (count > 1L << (Integer.SIZE - rowBits)) {
            throw Refusal.tooLarge(
                    "query-too-large",
                    "a site or a polytope has too many coefficients for this many steps; ask for fewer steps");
        }
        start = indices.share(starts);
        entries = indices.share(packed);
        values = Arrays.copyOf(table, count);
    }

    /** Gives {@code count} for a value that is neither ±1 nor recent. */
    private static int find(double value, double[] table, int count) {
        if (Math.abs(value) == 1) {
            return value > 0 ? 0 : 1;
        }
        for (int place = count - 1; place >= Math.max(0, count - RECENT_VALUES); place--) {
            if (table[place] == value) {
                return place;
            }
        }
        return count;
    }

    int columns() {
        return start.length - 1;
    }

    /** Where a column's entries begin, and those of the one before it end. */
    int start(int column) {
        return start[column];
    }

    int row(int entry) {
        return entries[entry] & ((1 << rowBits) - 1);
    }

    double value(int entry) {
        return values[entries[entry] >>> rowBits];
    }

    /** Where a column's entries in the rows from {@code firstRow} on begin. */
    int startFrom(int column, int firstRow) {
        int e = start[column + 1];
        while (e > start[column] && row(e - 1) >= firstRow) {
            e--;
        }
        return e;
    }

    /** {@code into −= A·x}. */
    void subtractProduct(double[] x, double[] into) {
        for (int j = 0, e = 0, columns = columns(); j < columns; j++) {
            double factor = x[j];
            for (int end = start[j + 1]; e < end; e++) {
                into[row(e)] -= value(e) * factor;
            }
        }
    }

    /** {@code into = Aᵀ·y}. */
    void transposedProduct(double[] y, double[] into) {
        for (int j = 0, e = 0, columns = columns(); j < columns; j++) {
            double sum = 0;
            for (int end = start[j + 1]; e < end; e++) {
                sum += value(e) * y[row(e)];
            }
            into[j] = sum;
        }
    }

    /** Without the indices that it shares. */
    long bytes() {
        return Memory.bytesOfArray(values.length);
    }
}
