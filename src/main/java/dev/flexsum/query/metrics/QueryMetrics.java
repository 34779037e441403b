package dev.flexsum.query.metrics;

import io.micrometer.core.instrument.DistributionSummary;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import java.time.Duration;
import org.springframework.stereotype.Component;

/** What queries report about themselves. Labels come from small fixed sets, never from a caller's text. */
@Component
public final class QueryMetrics {
    private final MeterRegistry registry;
    private final DistributionSummary iterations;
    private final DistributionSummary gap;
    private final DistributionSummary sites;

    public QueryMetrics(MeterRegistry registry) {
        this.registry = registry;
        this.iterations = DistributionSummary.builder("flexsum.solver.iterations")
                .serviceLevelObjectives(1, 3, 10, 30, 100, 300, 1000, 3000, 10_000)
                .register(registry);
        // No buckets: Micrometer sorts values into them as whole numbers.
        this.gap = DistributionSummary.builder("flexsum.solver.gap").register(registry);
        this.sites = DistributionSummary.builder("flexsum.query.sites")
                .serviceLevelObjectives(1, 10, 100, 1000, 10_000, 100_000)
                .register(registry);
    }

    /**
     * Times a query that got its answer.
     *
     * @param route the kind of query, such as {@code optimize}
     * @param method the set that it worked on, such as {@code exact}
     */
    public void answered(String route, String method, Duration took) {
        Timer.builder("flexsum.query")
                .tag("route", route)
                .tag("method", method)
                .register(registry)
                .record(took);
    }

    /** Counts an answered query's outermost sites. One without any is left out, so the count is of queries with sites. */
    public void usedSites(int outermost) {
        if (outermost > 0) {
            sites.record(outermost);
        }
    }

    /** A gap that is not finite, as when no bound is known, is left out: it would spoil the sum for good. */
    void solved(int iterations, double relativeGap) {
        this.iterations.record(iterations);
        if (Double.isFinite(relativeGap)) {
            gap.record(Math.max(0, relativeGap));
        }
    }
}
