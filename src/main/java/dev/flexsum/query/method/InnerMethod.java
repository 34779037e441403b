package dev.flexsum.query.method;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.query.answer.Region;
import dev.flexsum.query.context.QueryContext;
import java.util.List;
import java.util.Optional;

/** A way to approximate a fleet's set from inside. Each serves both aggregate and optimize. */
public interface InnerMethod {

    /**
     * Approximates the sum of these sets, which have the indices of the query's devices. They are polygons for an instant;
     * a fleet that is not convex there comes as two calls, one per side.
     */
    Approximation approximate(QueryContext context, List<? extends FlexSet> sets, BoxSettings settings);

    /** The result. Its parts are asked for only where a query needs them, so they may be worked out then. */
    interface Approximation {

        /** The sets whose union it is, to optimise over. */
        List<InnerSet> union();

        /** The answer's {@code boxes}, if this method has any. */
        default List<Box> boxes() {
            return List.of();
        }

        /** The answer's {@code polytopes}, if this method has any. */
        default List<Region> regions() {
            return List.of();
        }

        /** Its area in the plane, for an instant. */
        double area();

        /** Its share of the true set's volume on a short horizon; empty where that set is flat or not convex. */
        Optional<Coverage> sampleCoverage();
    }
}
