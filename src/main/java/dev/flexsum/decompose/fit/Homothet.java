package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.Optional;

/** A homothet of some prototype: the points {@code scale·prototype + shift}. */
public record Homothet(double scale, double[] shift) {

    /** The largest homothet in a polygon, at the centre of the places where it fits; none where the polygon is flat. */
    public static Optional<Homothet> largestIn(Polygon polygon, Polygon prototype, Deadline deadline) {
        if (polygon.vertexCount() < 3) {
            return Optional.empty();
        }
        HalfSpaces sides = HalfSpaces.of(polygon);
        return sides.largestHomothet(prototype, BoxScaling.of(polygon.bounds()), deadline)
                .map(homothet -> sides.centred(homothet, prototype));
    }

    /** The largest homothet in a polytope; none where the polytope is flat. */
    public static Optional<Homothet> largestIn(Polytope polytope, FlexSet prototype, Deadline deadline) {
        PolytopeInterior interior = PolytopeInterior.of(polytope, deadline);
        return interior.isFlat()
                ? Optional.empty()
                : new HalfSpaces(polytope.a(), polytope.b()).largestHomothet(prototype, interior.scaling(), deadline);
    }

    /** Where a point of the prototype lands. */
    public double[] place(double[] point) {
        return Vectors.plus(shift, scale, point);
    }

    /** The point of the prototype that lands here. */
    public double[] origin(double[] placed) {
        return Vectors.scaled(scale > 0 ? 1 / scale : 0, Vectors.plus(placed, -1, shift));
    }

    /** The Minkowski sum of two homothets of one convex prototype. */
    public Homothet plus(Homothet other) {
        return new Homothet(scale + other.scale, Vectors.plus(shift, 1, other.shift));
    }
}
