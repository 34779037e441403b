package dev.flexsum.linprog;

/**
 * The way back from a solution to the terms of its {@link BlockBuilder}.
 *
 * @param place of each of the builder's rows
 * @param output by column; negative where it counts toward none
 * @param atZero the outputs where all columns are zero
 */
record Readout(int[] place, int[] output, double[] atZero) {
    double[] outputs(double[] columns) {
        double[] outputs = atZero.clone();
        for (int j = 0; j < columns.length; j++) {
            if (output[j] >= 0) {
                outputs[output[j]] += columns[j];
            }
        }
        return outputs;
    }
}
