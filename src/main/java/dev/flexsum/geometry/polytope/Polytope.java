package dev.flexsum.geometry.polytope;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.UpdatableQr;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/**
 * The points with {@code a·x ≤ b}, in any dimension. Its natural point is the one nearest zero. The questions of a
 * {@link FlexSet} may be asked only of one that is {@linkplain #isBounded bounded} and not {@linkplain #isEmpty empty}.
 */
public final class Polytope implements FlexSet {
    private final double[][] a;
    private final double[] b;
    private final int dimension;
    private volatile @Nullable Box bounds;
    private volatile @Nullable Box powerRange;

    private Polytope(double[][] a, double[] b, int dimension) {
        this.a = a;
        this.b = b;
        this.dimension = dimension;
    }

    /** Copies the rows, scaled to unit length. A row of zeros stays only where it rules out every point. */
    public static Polytope of(double[][] a, double[] b) {
        List<double[]> rows = new ArrayList<>();
        double[] offsets = new double[b.length];
        for (int i = 0; i < b.length; i++) {
            double length = Vectors.norm(a[i]);
            if (length > 0 || b[i] < 0) {
                offsets[rows.size()] = length > 0 ? b[i] / length : -1;
                rows.add(Vectors.scaled(length > 0 ? 1 / length : 0, a[i]));
            }
        }
        return new Polytope(rows.toArray(double[][]::new), Arrays.copyOf(offsets, rows.size()), a[0].length);
    }

    /** Rows of unit length; shared, never to be changed. */
    public double[][] a() {
        return a;
    }

    public double[] b() {
        return b;
    }

    @Override
    public int dimension() {
        return dimension;
    }

    public boolean isEmpty() {
        return ActiveSetProjection.find(a, b, new double[dimension]).isEmpty();
    }

    /** Bounded means that the rows span the space and that no direction leads away from all of them. */
    public boolean isBounded() {
        UpdatableQr span = new UpdatableQr(dimension);
        double[] away = new double[dimension];
        for (double[] row : a) {
            Vectors.addScaled(away, -1, row);
            if (span.size() < dimension) {
                UpdatableQr.Split split = span.split(row);
                if (Vectors.norm(split.rest()) > 1e-9) {
                    span.add(split);
                }
            }
        }
        return span.size() == dimension
                && ActiveSetProjection.find(a, new double[b.length], away)
                        .map(found -> Vectors.norm(found.point()) < 1e-9)
                        .orElse(false);
    }

    /**
     * Pushed far enough against the price, the natural point's nearest point is the cheapest one, and among the cheapest
     * the nearest to it. Far enough is when pushing that point again does not move it.
     */
    @Override
    public double cheapest(double[] price, double[] into) {
        double[] natural = project(new double[dimension]).point();
        System.arraycopy(natural, 0, into, 0, dimension);
        double length = Vectors.norm(price);
        if (length == 0) {
            return 0;
        }
        for (double push = 100; push < 1e18; push *= 10) {
            double[] pushed =
                    project(Vectors.plus(natural, -push / length, price)).point();
            nearest(Vectors.plus(pushed, -push / length, price), into, null);
            if (Vectors.norm(Vectors.plus(into, -1, pushed)) <= 1e-8 * push) {
                makeDeliverable(into);
                return Vectors.dot(price, into);
            }
        }
        throw illConditioned();
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        ActiveSetProjection.Found found = project(target);
        System.arraycopy(found.point(), 0, into, 0, dimension);
        if (jacobian != null) {
            for (int k = 0; k < dimension; k++) {
                jacobian.addDiagonal(k, 1);
            }
            found.normals().units().forEach(normal -> jacobian.addOuter(-1, normal));
        }
    }

    /** A far target leaves rounding in its nearest point, which a second, short projection removes. */
    @Override
    public void makeDeliverable(double[] point) {
        nearest(point.clone(), point, null);
    }

    /** Its bounds take two solves for each axis, and one point mostly settles this. */
    @Override
    public boolean isIdle() {
        double[] point = new double[dimension];
        cheapest(Vectors.filled(dimension, -1), point);
        return Vectors.largestMagnitude(point) <= IDLE_KW && FlexSet.super.isIdle();
    }

    @Override
    public Box bounds() {
        Box known = bounds;
        if (known == null) {
            known = new Box(new double[dimension], new double[dimension]);
            for (int k = 0; k < dimension; k++) {
                double[] price = new double[dimension];
                price[k] = 1;
                known.lower()[k] = cheapest(price, new double[dimension]);
                price[k] = -1;
                known.upper()[k] = Math.max(known.lower()[k], -cheapest(price, new double[dimension]));
            }
            bounds = known;
        }
        return known;
    }

    /** The box that two opposite extremes span, which is far quicker than the bounds. */
    @Override
    public Box powerRange() {
        Box known = powerRange;
        if (known == null) {
            double[] price = new double[dimension];
            Arrays.setAll(price, k -> Math.sin(k + 1.0));
            double[] one = new double[dimension];
            double[] other = new double[dimension];
            cheapest(price, one);
            cheapest(Vectors.scaled(-1, price), other);
            known = new Box(one.clone(), one.clone());
            for (int k = 0; k < dimension; k++) {
                (other[k] < one[k] ? known.lower() : known.upper())[k] = other[k];
            }
            powerRange = known;
        }
        return known;
    }

    @Override
    public Box enclosure() {
        return bounds();
    }

    @Override
    public double size() {
        return powerRange().longestSide();
    }

    @Override
    public Optional<FlexSet> partWithin(Box window) {
        List<double[]> rows = new ArrayList<>(List.of(a));
        DoubleStream.Builder offsets = DoubleStream.builder();
        Arrays.stream(b).forEach(offsets);
        for (int k = 0; k < 2 * dimension; k++) {
            double offset = k < dimension ? window.upper()[k] : -window.lower()[k - dimension];
            if (Double.isFinite(offset)) {
                rows.add(new double[dimension]);
                rows.get(rows.size() - 1)[k % dimension] = k < dimension ? 1 : -1;
                offsets.add(offset);
            }
        }
        return Optional.of(
                new Polytope(rows.toArray(double[][]::new), offsets.build().toArray(), dimension));
    }

    /** The same set, where it lies in the plane. */
    public Polygon toPolygon() {
        Polygon polygon = Polygon.of(bounds());
        for (int i = 0; i < b.length; i++) {
            Optional<Polygon> clipped = polygon.clip(a[i][0], a[i][1], b[i]);
            if (clipped.isEmpty()) {
                return Polygon.of(Box.point(natural()));
            }
            polygon = clipped.get();
        }
        return polygon;
    }

    private ActiveSetProjection.Found project(double[] target) {
        return ActiveSetProjection.find(a, b, target).orElseThrow(Polytope::illConditioned);
    }

    private static Refusal illConditioned() {
        return Refusal.unanswerable(
                "ill-conditioned", "a polytope's rows are too nearly parallel to compute with; simplify them");
    }
}
