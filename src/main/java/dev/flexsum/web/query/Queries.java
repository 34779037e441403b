package dev.flexsum.web.query;

import dev.flexsum.fleet.Registry;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.query.Query;
import dev.flexsum.query.QueryPipeline;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.Deadline;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * Runs the queries of the current HTTP request. An answer's long lists are made as they are written, so it keeps its memory
 * until the request ends.
 */
@Component
public final class Queries {
    /** Follows a query from the moment when it is known to be well formed. */
    @FunctionalInterface
    public interface Watcher {
        Progress watch(Deadline deadline);
    }

    private final QueryPipeline pipeline;
    private final Registry registry;
    private final Limits limits;

    Queries(QueryPipeline pipeline, Registry registry, Limits limits) {
        this.registry = registry;
        this.pipeline = pipeline;
        this.limits = limits;
    }

    public <A> A answer(String fleet, QueryRequest<A> request) {
        return answer(fleet, request, deadline -> Progress.IGNORED);
    }

    public <A> A answer(String fleet, QueryRequest<A> request, Watcher watcher) {
        RequestReader reader =
                new RequestReader(request.shared(), limits, request.mostSteps(limits), () -> registry.snapshot(fleet));
        Query<A> query = request.toQuery(reader);
        QueryParameters parameters = reader.finish(fleet, query.pricing());
        return pipeline.run(query, parameters, watcher.watch(parameters.deadline()), Queries::whenRequestEnds);
    }

    private static void whenRequestEnds(Runnable step) {
        RequestContextHolder.currentRequestAttributes()
                .registerDestructionCallback(Queries.class.getName(), step, RequestAttributes.SCOPE_REQUEST);
    }
}
