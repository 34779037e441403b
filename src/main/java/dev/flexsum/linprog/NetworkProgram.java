package dev.flexsum.linprog;

import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;

/** A block that is a generalised network, in its builder's terms, under the {@link NetworkSimplex}. */
public final class NetworkProgram {
    /** How many numbers the builder and the method hold for each column, rows included. */
    private static final int NUMBERS_PER_COLUMN = 40;

    private final NetworkSimplex simplex;
    private final Readout readout;

    /** By the builder's column; negative for a constant. */
    private final int[] arcOf;

    NetworkProgram(GeneralisedNetwork network, Readout readout, int[] arcOf) {
        simplex = new NetworkSimplex(network);
        this.readout = readout;
        this.arcOf = arcOf;
    }

    /** The heap that one of so many columns takes, with its builder. */
    public static long bytes(int columns) {
        return NUMBERS_PER_COLUMN * Memory.bytesOfArray(columns);
    }

    /** Tells whether it has found the optimum. After a change of ranges, it goes on from the last one. */
    public boolean solve(Deadline deadline) {
        return simplex.solve(deadline);
    }

    /** Lets a column rise only so far above its lower bound, which is no further than it could at first. */
    public void setRange(int column, double range) {
        if (arcOf[column] >= 0) {
            simplex.setRange(arcOf[column], range);
        }
    }

    /** How much the optimum falls with a column's range. */
    public double worthOfRange(int column) {
        return arcOf[column] < 0 ? 0 : Math.max(0, -simplex.reducedCost(arcOf[column]));
    }

    /** Whether one of the first so many columns could leave its bound for less than a cost per unit, so that there may be other optima. */
    public boolean hasTie(int columns, double within) {
        for (int column = 0; column < columns; column++) {
            if (arcOf[column] >= 0 && simplex.isTied(arcOf[column], within)) {
                return true;
            }
        }
        return false;
    }

    /** The optimum, but for a constant. */
    public double value() {
        return simplex.totalCost();
    }

    public double[] outputs() {
        return readout.outputs(simplex.flows());
    }

    /** By the builder's row, how much the optimum rises with its right side. */
    public double[] duals() {
        int[] place = readout.place();
        double[] duals = new double[place.length];
        for (int row = 0; row < place.length; row++) {
            duals[row] = simplex.dual(place[row]);
        }
        return duals;
    }
}
