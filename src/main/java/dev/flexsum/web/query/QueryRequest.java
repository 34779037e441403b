package dev.flexsum.web.query;

import dev.flexsum.query.Query;
import dev.flexsum.settings.Limits;

/**
 * The body of a query's route.
 *
 * @param <A> the query's answer
 */
public interface QueryRequest<A> {
    QueryFields shared();

    default int mostSteps(Limits limits) {
        return limits.steps();
    }

    /** Reads the request's own fields. After a fault the result is only a stand-in, as the reader will refuse it. */
    Query<A> toQuery(RequestReader reader);
}
