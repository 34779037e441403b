package dev.flexsum.linprog;

import dev.flexsum.work.Memory;
import org.jspecify.annotations.Nullable;

/**
 * The arrays that work on one block needs and does not keep, large enough for any block of a programme. A block that finds
 * its own values still here need not work them out again.
 */
final class Scratch {

    /** What the arrays hold of a block's current iteration. Each includes those before it. */
    enum Stage {
        THETA,
        AIMS,
        DIRECTION
    }

    final double[] theta;
    final double[] lowerAim;
    final double[] upperAim;
    /** Aᵀ times the duals' direction. */
    final double[] priced;

    final double[] dx;
    final double[] byColumn;
    final double[] byRow;
    final int[] starts;
    final int[] ends;
    final double[][] dense;

    private @Nullable Object iterate;
    private Stage stage = Stage.THETA;

    Scratch(int columns, int rows, int ports) {
        theta = new double[columns];
        lowerAim = new double[columns];
        upperAim = new double[columns];
        priced = new double[columns];
        dx = new double[columns];
        byColumn = new double[columns];
        byRow = new double[rows];
        starts = new int[rows];
        ends = new int[rows];
        dense = new double[ports == 0 ? 0 : rows][ports];
    }

    static long bytes(int columns, int rows, int ports) {
        return 6 * Memory.bytesOfArray(columns) + rows * Memory.bytesOfArray(ports);
    }

    /** Whether it lacks a stage of an iterate. The caller then fills that in. */
    boolean lacks(Stage wanted, Object ofIterate) {
        if (ofIterate.equals(iterate) && stage.compareTo(wanted) >= 0) {
            return false;
        }
        iterate = ofIterate;
        stage = wanted;
        return true;
    }
}
