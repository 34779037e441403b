package dev.flexsum.aggregate.vertex;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;

/** A way to pick a point of any set; a fleet's profile is the sum of its devices' picks. */
sealed interface DispatchRule {

    /** The point with the least regret; for a lossy store, a deliverable one near it. */
    double[] pick(FlexSet set);

    double regret(FlexSet set, double[] point);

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
        public double regret(FlexSet set, double[] point) {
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
        public double regret(FlexSet set, double[] point) {
            return Vectors.norm(Vectors.plus(point, -set.size(), shape));
        }
    }
}
