package dev.flexsum.decompose.fit;

import dev.flexsum.linalg.SkylineLdl;
import java.util.Arrays;

/**
 * The form that every (P2) takes: maximise the sum of some variables' logarithms subject to sparse rows {@code G·x ≤ h}.
 * A logarithm is kept as the row {@code −x ≤ 0}, since the solver treats the two almost alike.
 */
final class LogProgram {
    private final int variables;
    private final int[] starts;
    private final double[] limits;
    private final double[] typicalSlacks;
    private final double[] weights;
    private int[] columns;
    private double[] values;
    private int rows;
    private int terms;

    LogProgram(int variables, int mostRows) {
        this.variables = variables;
        this.starts = new int[mostRows + 1];
        this.limits = new double[mostRows];
        this.typicalSlacks = new double[mostRows];
        this.weights = new double[mostRows];
        this.columns = new int[4 * mostRows];
        this.values = new double[4 * mostRows];
    }

    /** Adds a term to the row in the making. A negative variable stands for one that is always zero. */
    LogProgram plus(double coefficient, int variable) {
        if (variable < 0 || coefficient == 0) {
            return this;
        }
        if (terms == columns.length) {
            columns = Arrays.copyOf(columns, 2 * terms);
            values = Arrays.copyOf(values, 2 * terms);
        }
        int place = terms++;
        for (; place > starts[rows] && columns[place - 1] > variable; place--) {
            columns[place] = columns[place - 1];
            values[place] = values[place - 1];
        }
        columns[place] = variable;
        values[place] = coefficient;
        return this;
    }

    /**
     * Ends the row in the making.
     *
     * @param typicalSlack a rough, positive size for the room under the limit, from which the solver starts
     */
    void atMost(double limit, double typicalSlack) {
        limits[rows] = limit;
        typicalSlacks[rows] = typicalSlack;
        starts[++rows] = terms;
    }

    void maximiseLogOf(int variable, double typicalValue) {
        weights[rows] = 1;
        plus(-1, variable).atMost(0, typicalValue);
    }

    int variables() {
        return variables;
    }

    int rows() {
        return rows;
    }

    double limit(int row) {
        return limits[row];
    }

    double typicalSlack(int row) {
        return typicalSlacks[row];
    }

    /** 1 for a logarithm, 0 for a constraint. */
    double weight(int row) {
        return weights[row];
    }

    /** A row times a point. */
    double dot(int row, double[] x) {
        double sum = 0;
        for (int p = starts[row]; p < starts[row + 1]; p++) {
            sum += values[p] * x[columns[p]];
        }
        return sum;
    }

    void addRow(int row, double factor, double[] into) {
        for (int p = starts[row]; p < starts[row + 1]; p++) {
            into[columns[p]] += factor * values[p];
        }
    }

    void addOuter(int row, double factor, SkylineLdl into) {
        into.addOuter(factor, columns, values, starts[row], starts[row + 1]);
    }

    /** A matrix with room for {@code GᵀG}. */
    SkylineLdl normalMatrix() {
        int[] first = new int[variables];
        Arrays.setAll(first, i -> i);
        for (int row = 0; row < rows; row++) {
            for (int p = starts[row]; p < starts[row + 1]; p++) {
                first[columns[p]] = Math.min(first[columns[p]], columns[starts[row]]);
            }
        }
        return new SkylineLdl(first);
    }
}
