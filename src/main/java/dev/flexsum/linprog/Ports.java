package dev.flexsum.linprog;

/**
 * How a block takes part in the linking rows. A <em>port</em> is one linear expression in a block's columns, such as a
 * home's power in one step, which counts toward one or more linking rows. Blocks that are linked alike share one object,
 * and their terms of the Schur complement are then added up before they are spread over the rows.
 */
public final class Ports {
    private final int[][] rows;
    private final SharedIndices indices = new SharedIndices();

    /** @param rows by port, its linking rows. The work is least where the ports come in the order of the blocks' stages */
    public Ports(int[][] rows) {
        this.rows = rows;
    }

    /** Those of the blocks that have these ports. */
    SharedIndices indices() {
        return indices;
    }

    int count() {
        return rows.length;
    }

    int[] rowsOf(int port) {
        return rows[port];
    }

    /** By port, the sum of the values of its rows. */
    double[] gather(double[] byRow) {
        double[] byPort = new double[rows.length];
        for (int port = 0; port < rows.length; port++) {
            for (int row : rows[port]) {
                byPort[port] += byRow[row];
            }
        }
        return byPort;
    }

    /** Adds each port's value to that of each of its rows. */
    void scatter(double[] byPort, double[] byRow) {
        for (int port = 0; port < rows.length; port++) {
            for (int row : rows[port]) {
                byRow[row] += byPort[port];
            }
        }
    }
}
