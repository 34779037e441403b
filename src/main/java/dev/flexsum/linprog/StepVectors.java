package dev.flexsum.linprog;

import dev.flexsum.work.Memory;
import org.jspecify.annotations.Nullable;

/** What an iteration works out for each column of a block. A block that finds its own values still here need not do that again. */
final class StepVectors {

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

    private @Nullable Object iterate;
    private Stage stage = Stage.THETA;

    StepVectors(int columns) {
        theta = new double[columns];
        lowerAim = new double[columns];
        upperAim = new double[columns];
        priced = new double[columns];
        dx = new double[columns];
    }

    static long bytes(int columns) {
        return 5 * Memory.bytesOfArray(columns);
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
