package dev.flexsum.aggregate.minkowski;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.function.BiFunction;

/** What can be learned of a Minkowski sum in one pass over its sets. */
public final class MinkowskiSum {
    private MinkowskiSum() {}

    /** What the fleet does when nobody asks anything of it. */
    public static double[] natural(List<? extends FlexSet> sets) {
        return cheapest(sets, new double[sets.get(0).dimension()]);
    }

    public static Box powerRange(List<? extends FlexSet> sets) {
        List<Box> parts = Parallel.chunks(sets.size(), (from, to) -> {
            int dimension = sets.get(from).dimension();
            Box sum = new Box(new double[dimension], new double[dimension]);
            for (FlexSet set : sets.subList(from, to)) {
                Box range = set.powerRange();
                Vectors.addScaled(sum.lower(), 1, range.lower());
                Vectors.addScaled(sum.upper(), 1, range.upper());
            }
            return sum;
        });
        return parts.stream().reduce(Box::plus).orElseThrow();
    }

    public static double[] cheapest(List<? extends FlexSet> sets, double[] price) {
        return sumOf(sets, price.length, (set, scratch) -> {
            set.cheapest(price, scratch);
            return scratch;
        });
    }

    /** Adds up one point of each set, on all cores. The function gets an array into which it may write the point. */
    public static double[] sumOf(
            List<? extends FlexSet> sets, int dimension, BiFunction<FlexSet, double[], double[]> point) {
        List<double[]> parts = Parallel.chunks(sets.size(), (from, to) -> {
            double[] sum = new double[dimension];
            double[] scratch = new double[dimension];
            for (FlexSet set : sets.subList(from, to)) {
                Vectors.addScaled(sum, 1, point.apply(set, scratch));
            }
            return sum;
        });
        return Vectors.sum(parts.toArray(double[][]::new));
    }
}
