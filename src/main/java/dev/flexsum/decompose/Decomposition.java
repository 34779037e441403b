package dev.flexsum.decompose;

import dev.flexsum.geometry.Box;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The boxes of one set, stage by stage. They form a tree: each box but the first lies beyond one face of its parent.
 *
 * <p>A <em>place</em> numbers a position in the complete tree, and so means the same for every set of a dimension. The
 * stage-0 box is at place 0, and the box beyond face f of place p is at {@code 2·dimension·p + f + 1}.
 */
public final class Decomposition {
    private static final int OVERHEAD_BYTES = 72;

    private final int dimension;
    private final long[] places;
    private final double[] corners;
    private final double reach;
    private final boolean frozen;

    /** @param places ascending, one for each box */
    public Decomposition(List<Box> boxes, long[] places, double reach) {
        this.dimension = boxes.get(0).dimension();
        this.places = places;
        this.corners = new double[2 * dimension * places.length];
        this.reach = reach;
        this.frozen = reach > 0 && boxes.get(0).longestSide() == 0;
        for (int i = 0; i < places.length; i++) {
            System.arraycopy(boxes.get(i).lower(), 0, corners, 2 * dimension * i, dimension);
            System.arraycopy(boxes.get(i).upper(), 0, corners, 2 * dimension * i + dimension, dimension);
        }
    }

    public static long parentOf(long place, int dimension) {
        return (place - 1) / (2L * dimension);
    }

    static long childOf(long place, int face, int dimension) {
        return 2 * place * dimension + face + 1;
    }

    /** The heap that it takes. */
    public long bytes() {
        return OVERHEAD_BYTES + (long) Double.BYTES * (places.length + corners.length);
    }

    public int dimension() {
        return dimension;
    }

    public int size() {
        return places.length;
    }

    public Box box(int index) {
        int middle = 2 * dimension * index + dimension;
        return new Box(
                Arrays.copyOfRange(corners, middle - dimension, middle),
                Arrays.copyOfRange(corners, middle, middle + dimension));
    }

    public List<Box> boxes() {
        return upTo(Integer.MAX_VALUE);
    }

    /** The boxes of this stage and the earlier ones. */
    public List<Box> upTo(int stage) {
        return IntStream.range(0, countUpTo(stage)).mapToObj(this::box).toList();
    }

    public long place(int index) {
        return places[index];
    }

    public int stage(int index) {
        int stage = 0;
        for (long place = places[index]; place > 0; place = parentOf(place, dimension)) {
            stage++;
        }
        return stage;
    }

    /** How many boxes belong to this stage or an earlier one. They come first. */
    public int countUpTo(int stage) {
        return (int) IntStream.range(0, size())
                .takeWhile(index -> stage(index) <= stage)
                .count();
    }

    /** The index of the box at a place or, where that is missing, at the nearest place above it. */
    public int indexAt(long place) {
        int index = place == 0 ? 0 : Arrays.binarySearch(places, place);
        return index >= 0 ? index : indexAt(parentOf(place, dimension));
    }

    /** Adds a box, less its parent if it has one, to an array of a lower corner followed by an upper one. */
    public void addStepFromParent(int index, double[] into) {
        int own = 2 * dimension * index;
        int parent = 2 * dimension * indexAt(parentOf(places[index], dimension));
        for (int k = 0; k < into.length; k++) {
            into[k] += index == 0 ? corners[k] : corners[own + k] - corners[parent + k];
        }
    }

    /** The set's own widths, added over the axes. */
    public double reach() {
        return reach;
    }

    /** Whether the set has room to move of which its boxes hold nothing, like a car with a fixed need. */
    public boolean isFrozen() {
        return frozen;
    }

    /** The logarithm of the stage-0 box's volume; minus infinity where that is flat. */
    public double logVolume() {
        double sum = 0;
        for (int k = 0; k < dimension; k++) {
            sum += Math.log(corners[dimension + k] - corners[k]);
        }
        return sum;
    }
}
