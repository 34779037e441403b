package dev.flexsum.aggregate.homothet;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;

/**
 * Homothets for an instant: one prototype for each family of similar shapes, and the families' sums added exactly.
 *
 * <p>A device's <em>shape</em> is its polygon, moved so that its point nearest zero is zero, and scaled to a reach of 1.
 * The prototype is what all shapes of a family have in common, as in the paper's Theorem 2, and each device takes the
 * largest homothet that it can hold. Where devices differ only in rating nothing is lost, which is Theorem 1.
 */
public final class PqHomothets implements InnerSet {
    /** The extents of a family's shapes differ by at most this factor, unless they are too small to matter. */
    private static final double SIMILAR = 1.25;

    private static final double SMALL = 0.02;
    private static final double NOTICEABLE = 1e-7;

    /** The size class of each of a shape's four extents, and of the kW at which it has the most kvar. */
    private record Family(int left, int right, int down, int up, int shoulder) {}

    /** A device's polygon is {@code pose} applied to {@code shape}. */
    private record Member(Polygon shape, Homothet pose, Family family) {}

    private final int[] summandOf;
    private final Homothet[] homothets;
    private final List<Homothet> totals = new ArrayList<>();
    private final List<Polygon> summands = new ArrayList<>();

    private PqHomothets(int devices) {
        this.summandOf = new int[devices];
        this.homothets = new Homothet[devices];
    }

    public static PqHomothets of(List<Polygon> polygons, Deadline deadline) {
        List<Member> members = Parallel.map(polygons.size(), i -> member(polygons.get(i)));
        Map<Family, List<Integer>> families = new LinkedHashMap<>();
        PqHomothets sum = new PqHomothets(polygons.size());
        for (int i = 0; i < members.size(); i++) {
            if (isSlanted(polygons.get(i))) {
                sum.addFamily(List.of(i), members, polygons, deadline);
            } else {
                families.computeIfAbsent(members.get(i).family(), key -> new ArrayList<>())
                        .add(i);
            }
        }
        families.values().forEach(family -> sum.addFamily(family, members, polygons, deadline));
        return sum;
    }

    /** A segment holds homothets only of its own direction, so one off the axes is a family by itself. */
    private static boolean isSlanted(Polygon polygon) {
        return polygon.vertexCount() == 2 && polygon.kw(0) != polygon.kw(1) && polygon.kvar(0) != polygon.kvar(1);
    }

    private static Member member(Polygon polygon) {
        double[] anchor = {polygon.kw(0), polygon.kvar(0)};
        if (polygon.vertexCount() > 2) {
            polygon.nearest(new double[2], anchor, null);
        }
        double squaredReach = 0;
        for (int v = 0; v < polygon.vertexCount(); v++) {
            double[] offset = {polygon.kw(v) - anchor[0], polygon.kvar(v) - anchor[1]};
            squaredReach = Math.max(squaredReach, Vectors.dot(offset, offset));
        }
        Homothet pose = new Homothet(Math.sqrt(squaredReach), anchor);
        double shrink = pose.scale() > 0 ? 1 / pose.scale() : 0;
        Polygon shape = placed(polygon, new Homothet(shrink, Vectors.scaled(-shrink, anchor)));
        return new Member(shape, pose, family(shape));
    }

    private static Family family(Polygon shape) {
        Box bounds = shape.bounds();
        double[] top = new double[2];
        shape.cheapest(new double[] {0, -1}, top);
        return new Family(
                sizeClass(-bounds.lower()[0]),
                sizeClass(bounds.upper()[0]),
                sizeClass(-bounds.lower()[1]),
                sizeClass(bounds.upper()[1]),
                sizeClass(Math.max(SMALL, Math.abs(top[0]))));
    }

    /** Negative where there is no extent at all. */
    private static int sizeClass(double extent) {
        return extent <= 0 ? -1 : (int) (-Math.log(Math.max(SMALL, extent)) / Math.log(SIMILAR) + NOTICEABLE);
    }

    private void addFamily(List<Integer> family, List<Member> members, List<Polygon> polygons, Deadline deadline) {
        Polygon prototype =
                commonPart(family.stream().map(i -> members.get(i).shape()).toList(), deadline);
        Parallel.forEach(family.size(), k -> {
            int i = family.get(k);
            Homothet pose = members.get(i).pose();
            summandOf[i] = summands.size();
            homothets[i] = prototype.vertexCount() == 1
                    ? new Homothet(0, polygons.get(i).natural())
                    : Homothet.largestIn(polygons.get(i), prototype, deadline)
                            .filter(homothet -> homothet.scale() > (1 + NOTICEABLE) * pose.scale())
                            .orElse(pose);
        });
        Homothet total =
                family.stream().map(i -> homothets[i]).reduce(Homothet::plus).orElseThrow();
        double naturalKw =
                MinkowskiSum.natural(family.stream().map(polygons::get).toList())[0];
        totals.add(total);
        summands.add(placed(prototype, total).preferring(naturalKw));
    }

    /** Every shape holds zero, so there always is a common part. */
    private static Polygon commonPart(List<Polygon> shapes, Deadline deadline) {
        Polygon common = shapes.get(0);
        for (Polygon shape : shapes.subList(1, shapes.size())) {
            deadline.check();
            for (int v = 0; v < shape.vertexCount(); v++) {
                double[] outward = {shape.kvar(shape.next(v)) - shape.kvar(v), shape.kw(v) - shape.kw(shape.next(v))};
                double limit = outward[0] * shape.kw(v) + outward[1] * shape.kvar(v);
                if (-common.leastCost(Vectors.scaled(-1, outward), new double[2]) > limit) {
                    common = common.clip(outward[0], outward[1], limit)
                            .orElseGet(() -> Polygon.of(Box.point(new double[2])));
                }
            }
        }
        return common;
    }

    private static Polygon placed(Polygon polygon, Homothet homothet) {
        double[] walk = new double[2 * polygon.vertexCount()];
        for (int v = 0; v < polygon.vertexCount(); v++) {
            walk[2 * v] = homothet.shift()[0] + homothet.scale() * polygon.kw(v);
            walk[2 * v + 1] = homothet.shift()[1] + homothet.scale() * polygon.kvar(v);
        }
        return Polygon.ofBoundary(walk, polygon.vertexCount());
    }

    /** One polygon for each family. */
    @Override
    public List<Polygon> summands() {
        return summands;
    }

    @Override
    public IntFunction<double[]> split(IntFunction<double[]> points) {
        List<double[]> origins = Parallel.map(totals.size(), k -> totals.get(k).origin(points.apply(k)));
        return device -> homothets[device].place(origins.get(summandOf[device]));
    }
}
