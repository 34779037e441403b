package dev.flexsum.web.query;

import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.query.AggregateQuery;
import dev.flexsum.query.DispatchQuery;
import dev.flexsum.query.OptimizeQuery;
import dev.flexsum.query.QueryMetrics;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.AggregateAnswer;
import dev.flexsum.query.answer.DispatchAnswer;
import dev.flexsum.query.answer.OptimizeAnswer;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryContextFactory;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.method.Method;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.function.Function;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * Runs the queries of the current HTTP request. An answer's long lists are made as they are written, so its scene stays
 * open until the request ends.
 */
@Component
public final class Queries {
    /** Follows a query from the moment when it is known to be well formed. */
    @FunctionalInterface
    public interface Watcher {
        Watcher NONE = deadline -> Progress.IGNORED;

        Progress watch(Deadline deadline);
    }

    private final QueryContextFactory contexts;
    private final AggregateQuery aggregation;
    private final OptimizeQuery optimization;
    private final DispatchQuery dispatching;
    private final QueryMetrics metrics;
    private final Limits limits;

    Queries(
            QueryContextFactory contexts,
            AggregateQuery aggregation,
            OptimizeQuery optimization,
            DispatchQuery dispatching,
            QueryMetrics metrics,
            Limits limits) {
        this.contexts = contexts;
        this.aggregation = aggregation;
        this.optimization = optimization;
        this.dispatching = dispatching;
        this.metrics = metrics;
        this.limits = limits;
    }

    public OptimizeAnswer optimize(String fleet, OptimizeRequest request) {
        return optimize(fleet, request, Watcher.NONE);
    }

    public OptimizeAnswer optimize(String fleet, OptimizeRequest request, Watcher watcher) {
        RequestReader reader = reader(request);
        OptimizeQuery.Query query = request.toQuery(reader);
        QueryParameters parameters = reader.finish(fleet);
        Progress progress = watcher.watch(parameters.deadline());
        return run(
                "optimize",
                query.method(),
                parameters,
                query.memoryNeed(),
                context -> optimization.answer(context, query, progress));
    }

    public DispatchAnswer dispatch(String fleet, DispatchRequest request) {
        return dispatch(fleet, request, Watcher.NONE);
    }

    public DispatchAnswer dispatch(String fleet, DispatchRequest request, Watcher watcher) {
        RequestReader reader = reader(request);
        DispatchQuery.Query query = request.toQuery(reader);
        QueryParameters parameters = reader.finish(fleet);
        Progress progress = watcher.watch(parameters.deadline());
        return run(
                "dispatch",
                Method.EXACT,
                parameters,
                MemoryNeed.SOLVER,
                context -> dispatching.answer(context, query, progress));
    }

    AggregateAnswer aggregate(String fleet, AggregateRequest request, Watcher watcher) {
        RequestReader reader = reader(request);
        AggregateQuery.Query query = request.toQuery(reader);
        QueryParameters parameters = reader.finish(fleet);
        watcher.watch(parameters.deadline());
        return run(
                "aggregate",
                query.method(),
                parameters,
                query.memoryNeed(),
                context -> aggregation.answer(context, query));
    }

    RequestReader reader(QueryRequest request) {
        return new RequestReader(request, limits);
    }

    <T> T run(
            String route,
            Method method,
            QueryParameters parameters,
            MemoryNeed memoryNeed,
            Function<QueryContext, T> work) {
        long started = System.nanoTime();
        QueryContext context = contexts.open(parameters, memoryNeed);
        RequestContextHolder.currentRequestAttributes()
                .registerDestructionCallback(
                        QueryContext.class.getName(), context::close, RequestAttributes.SCOPE_REQUEST);
        T answer = work.apply(context);
        metrics.answered(route, method.word(), Duration.ofNanos(System.nanoTime() - started));
        return answer;
    }
}
