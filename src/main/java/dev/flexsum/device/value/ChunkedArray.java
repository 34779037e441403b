package dev.flexsum.device.value;

import java.util.Arrays;

/**
 * An immutable array of doubles, kept in small chunks. G1 gives an array of half a region or more, which in a small heap
 * is 65,536 doubles, whole regions of its own and never moves it. Many stored ones would take up to twice their size,
 * and would leave no long stretch free for any other large array.
 */
public final class ChunkedArray {
    private static final int CHUNK_BITS = 12;
    private static final int CHUNK_LENGTH = 1 << CHUNK_BITS;

    private final double[][] chunks;
    private final int length;

    /** Keeps the array itself if it is short, so it must not be changed afterwards. */
    ChunkedArray(double[] values) {
        length = values.length;
        if (length <= CHUNK_LENGTH) {
            chunks = new double[][] {values};
        } else {
            chunks = new double[(length + CHUNK_LENGTH - 1) / CHUNK_LENGTH][];
            Arrays.setAll(
                    chunks,
                    k -> Arrays.copyOfRange(values, k * CHUNK_LENGTH, Math.min(length, (k + 1) * CHUNK_LENGTH)));
        }
    }

    public int length() {
        return length;
    }

    public double get(int index) {
        return chunks[index >> CHUNK_BITS][index & (CHUNK_LENGTH - 1)];
    }

    /** The only chunk, never to be changed, or else a copy of all. */
    double[] toArray() {
        if (chunks.length == 1) {
            return chunks[0];
        }
        double[] values = new double[length];
        for (int k = 0; k < chunks.length; k++) {
            System.arraycopy(chunks[k], 0, values, k * CHUNK_LENGTH, chunks[k].length);
        }
        return values;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof ChunkedArray that && Arrays.deepEquals(chunks, that.chunks);
    }

    @Override
    public int hashCode() {
        return Arrays.deepHashCode(chunks);
    }
}
