package dev.flexsum.query.answer;

import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.LazyList;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One convex piece of an aggregate. Every point of it can be delivered. */
public record Region(
        @Schema(description = "Counter-clockwise for an instant") @Nullable
        List<double[]> vertices,

        @Schema(description = "With b, the half-spaces a·x ≤ b") @Nullable
        List<double[]> a,

        double @Nullable [] b,

        @Schema(description = "A virtual battery's lowest power, per step")
        double @Nullable [] minKw,

        double @Nullable [] maxKw,

        @Schema(description = "A virtual battery's lowest cumulative energy, per step")
        double @Nullable [] minKwh,

        double @Nullable [] maxKwh) {

    public static Region ofVertices(List<double[]> vertices) {
        return new Region(vertices, null, null, null, null, null, null);
    }

    /** A polygon in both forms. A segment or a point is closed by half-spaces along and across it. */
    public static Region of(Polygon polygon) {
        int count = polygon.vertexCount();
        List<double[]> vertices = new LazyList<>(count, i -> new double[] {polygon.kw(i), polygon.kvar(i)});
        List<double[]> a =
                new LazyList<>(count < 3 ? 4 : count, i -> count < 3 ? flatNormal(polygon, i) : normal(polygon, i));
        double[] b = new double[a.size()];
        Arrays.setAll(
                b,
                i -> Math.max(
                        Vectors.dot(a.get(i), vertices.get(i % count)),
                        Vectors.dot(a.get(i), vertices.get((i + 1) % count))));
        return new Region(vertices, a, b, null, null, null, null);
    }

    private static double[] normal(Polygon polygon, int edge) {
        double[] outward = {
            polygon.kvar(polygon.next(edge)) - polygon.kvar(edge), polygon.kw(edge) - polygon.kw(polygon.next(edge))
        };
        double length = Math.hypot(outward[0], outward[1]);
        return new double[] {outward[0] / length, outward[1] / length};
    }

    private static double[] flatNormal(Polygon polygon, int quarterTurns) {
        double[] normal = polygon.vertexCount() == 1 ? new double[] {1, 0} : normal(polygon, 0);
        for (int k = 0; k < quarterTurns; k++) {
            normal = new double[] {0 - normal[1], normal[0]};
        }
        return normal;
    }
}
