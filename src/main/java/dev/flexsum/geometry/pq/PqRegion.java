package dev.flexsum.geometry.pq;

import java.util.stream.Stream;
import org.locationtech.jts.algorithm.ConvexHull;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * What a device can do at an instant. A battery under a power-factor limit is two convex pieces that meet at zero. For
 * any other device both pieces are the same polygon.
 */
public record PqRegion(Polygon charging, Polygon discharging) {

    public static PqRegion convex(Polygon polygon) {
        return new PqRegion(polygon, polygon);
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isConvex() {
        return charging == discharging;
    }

    /** The convex hull: good for bounds and cuts, but not deliverable unless the set is convex. */
    public Polygon relaxation() {
        if (isConvex()) {
            return charging;
        }
        return hullOf(Stream.of(charging, discharging)).preferring(charging.natural()[0]);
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
        return Polygon.ofBoundary(walk, clockwise.length);
    }
}
