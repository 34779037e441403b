package dev.flexsum.settings;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.Assert;
import org.springframework.util.unit.DataSize;

/** How much all requests together may use. What is left unset follows the heap and the cores. */
@ConfigurationProperties("flexsum.capacity")
public record Capacity(
        @Nullable DataSize queryMemory,
        @Nullable DataSize bodyMemory,
        @Nullable Integer runningQueries,
        @DefaultValue("64") int queuedQueries,
        @DefaultValue("PT30S") Duration queueWait) {

    private static final double QUERY_SHARE_OF_HEAP = 0.45;
    private static final double BODY_SHARE_OF_HEAP = 0.2;
    private static final int FEWEST_RUNNING = 4;
    private static final int MOST_RUNNING = 64;

    public Capacity {
        Assert.isTrue(queryMemory == null || queryMemory.toBytes() > 0, "query-memory must be positive");
        Assert.isTrue(bodyMemory == null || bodyMemory.toBytes() > 0, "body-memory must be positive");
        Assert.isTrue(runningQueries == null || runningQueries > 0, "running-queries must be positive");
        Assert.isTrue(queuedQueries >= 0, "queued-queries must not be negative");
        Assert.isTrue(!queueWait.isNegative(), "queue-wait must not be negative");
    }

    public long queryBytes() {
        return Heap.orShare(queryMemory, QUERY_SHARE_OF_HEAP);
    }

    public long bodyBytes() {
        return Heap.orShare(bodyMemory, BODY_SHARE_OF_HEAP);
    }

    /** Twice the cores by default, so that a short query seldom waits for a long one. */
    public int querySlots() {
        int byCores = 2 * Runtime.getRuntime().availableProcessors();
        return runningQueries != null ? runningQueries : Math.min(MOST_RUNNING, Math.max(FEWEST_RUNNING, byCores));
    }
}
