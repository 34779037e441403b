package dev.flexsum.device.value;

import java.util.Arrays;

/**
 * An immutable array of doubles, kept in small chunks. G1 gives an array of half a region or more, which in a small heap
 * is 65,536 doubles, whole regions of its own and never moves it. Many stored ones would take up to twice their size,
 * and would leave no long stretch free for any other large array.
 *
 * <p>A slice or a scaled array is a view of the same chunks, so any number of devices can share one long series.
 */
public final class ChunkedArray {
    private static final int CHUNK_BITS = 12;
    private static final int CHUNK_LENGTH = 1 << CHUNK_BITS;

    private final double[][] chunks;
    private final int from;
    private final int length;
    private final double scale;
    private final double offset;

    /** Keeps the array itself if it is short, so it must not be changed afterwards. */
    ChunkedArray(double[] values) {
        // Adding -0 changes no number, whereas adding 0 would change -0.
        this(chunksOf(values), 0, values.length, 1, -0.0);
    }

    private ChunkedArray(double[][] chunks, int from, int length, double scale, double offset) {
        this.chunks = chunks;
        this.from = from;
        this.length = length;
        this.scale = scale;
        this.offset = offset;
    }

    private static double[][] chunksOf(double[] values) {
        if (values.length <= CHUNK_LENGTH) {
            return new double[][] {values};
        }
        double[][] chunks = new double[(values.length + CHUNK_LENGTH - 1) / CHUNK_LENGTH][];
        Arrays.setAll(
                chunks,
                k -> Arrays.copyOfRange(values, k * CHUNK_LENGTH, Math.min(values.length, (k + 1) * CHUNK_LENGTH)));
        return chunks;
    }

    public int length() {
        return length;
    }

    public double get(int index) {
        int at = from + index;
        return scale * chunks[at >> CHUNK_BITS][at & (CHUNK_LENGTH - 1)] + offset;
    }

    /** The values from one index up to, and without, another. */
    ChunkedArray slice(int first, int end) {
        return new ChunkedArray(chunks, from + first, end - first, scale, offset);
    }

    /** Each value times a factor, plus a term. */
    ChunkedArray scaled(double factor, double term) {
        return new ChunkedArray(chunks, from, length, factor * scale, factor * offset + term);
    }

    /** The only chunk, never to be changed, or else a copy of all. */
    double[] toArray() {
        if (chunks.length == 1 && length == chunks[0].length && scale == 1 && offset == 0) {
            return chunks[0];
        }
        double[] values = new double[length];
        Arrays.setAll(values, this::get);
        return values;
    }

    @Override
    public boolean equals(Object other) {
        if (!(other instanceof ChunkedArray that) || length != that.length) {
            return false;
        }
        for (int i = 0; i < length; i++) {
            if (Double.compare(get(i), that.get(i)) != 0) {
                return false;
            }
        }
        return true;
    }

    @Override
    public int hashCode() {
        int hash = 1;
        for (int i = 0; i < length; i++) {
            hash = 31 * hash + Double.hashCode(get(i));
        }
        return hash;
    }
}
