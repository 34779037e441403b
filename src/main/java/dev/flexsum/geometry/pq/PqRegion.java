package dev.flexsum.geometry.pq;

import java.util.stream.Stream;

/**
 * What a device can do at an instant. A battery under a power-factor limit is two convex pieces that meet at zero. A
 * device that switches has a gap between its pieces, and is off or discharges in the second. For any other device both pieces
 * are the same polygon.
 */
public record PqRegion(Polygon charging, Polygon discharging) {

    private static final double ROUNDING = 1e-9;

    public static PqRegion convex(Polygon polygon) {
        return new PqRegion(polygon, polygon);
    }

    @SuppressWarnings("ReferenceEquality")
    public boolean isConvex() {
        return charging == discharging;
    }

    /** Whether the pieces lie apart. */
    public boolean hasGap() {
        return !isConvex()
                && charging.bounds().lower()[0]
                        > Math.max(0, discharging.bounds().upper()[0]) + ROUNDING * charging.size();
    }

    /** The piece that holds a real power, or is nearest to it; the charging one if both do. */
    public Polygon pieceAt(double kw) {
        return isConvex()
                        || 2 * kw
                                >= charging.bounds().lower()[0]
                                        + discharging.bounds().upper()[0]
                ? charging
                : discharging;
    }

    /** The convex hull: good for bounds and cuts, but not deliverable unless the set is convex. */
    public Polygon relaxation() {
        if (isConvex()) {
            return charging;
        }
        return Polygon.hullOf(Stream.of(charging, discharging)).preferring(charging.preferredKw());
    }
}
