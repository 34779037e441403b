package dev.flexsum.paper;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;

/** Holds boxes and inner sets against the devices' own limits. */
public final class Deliverable {
    private static final double ROUNDING = 1e-10;

    private Deliverable() {}

    /** The lowest corner, the highest, and a few others. */
    public static void assertDeliverable(FlexSet set, Box box, Random random) {
        assertDeliverable(set, box.lower());
        assertDeliverable(set, box.upper());
        for (int i = 0; i < 6; i++) {
            assertDeliverable(
                    set,
                    box.pointAt(
                            random.ints(box.dimension(), 0, 2).asDoubleStream().toArray()));
        }
    }

    /** Extreme points of an inner set, and mixtures of two, split into shares that are deliverable and add up. */
    public static void assertSplits(InnerSet inner, List<? extends FlexSet> devices, Random random) {
        int dimension = devices.get(0).dimension();
        for (double mix : new double[] {0, 0, 0.5, random.nextDouble()}) {
            double[] one = RandomSets.gaussian(random, dimension, 1);
            double[] other = RandomSets.gaussian(random, dimension, 1);
            List<double[]> points = inner.summands().stream()
                    .map(set -> Vectors.plus(Vectors.scaled(1 - mix, cheapest(set, one)), mix, cheapest(set, other)))
                    .toList();
            double[] rest =
                    points.stream().reduce((a, b) -> Vectors.plus(a, 1, b)).orElseThrow();
            double size = devices.stream().mapToDouble(FlexSet::size).sum() + Vectors.largestMagnitude(rest);
            IntFunction<double[]> shares = inner.split(points::get);
            for (int i = 0; i < devices.size(); i++) {
                assertDeliverable(devices.get(i), shares.apply(i));
                rest = Vectors.plus(rest, -1, shares.apply(i));
            }
            assertThat(Vectors.largestMagnitude(rest))
                    .as("what the shares miss")
                    .isLessThanOrEqualTo(ROUNDING * size);
        }
    }

    private static double[] cheapest(FlexSet set, double[] price) {
        double[] point = new double[price.length];
        set.cheapest(price, point);
        return point;
    }

    private static void assertDeliverable(FlexSet set, double[] point) {
        assertThat(RandomSets.violation(set, point))
                .as("limit broken by")
                .isLessThanOrEqualTo(ROUNDING * Math.max(1, set.size()));
    }
}
