package dev.flexsum.geometry.pq;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** A convex set in the (kW, kvar) plane, by its vertices, counter-clockwise. A segment has two and a point one. */
public final class Polygon implements FlexSet {
    private static final double ROUNDING = 1e-13;

    /** kW and kvar in turn. */
    private final double[] coordinates;

    private final double preferredKw;

    private Polygon(double[] coordinates, double preferredKw) {
        this.coordinates = coordinates;
        this.preferredKw = preferredKw;
    }

    public static Polygon of(Box box) {
        double[] low = box.lower();
        double[] high = box.upper();
        return ofBoundary(new double[] {low[0], low[1], high[0], low[1], high[0], high[1], low[0], high[1]}, 4);
    }

    /**
     * From the first {@code count} points of a counter-clockwise walk around a convex set, as kW and kvar in turn.
     * Repeated points, and points along an edge, are dropped. The array is overwritten.
     */
    public static Polygon ofBoundary(double[] walk, int count) {
        double noise = 0;
        for (int i = 0; i < 2 * count; i++) {
            noise = Vectors.max(noise, ROUNDING * Math.abs(walk[i]));
        }
        int end = 0;
        for (int i = 0; i < 2 * count; i += 2) {
            if (end == 0 || !coincide(walk, end - 2, i, noise)) {
                while (end >= 4 && passesThrough(walk, end - 4, end - 2, i, noise)) {
                    end -= 2;
                }
                walk[end++] = walk[i];
                walk[end++] = walk[i + 1];
            }
        }
        int first = 0;
        while (end - first > 2) {
            boolean several = end - first > 4;
            if (coincide(walk, end - 2, first, noise)
                    || (several && passesThrough(walk, end - 4, end - 2, first, noise))) {
                end -= 2;
            } else if (several && passesThrough(walk, end - 2, first, first + 2, noise)) {
                first += 2;
            } else {
                break;
            }
        }
        return new Polygon(Arrays.copyOfRange(walk, first, end), 0);
    }

    /** The convex hull of any polygons. */
    public static Polygon hullOf(Stream<Polygon> polygons) {
        Coordinate[] points = polygons.<Coordinate>mapMulti((polygon, sink) -> {
                    for (int i = 0; i < polygon.vertexCount(); i++) {
                        sink.accept(new Coordinate(polygon.kw(i), polygon.kvar(i)));
                    }
                })
                .toArray(Coordinate[]::new);
        Coordinate[] clockwise =
                new ConvexHull(points, new GeometryFactory()).getConvexHull().getCoordinates();
        double[] walk = new double[2 * clockwise.length];
        for (int i = 0; i < clockwise.length; i++) {
            walk[2 * i] = clockwise[clockwise.length - 1 - i].x;
            walk[2 * i + 1] = clockwise[clockwise.length - 1 - i].y;
        }
        return ofBoundary(walk, clockwise.length);
    }

    private static boolean coincide(double[] xy, int i, int j, double noise) {
        return Math.abs(xy[i] - xy[j]) <= noise && Math.abs(xy[i + 1] - xy[j + 1]) <= noise;
    }

    /** Whether the way from i to k goes on through j without turning left or back. */
    private static boolean passesThrough(double[] xy, int i, int j, int k, double noise) {
        double ux = xy[j] - xy[i];
        double uy = xy[j + 1] - xy[i + 1];
        double vx = xy[k] - xy[j];
        double vy = xy[k + 1] - xy[j + 1];
        return ux * vy - uy * vx <= noise * (Math.abs(ux + vx) + Math.abs(uy + vy)) && ux * vx + uy * vy > 0;
    }

    /** The same set, whose natural point is the one nearest to this real power and no reactive power. */
    public Polygon preferring(double kw) {
        return new Polygon(coordinates, kw);
    }

    double preferredKw() {
        return preferredKw;
    }

    public int vertexCount() {
        return coordinates.length / 2;
    }

    public double kw(int vertex) {
        return coordinates[2 * vertex];
    }

    public double kvar(int vertex) {
        return coordinates[2 * vertex + 1];
    }

    /** The vertex after this one. */
    public int next(int vertex) {
        return vertex + 1 == vertexCount() ? 0 : vertex + 1;
    }

    public double area() {
        double twice = 0;
        for (int i = 1; i + 1 < vertexCount(); i++) {
            twice += (kw(i) - kw(0)) * (kvar(i + 1) - kvar(0)) - (kvar(i) - kvar(0)) * (kw(i + 1) - kw(0));
        }
        return twice / 2;
    }

    /** The part with {@code perKw·kW + perKvar·kvar ≤ limit}, if there is one. */
    public Optional<Polygon> clip(double perKw, double perKvar, double limit) {
        double noise = 10 * ROUNDING * Vectors.largestMagnitude(coordinates) * (Math.abs(perKw) + Math.abs(perKvar));
        double[] walk = new double[2 * coordinates.length + 4];
        int end = 0;
        for (int i = 0; i < vertexCount(); i++) {
            int j = next(i);
            double here = perKw * kw(i) + perKvar * kvar(i) - limit;
            double there = perKw * kw(j) + perKvar * kvar(j) - limit;
            if (here <= noise) {
                walk[end++] = kw(i);
                walk[end++] = kvar(i);
            }
            if (Math.min(here, there) < 0 && Math.max(here, there) > noise) {
                double share = here / (here - there);
                walk[end++] = kw(i) + share * (kw(j) - kw(i));
                walk[end++] = kvar(i) + share * (kvar(j) - kvar(i));
            }
        }
        return end == 0
                ? Optional.empty()
                : Optional.of(ofBoundary(walk, end / 2).preferring(preferredKw));
    }

    /** The part between two real powers, or its edge that is nearest to them. Either may be infinite. */
    public Polygon between(double lowKw, double highKw) {
        Box own = bounds();
        return clip(1, 0, Vectors.clamp(highKw, own.lower()[0], own.upper()[0]))
                .flatMap(part -> part.clip(-1, 0, -Vectors.clamp(lowKw, own.lower()[0], own.upper()[0])))
                .orElseThrow();
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        Box cut = bounds().intersection(window);
        return clip(1, 0, cut.upper()[0])
                .flatMap(part -> part.clip(-1, 0, -cut.lower()[0]))
                .flatMap(part -> part.clip(0, 1, cut.upper()[1]))
                .flatMap(part -> part.clip(0, -1, -cut.lower()[1]));
    }

    @Override
    public int dimension() {
        return 2;
    }

    @Override
    public double[] natural() {
        double[] point = new double[2];
        nearest(new double[] {preferredKw, 0}, point, null);
        return point;
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        if (price[0] == 0 && price[1] == 0) {
            nearest(new double[] {preferredKw, 0}, into, null);
            return 0;
        }
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < vertexCount(); i++) {
            double cost = price[0] * kw(i) + price[1] * kvar(i);
            if (cost < least) {
                least = cost;
                best = i;
            }
        }
        into[0] = kw(best);
        into[1] = kvar(best);
        int before = best == 0 ? vertexCount() - 1 : best - 1;
        for (int from : new int[] {before, best}) {
            double alongKw = price[0] * (kw(next(from)) - kw(from));
            double alongKvar = price[1] * (kvar(next(from)) - kvar(from));
            if (Math.abs(alongKw + alongKvar) <= ROUNDING * (Math.abs(alongKw) + Math.abs(alongKvar))) {
                pointOnEdge(from, Vectors.clamp(shareAlong(from, preferredKw, 0), 0, 1), into);
            }
        }
        return least;
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        int edge = edgeNearest(target[0], target[1]);
        if (edge < 0) {
            System.arraycopy(target, 0, into, 0, 2);
            if (jacobian != null) {
                jacobian.addDiagonal(0, 1);
                jacobian.addDiagonal(1, 1);
            }
            return;
        }
        double share = shareAlong(edge, target[0], target[1]);
        pointOnEdge(edge, Vectors.clamp(share, 0, 1), into);
        if (jacobian != null && share > 0 && share < 1) {
            double[] along = {kw(next(edge)) - kw(edge), kvar(next(edge)) - kvar(edge)};
            jacobian.addOuter(1 / Vectors.dot(along, along), along);
        }
    }

    /** An edge that holds the nearest point, or −1 for a point inside. Goes by signs, which a far target leaves sharp. */
    private int edgeNearest(double kw, double kvar) {
        if (vertexCount() < 3) {
            return 0;
        }
        int seen = -1;
        boolean pastLastEdge = shareAlong(vertexCount() - 1, kw, kvar) >= 1;
        for (int i = 0; i < vertexCount(); i++) {
            double edgeKw = kw(next(i)) - kw(i);
            double edgeKvar = kvar(next(i)) - kvar(i);
            double along = edgeKw * (kw - kw(i)) + edgeKvar * (kvar - kvar(i));
            boolean outside = edgeKw * (kvar - kvar(i)) < edgeKvar * (kw - kw(i));
            boolean past = along >= edgeKw * edgeKw + edgeKvar * edgeKvar;
            if (along <= 0 ? pastLastEdge : outside && !past) {
                return i;
            }
            seen = outside ? i : seen;
            pastLastEdge = past;
        }
        return seen;
    }

    private double shareAlong(int edge, double kw, double kvar) {
        double edgeKw = kw(next(edge)) - kw(edge);
        double edgeKvar = kvar(next(edge)) - kvar(edge);
        double squared = edgeKw * edgeKw + edgeKvar * edgeKvar;
        return squared == 0 ? 0 : (edgeKw * (kw - kw(edge)) + edgeKvar * (kvar - kvar(edge))) / squared;
    }

    private void pointOnEdge(int edge, double share, double[] into) {
        into[0] = kw(edge) + share * (kw(next(edge)) - kw(edge));
        into[1] = kvar(edge) + share * (kvar(next(edge)) - kvar(edge));
    }

    @Override
    public boolean isIdle() {
        for (double coordinate : coordinates) {
            if (Math.abs(coordinate) > IDLE_KW) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Box bounds() {
        double[] lower = {kw(0), kvar(0)};
        double[] upper = lower.clone();
        for (int i = 2; i < coordinates.length; i++) {
            lower[i & 1] = Vectors.min(lower[i & 1], coordinates[i]);
            upper[i & 1] = Vectors.max(upper[i & 1], coordinates[i]);
        }
        return new Box(lower, upper);
    }
}
