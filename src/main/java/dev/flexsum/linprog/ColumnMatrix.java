package dev.flexsum.linprog;

/**
 * A sparse matrix in compressed columns, whose rows ascend within each column.
 *
 * @param start by column, and one more: where its entries begin
 */
record ColumnMatrix(int[] start, int[] row, double[] value) {
    /** Some columns of a matrix whose rows come in any order. */
    static ColumnMatrix of(int[] start, int[] row, double[] value, int[] columns) {
        int[] begins = new int[columns.length + 1];
        for (int k = 0; k < columns.length; k++) {
            begins[k + 1] = begins[k] + start[columns[k] + 1] - start[columns[k]];
        }
        int[] rows = new int[begins[columns.length]];
        double[] values = new double[rows.length];
        for (int k = 0; k < columns.length; k++) {
            for (int end = begins[k], e = start[columns[k]]; end < begins[k + 1]; end++, e++) {
                int at = end;
                for (; at > begins[k] && rows[at - 1] > row[e]; at--) {
                    rows[at] = rows[at - 1];
                    values[at] = values[at - 1];
                }
                rows[at] = row[e];
                values[at] = value[e];
            }
        }
        return new ColumnMatrix(begins, rows, values);
    }

    int columns() {
        return start.length - 1;
    }

    /** Where a column's entries in the rows from {@code firstRow} on begin. */
    int startFrom(int column, int firstRow) {
        int e = start[column + 1];
        while (e > start[column] && row[e - 1] >= firstRow) {
            e--;
        }
        return e;
    }

    /** {@code into −= A·x}. */
    void subtractProduct(double[] x, double[] into) {
        for (int j = 0, e = 0, columns = columns(); j < columns; j++) {
            double factor = x[j];
            for (int end = start[j + 1]; e < end; e++) {
                into[row[e]] -= value[e] * factor;
            }
        }
    }

    /** {@code into = Aᵀ·y}. */
    void transposedProduct(double[] y, double[] into) {
        for (int j = 0, e = 0, columns = columns(); j < columns; j++) {
            double sum = 0;
            for (int end = start[j + 1]; e < end; e++) {
                sum += value[e] * y[row[e]];
            }
            into[j] = sum;
        }
    }

    long bytes() {
        return 4L * start.length + 12L * row.length;
    }
}
