package dev.flexsum.aggregate.minkowski;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.geometry.FlexSet;
import java.util.List;
import java.util.function.IntFunction;

/** The Minkowski sum itself: every device is a summand, and keeps its own point. */
public record ExactSum(List<? extends FlexSet> summands) implements InnerSet {

    @Override
    public IntFunction<double[]> split(IntFunction<double[]> points) {
        return points;
    }
}
