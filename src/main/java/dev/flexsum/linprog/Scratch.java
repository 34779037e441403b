package dev.flexsum.linprog;

import dev.flexsum.work.Memory;

/** The arrays that work on one block needs and does not keep, large enough for any block of a programme. */
final class Scratch {
    final StepVectors vectors;
    final double[] byColumn;
    final double[] byRow;
    final int[] starts;
    final int[] ends;
    final double[][] dense;

    Scratch(int columns, int rows, int ports) {
        vectors = new StepVectors(columns);
        byColumn = new double[columns];
        byRow = new double[rows];
        starts = new int[rows];
        ends = new int[rows];
        dense = new double[ports == 0 ? 0 : rows][ports];
    }

    static long bytes(int columns, int rows, int ports) {
        return StepVectors.bytes(columns) + Memory.bytesOfArray(columns) + rows * Memory.bytesOfArray(ports);
    }
}
