package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A point of a {@link SecureRegion} with the setpoints that deliver it.
 *
 * @param fleet the sum of the sets' {@code points}, in kW and kvar
 */
record RegionVertex(double[] fleet, double[][] points) {
    static RegionVertex mixture(List<RegionVertex> vertices, double... weights) {
        RegionVertex sum = new RegionVertex(new double[2], new double[vertices.get(0).points.length][2]);
        for (int k = 0; k < weights.length; k++) {
            Vectors.addScaled(sum.fleet, weights[k], vertices.get(k).fleet);
            for (int i = 0; i < sum.points.length; i++) {
                Vectors.addScaled(sum.points[i], weights[k], vertices.get(k).points[i]);
            }
        }
        return sum;
    }

    /** By barycentric coordinates, cut back to the triangle; in a flat one, along the line to its first vertex. */
    static RegionVertex mixtureNear(List<RegionVertex> triangle, double[] point) {
        double[] a = Vectors.plus(triangle.get(1).fleet, -1, triangle.get(0).fleet);
        double[] b = Vectors.plus(triangle.get(2).fleet, -1, triangle.get(0).fleet);
        double[] x = Vectors.plus(point, -1, triangle.get(0).fleet);
        double area = a[0] * b[1] - a[1] * b[0];
        boolean flat = Math.abs(area) <= 1e-12 * Vectors.dot(a, a);
        double first = Math.max(
                0,
                flat
                        ? Vectors.dot(x, a) / Math.max(Double.MIN_NORMAL, Vectors.dot(a, a))
                        : (x[0] * b[1] - x[1] * b[0]) / area);
        double second = flat ? 0 : Math.max(0, (a[0] * x[1] - a[1] * x[0]) / area);
        double sum = Math.max(1, first + second);
        return mixture(triangle, 1 - (first + second) / sum, first / sum, second / sum);
    }

    /** Those on the convex hull, counter-clockwise. */
    static List<RegionVertex> hullOf(List<RegionVertex> candidates) {
        Polygon hull = Polygon.hullOf(candidates.stream().map(vertex -> Polygon.of(Box.point(vertex.fleet))));
        return IntStream.range(0, hull.vertexCount())
                .mapToObj(v -> Collections.min(
                        candidates,
                        Comparator.comparingDouble(
                                vertex -> Math.hypot(vertex.fleet[0] - hull.kw(v), vertex.fleet[1] - hull.kvar(v)))))
                .toList();
    }

    static Polygon polygonOf(List<RegionVertex> vertices) {
        return Polygon.ofBoundary(
                vertices.stream()
                        .flatMapToDouble(vertex -> Arrays.stream(vertex.fleet))
                        .toArray(),
                vertices.size());
    }
}
