package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.work.Deadline;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** (P2) in the plane. A region is clipped first, which shows whether it is empty and leaves only the rows that count. */
final class PolygonFitter implements BoxFitter {
    private static final double ALMOST_TOUCHING = 1e-7;

    private final Polygon polygon;
    private final @Nullable Polygon prototype;
    private final Deadline deadline;

    PolygonFitter(Polygon polygon, double @Nullable [] aspect, Deadline deadline) {
        this.polygon = polygon;
        this.prototype = aspect == null ? null : Polygon.of(new Box(new double[2], aspect));
        this.deadline = deadline;
    }

    @Override
    public Box largest() {
        Box bounds = polygon.bounds();
        if (bounds.width(0) == 0 || bounds.width(1) == 0) {
            return bounds;
        }
        return fit(polygon).orElseGet(() -> Box.point(polygon.natural()));
    }

    @Override
    public Optional<Box> largestIn(Box window, double[] leastWidths) {
        if (!Subregions.isWideEnough(polygon.bounds().intersection(window), leastWidths)) {
            return Optional.empty();
        }
        return clip(polygon, window, 0)
                .flatMap(region -> clip(region, window, 1))
                .filter(region -> Subregions.isWideEnough(region.bounds(), leastWidths))
                .flatMap(this::fit);
    }

    private static Optional<Polygon> clip(Polygon whole, Box window, int axis) {
        double lower = window.lower()[axis];
        double upper = window.upper()[axis];
        Optional<Polygon> above = Double.isFinite(lower) ? whole.clip(axis - 1, -axis, -lower) : Optional.of(whole);
        return above.flatMap(part -> Double.isFinite(upper) ? part.clip(1 - axis, axis, upper) : Optional.of(part));
    }

    private Optional<Box> fit(Polygon region) {
        if (region.vertexCount() < 3) {
            return Optional.empty();
        }
        HalfSpaces sides = HalfSpaces.of(region);
        Box bounds = region.bounds();
        Polygon shape = prototype;
        Optional<Box> found = shape == null
                ? sides.largestBox(BoxScaling.of(bounds), deadline)
                : Homothet.largestIn(region, shape, deadline)
                        .map(homothet -> new Box(
                                homothet.shift(), homothet.place(shape.bounds().upper())));
        return found.filter(sides::hold).map(box -> touching(box, bounds, sides));
    }

    /** The solver stops just short of every limit. Where it can, a face goes the rest of the way: 0 kW, not −1e-10. */
    private static Box touching(Box box, Box bounds, HalfSpaces sides) {
        for (int face = 0; face < 4; face++) {
            int axis = face / 2;
            double[] corner = face % 2 == 0 ? box.lower() : box.upper();
            double limit = (face % 2 == 0 ? bounds.lower() : bounds.upper())[axis];
            double found = corner[axis];
            if (Math.abs(found - limit) < ALMOST_TOUCHING * box.width(axis)) {
                corner[axis] = limit;
                corner[axis] = sides.hold(box) ? limit : found;
            }
        }
        return box;
    }
}
