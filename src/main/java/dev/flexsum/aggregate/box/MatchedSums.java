package dev.flexsum.aggregate.box;

import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.geometry.Box;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Adds up the boxes at the same place in each device's tree. A sum is its parent's, plus a step from each device that
 * has a box at its place. Only those steps are kept, so a device costs only as much as it has boxes.
 */
final class MatchedSums {
    private final int dimension;
    private final int mostBoxes;

    // Ascending places, and for each the lower corner's step followed by the upper one's.
    private long[] places = {};
    private final List<double[]> steps = new ArrayList<>();

    MatchedSums(int dimension, int mostBoxes) {
        this.dimension = dimension;
        this.mostBoxes = mostBoxes;
    }

    void add(Decomposition device) {
        for (int i = 0; i < device.size(); i++) {
            int index = Arrays.binarySearch(places, device.place(i));
            device.addStepFromParent(i, steps.get(index >= 0 ? index : insert(-index - 1, device.place(i))));
        }
    }

    private int insert(int index, long place) {
        if (places.length == mostBoxes) {
            throw DecompositionBudget.tooLarge(
                    "the matched sums number over " + mostBoxes + ", which is the limit",
                    stages -> DecompositionBudget.problems(dimension, stages) <= mostBoxes,
                    "a larger minVolumeRatio keeps deep stages small");
        }
        places = Arrays.copyOf(places, places.length + 1);
        System.arraycopy(places, index, places, index + 1, steps.size() - index);
        places[index] = place;
        steps.add(index, new double[2 * dimension]);
        return index;
    }

    long[] places() {
        return places;
    }

    List<Box> boxes() {
        List<Box> boxes = new ArrayList<>();
        for (int c = 0; c < places.length; c++) {
            Box step = new Box(
                    Arrays.copyOf(steps.get(c), dimension), Arrays.copyOfRange(steps.get(c), dimension, 2 * dimension));
            int parent = Arrays.binarySearch(places, Decomposition.parentOf(places[c], dimension));
            boxes.add(c == 0 ? step : step.plus(boxes.get(parent)));
        }
        return boxes;
    }
}
