package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.work.Deadline;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Solves (P2) for one set. Volume counts only the axes on which a box can have width. All boxes of one fitter lie in
 * one convex part of the set, so that mixtures of them are deliverable too.
 */
public interface BoxFitter {

    /** Boxes take the proportions of an aspect, where one is given and the set is not flat. */
    static BoxFitter of(FlexSet set, double @Nullable [] aspect, Deadline deadline) {
        if (set instanceof Polygon polygon) {
            return new PolygonFitter(polygon, aspect, deadline);
        }
        if (set instanceof StorageSet store) {
            return new StorageFitter(store, aspect, deadline);
        }
        if (set instanceof Polytope polytope) {
            return new PolytopeFitter(polytope, aspect, deadline);
        }
        if (set instanceof BoxSet box) {
            return new BoxInBoxFitter(box.bounds(), aspect);
        }
        throw new IllegalArgumentException("not a device's set: " + set.getClass());
    }

    /** The largest box in the set; at the least, one point. */
    Box largest();

    /**
     * The largest box in the part of the set inside a window, which may be open on any side.
     *
     * @param leastWidths what the box must have on each axis to be of use; a fitter may give up on a narrower one
     */
    Optional<Box> largestIn(Box window, double[] leastWidths);
}
