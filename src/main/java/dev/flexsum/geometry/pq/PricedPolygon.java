package dev.flexsum.geometry.pq;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.storage.SoftBand;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * A polygon whose real power costs its owner what it does in a horizon of that one step. The cost is convex, and linear
 * between its kinks.
 *
 * @param step the set of that horizon
 */
public record PricedPolygon(Polygon polygon, FlexSet step) implements FlexSet {

    /** The ends of its range of real power and the kinks between them, ascending. */
    public double[] breakpoints() {
        Box kw = polygon.bounds();
        DoubleStream.Builder all =
                DoubleStream.builder().add(kw.lower()[0]).add(0).add(kw.upper()[0]);
        if (step instanceof StorageSet store && store.softBand() != null) {
            SoftBand band = store.softBand();
            double idle = store.advance(store.start(), 0, 0);
            all.add(store.law(0).powerFor(band.floor()[0] - idle))
                    .add(store.law(0).powerFor(band.ceiling()[0] - idle));
        }
        return all.build()
                .map(at -> 0 + Vectors.clamp(at, kw.lower()[0], kw.upper()[0]))
                .sorted()
                .distinct()
                .toArray();
    }

    /** The cost per kW between two real powers with no kink between them. */
    public double slope(double fromKw, double toKw) {
        return (costAt(toKw) - costAt(fromKw)) / (toKw - fromKw);
    }

    private double costAt(double kw) {
        return step.cost(new double[] {kw});
    }

    @Override
    public int dimension() {
        return 2;
    }

    /** The best of its linear pieces' cheapest points; among equals, the one nearest to the natural point. */
    @Override
    public double cheapest(double[] price, double[] into) {
        double[] natural = natural();
        double[] kw = breakpoints();
        polygon.cheapest(price, into);
        double least = Vectors.dot(price, into) + cost(into);
        for (int k = 1; k < kw.length; k++) {
            double[] point = new double[2];
            double[] withCost = {price[0] + slope(kw[k - 1], kw[k]), price[1]};
            polygon.between(kw[k - 1], kw[k]).cheapest(withCost, point);
            double total = Vectors.dot(price, point) + cost(point);
            if (total < least || (total == least && Math.abs(point[0] - natural[0]) < Math.abs(into[0] - natural[0]))) {
                least = total;
                System.arraycopy(point, 0, into, 0, 2);
            }
        }
        return least;
    }

    @Override
    public boolean isPriced() {
        return true;
    }

    @Override
    public double cost(double[] point) {
        return costAt(point[0]);
    }

    @Override
    public double costReach() {
        return step.costReach();
    }

    @Override
    public Polygon withoutCost() {
        return polygon;
    }

    @Override
    public double[] natural() {
        return polygon.natural();
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        polygon.nearest(target, into, jacobian);
    }

    @Override
    public Box bounds() {
        return polygon.bounds();
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        return polygon.within(window).map(part -> new PricedPolygon((Polygon) part, step));
    }
}
