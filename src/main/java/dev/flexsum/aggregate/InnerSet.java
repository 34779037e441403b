package dev.flexsum.aggregate;

import dev.flexsum.geometry.FlexSet;
import java.util.List;
import java.util.function.IntFunction;

/** A part of what a fleet can do, as the sum of a few sets, with the way back from its points to the devices. */
public interface InnerSet {

    List<? extends FlexSet> summands();

    /**
     * Each device's share, by its index in the fleet. The shares are deliverable and add up to the points' sum.
     *
     * @param points a point of each summand, by its index
     */
    IntFunction<double[]> split(IntFunction<double[]> points);
}
