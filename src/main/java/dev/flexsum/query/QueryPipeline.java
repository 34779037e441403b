package dev.flexsum.query;

import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.context.QueryContextFactory;
import dev.flexsum.query.context.QueryParameters;
import dev.flexsum.query.metrics.CountedProgress;
import dev.flexsum.query.metrics.QueryMetrics;
import java.time.Duration;
import java.util.function.Consumer;
import org.springframework.stereotype.Service;

/** Runs any {@link Query}: admits it on one version of its fleet, has it answered, and measures it. */
@Service
public class QueryPipeline {
    private final QueryContextFactory contexts;
    private final QueryMetrics metrics;

    QueryPipeline(QueryContextFactory contexts, QueryMetrics metrics) {
        this.contexts = contexts;
        this.metrics = metrics;
    }

    /**
     * An answer's long lists are made as they are read, so the query keeps its slot and its memory until the caller is
     * done with them.
     *
     * @param whenDone is handed the step that gives both back, which it must run even if the query fails
     */
    public <A> A run(Query<A> query, QueryParameters parameters, Progress progress, Consumer<Runnable> whenDone) {
        long started = System.nanoTime();
        QueryContext context = contexts.open(
                parameters,
                fleet -> query.selection(parameters, fleet),
                query.memoryNeed(),
                query.needsDevices(),
                new CountedProgress(progress, metrics));
        whenDone.accept(context::close);
        A answer = query.answer(context);
        metrics.answered(query.route(), query.method().word(), Duration.ofNanos(System.nanoTime() - started));
        metrics.usedSites(context.participants().sites().trees().size());
        return answer;
    }
}
