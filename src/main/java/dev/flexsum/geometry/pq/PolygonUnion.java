package dev.flexsum.geometry.pq;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.geometry.SwitchingSet;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.IntPredicate;
import java.util.stream.DoubleStream;

/** The two pieces of a {@link PqRegion} as one set to choose from. Its mode is the piece. Each part may have a cost, which is the same. */
public record PolygonUnion(FlexSet relaxation, FlexSet charging, FlexSet discharging) implements SwitchingSet {

    /** A region's set, with a cost put on each of its polygons. */
    public static FlexSet of(PqRegion region, Function<Polygon, FlexSet> costing) {
        FlexSet hull = costing.apply(region.relaxation());
        return region.isConvex()
                ? hull
                : new PolygonUnion(hull, costing.apply(region.charging()), costing.apply(region.discharging()));
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        double[] other = new double[2];
        double least = charging.cheapest(price, into);
        double ofOther = discharging.cheapest(price, other);
        double[] natural = natural();
        if (ofOther < least || (ofOther == least && distance(other, natural) < distance(into, natural))) {
            System.arraycopy(other, 0, into, 0, 2);
        }
        return Math.min(least, ofOther);
    }

    /** The best of each piece's points that are nearest to where the costs bend, or to the corners of its box. */
    @Override
    public double bestResponse(StepCosts costs, double[] point) {
        double[] kws = candidates(costs, point, 0);
        double[] kvars = candidates(costs, point, 1);
        double least = Double.POSITIVE_INFINITY;
        double[] tried = new double[2];
        for (FlexSet piece : List.of(charging, discharging)) {
            for (double kw : kws) {
                for (double kvar : kvars) {
                    piece.nearest(new double[] {kw, kvar}, tried, null);
                    double total = costs.at(0, tried[0]) + costs.at(1, tried[1]) + cost(tried);
                    if (total < least) {
                        least = total;
                        System.arraycopy(tried, 0, point, 0, 2);
                    }
                }
            }
        }
        return Double.NEGATIVE_INFINITY;
    }

    private double[] candidates(StepCosts costs, double[] point, int axis) {
        Box box = bounds();
        double low = box.lower()[axis];
        double high = box.upper()[axis];
        return DoubleStream.concat(DoubleStream.of(point[axis], low, high), Arrays.stream(costs.kinks(axis)))
                .map(value -> Vectors.clamp(value, low, high))
                .distinct()
                .toArray();
    }

    @Override
    public void makeDeliverable(double[] point) {
        FlexSet piece = distance(charging, point) <= distance(discharging, point) ? charging : discharging;
        piece.nearest(point.clone(), point, null);
    }

    @Override
    public FlexSet inModesOf(double[] point, IntPredicate steps, IntPredicate charges) {
        if (!steps.test(0)) {
            return this;
        }
        double lead = distance(discharging, point) - distance(charging, point);
        return (Math.abs(lead) <= ROUNDING * size() ? charges.test(0) : lead > 0) ? charging : discharging;
    }

    @Override
    public Optional<Branching> branch(double[] point, double[] price) {
        double awayKw = Math.min(distance(charging, point), distance(discharging, point));
        return awayKw > FRACTIONAL * size()
                ? Optional.of(new Branching(() -> List.of(charging, discharging), awayKw))
                : Optional.empty();
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        Optional<FlexSet> upper = charging.within(window);
        Optional<FlexSet> lower = discharging.within(window);
        return upper.isPresent() && lower.isPresent()
                ? relaxation.within(window).map(hull -> new PolygonUnion(hull, upper.get(), lower.get()))
                : upper.or(() -> lower);
    }

    @Override
    public double[] natural() {
        return relaxation.natural();
    }

    @Override
    public PolygonUnion withoutCost() {
        return new PolygonUnion(relaxation.withoutCost(), charging.withoutCost(), discharging.withoutCost());
    }

    private static double distance(FlexSet piece, double[] point) {
        double[] nearest = new double[2];
        piece.nearest(point, nearest, null);
        return distance(nearest, point);
    }

    private static double distance(double[] one, double[] other) {
        return Math.hypot(one[0] - other[0], one[1] - other[1]);
    }
}
