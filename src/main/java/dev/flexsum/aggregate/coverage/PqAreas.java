package dev.flexsum.aggregate.coverage;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.Polygon;
import java.util.List;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.operation.overlayng.OverlayNGRobust;

/** Boxes in the plane, where their union and hull can be measured exactly. */
public final class PqAreas {
    private static final GeometryFactory FACTORY = new GeometryFactory();

    private PqAreas() {}

    public static double ofUnion(List<Box> boxes) {
        List<Geometry> rectangles = boxes.stream()
                .filter(box -> box.width(0) > 0 && box.width(1) > 0)
                .map(box -> FACTORY.toGeometry(
                        new Envelope(box.lower()[0], box.upper()[0], box.lower()[1], box.upper()[1])))
                .toList();
        return rectangles.isEmpty() ? 0 : OverlayNGRobust.union(rectangles).getArea();
    }

    public static Polygon hull(List<Box> boxes) {
        return Polygon.hullOf(boxes.stream().map(Polygon::of));
    }
}
