package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A point well inside a polytope, and the axes on which a box in it can have width: those that no equality involves.
 *
 * <p>Equalities hide among the rows. Each round finds the point with the most slack on the rows still suspected, which
 * clears at least one of them or proves them all. The mean of these points has slack on every cleared row.
 */
record PolytopeInterior(BoxScaling scaling, int[] wideAxes) {
    private static final double TIGHT = 1e-8;
    private static final double NEGLIGIBLE = 1e-12;

    static PolytopeInterior of(Polytope polytope, Deadline deadline) {
        double[][] a = polytope.a();
        double size = polytope.size();
        double[] mean = polytope.natural();
        int[] suspects = stillTight(polytope, IntStream.range(0, a.length).toArray(), mean, size);
        for (int points = 2; suspects.length > 0; points++) {
            deadline.check();
            double[] price = new double[mean.length];
            for (int row : suspects) {
                Vectors.addScaled(price, 1, a[row]);
            }
            double[] point = new double[mean.length];
            polytope.cheapest(price, point);
            Vectors.addScaled(mean, 1.0 / points, Vectors.plus(point, -1, mean));
            int[] left = stillTight(polytope, suspects, point, size);
            if (left.length == suspects.length) {
                break;
            }
            suspects = left;
        }
        int[] equalities = suspects;
        double[] widths = new double[mean.length];
        Arrays.fill(widths, size);
        int[] wide = IntStream.range(0, mean.length)
                .filter(k -> size > 0 && Arrays.stream(equalities).allMatch(row -> Math.abs(a[row][k]) < NEGLIGIBLE))
                .toArray();
        return new PolytopeInterior(new BoxScaling(mean, widths), wide);
    }

    boolean isFlat() {
        return wideAxes.length < scaling.centre().length;
    }

    private static int[] stillTight(Polytope polytope, int[] rows, double[] point, double size) {
        double tolerance = TIGHT * size + NEGLIGIBLE * Vectors.largestMagnitude(point);
        return Arrays.stream(rows)
                .filter(row -> polytope.b()[row] - Vectors.dot(polytope.a()[row], point) <= tolerance)
                .toArray();
    }
}
