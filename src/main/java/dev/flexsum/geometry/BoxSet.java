package dev.flexsum.geometry;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A box as a set to choose from: a device without a state, or a sum of boxes. Ties go toward {@code preferred}. */
public record BoxSet(
        Box bounds, double[] preferred, @Nullable LinearCost linearCost) implements FlexSet {
    /** One that costs nothing. */
    public BoxSet(Box bounds, double[] preferred) {
        this(bounds, preferred, null);
    }

    /** One point, at a fixed cost. */
    public static BoxSet point(double[] point, double cost) {
        return new BoxSet(Box.point(point), point, cost == 0 ? null : new LinearCost(new double[point.length], cost));
    }

    /** The heap that one takes whose preferred point is one of its corners. */
    public static long bytes(int dimension) {
        return 2 * Memory.bytesOfArray(dimension);
    }

    @Override
    public int dimension() {
        return preferred.length;
    }

    public double naturalAt(int axis) {
        return Vectors.clamp(preferred[axis], bounds.lower()[axis], bounds.upper()[axis]);
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        double[] lower = bounds.lower();
        double[] upper = bounds.upper();
        for (int k = 0; k < lower.length; k++) {
            double perKw = linearCost == null ? price[k] : price[k] + linearCost.perKw()[k];
            if (perKw == 0) {
                into[k] = naturalAt(k);
            } else {
                into[k] = perKw > 0 ? lower[k] : upper[k];
            }
        }
        return Vectors.dot(price, into) + cost(into);
    }

    @Override
    public double bestResponse(StepCosts costs, double[] point) {
        for (int k = 0; k < point.length; k++) {
            double perKw = linearCost == null ? 0 : linearCost.perKw()[k];
            point[k] = naturalAt(k);
            for (double[] candidates : List.of(costs.kinks(k), new double[] {bounds.lower()[k], bounds.upper()[k]})) {
                for (double candidate : candidates) {
                    double kw = Vectors.clamp(candidate, bounds.lower()[k], bounds.upper()[k]);
                    point[k] = costs.at(k, kw) + perKw * kw < costs.at(k, point[k]) + perKw * point[k] ? kw : point[k];
                }
            }
        }
        return costs.total(point) + cost(point);
    }

    @Override
    public boolean isPriced() {
        return linearCost != null;
    }

    @Override
    public double cost(double[] point) {
        return linearCost == null ? 0 : linearCost.of(point);
    }

    @Override
    public double costReach() {
        double reach = 0;
        for (int k = 0; linearCost != null && k < preferred.length; k++) {
            reach += Math.abs(linearCost.perKw()[k]) * bounds.width(k);
        }
        return reach;
    }

    @Override
    public BoxSet withoutCost() {
        return linearCost == null ? this : new BoxSet(bounds, preferred);
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        Box part = bounds.intersection(window);
        return part.holdsNothing() ? Optional.empty() : Optional.of(new BoxSet(part, preferred, linearCost));
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        double[] lower = bounds.lower();
        double[] upper = bounds.upper();
        for (int k = 0; k < lower.length; k++) {
            into[k] = Vectors.clamp(target[k], lower[k], upper[k]);
            if (jacobian != null && target[k] > lower[k] && target[k] < upper[k]) {
                jacobian.addDiagonal(k, 1);
            }
        }
    }
}
