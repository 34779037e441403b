package dev.flexsum.aggregate.vertex;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import java.util.List;

/**
 * A rule that picks one point of any set. A fleet's profile under a rule is the sum of its devices' points, so it is
 * deliverable.
 */
public sealed interface DispatchRule {

    /** The point with the least cost; for a lossy store, a deliverable one near it. */
    double[] pick(FlexSet set);

    double costOf(FlexSet set, double[] point);

    /** The sum of the points of one or more sets. */
    default double[] sumOver(List<FlexSet> sets) {
        double[] sum = new double[sets.get(0).dimension()];
        sets.forEach(set -> Vectors.addScaled(sum, 1, pick(set)));
        return sum;
    }

    /** To spend the least. */
    record Cheapest(double[] price) implements DispatchRule {
        @Override
        public double[] pick(FlexSet set) {
            double[] point = new double[price.length];
            set.leastCost(price, point);
            set.makeDeliverable(point);
            return point;
        }

        @Override
        public double costOf(FlexSet set, double[] point) {
            return Vectors.dot(price, point);
        }
    }

    /** To follow a shape, in units of the device's own size. */
    record Nearest(double[] shape) implements DispatchRule {
        @Override
        public double[] pick(FlexSet set) {
            double[] point = new double[shape.length];
            set.nearest(Vectors.scaled(set.size(), shape), point, null);
            set.makeDeliverable(point);
            return point;
        }

        @Override
        public double costOf(FlexSet set, double[] point) {
            return Vectors.norm(Vectors.plus(point, -set.size(), shape));
        }
    }
}
