package dev.flexsum.query;

import dev.flexsum.device.Pricing;
import dev.flexsum.device.Selection;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.Method;

/**
 * A question about a fleet, read and checked. {@link QueryPipeline} does all that questions have in common.
 *
 * @param <A> its answer
 */
public interface Query<A> {
    /** The last segment of its route, which labels its metrics. */
    String route();

    default Method method() {
        return Method.EXACT;
    }

    MemoryNeed memoryNeed();

    default Pricing pricing() {
        return Pricing.NONE;
    }

    /** The devices that take part, given those that the caller selected. It may refuse the query. */
    default Selection selection(QueryParameters parameters, FleetSnapshot fleet) {
        return parameters.selection();
    }

    /** Whether it is refused where no device takes part. */
    default boolean needsDevices() {
        return true;
    }

    A answer(QueryContext context);
}
