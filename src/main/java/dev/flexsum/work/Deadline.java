package dev.flexsum.work;

import dev.flexsum.fault.Refusal;
import java.time.Duration;

/** When a query must stop: at its time limit, or as soon as its caller has gone. */
public final class Deadline {
    private final Duration limit;
    private final long endNanos;
    private volatile boolean cancelled;

    private Deadline(Duration limit) {
        this.limit = limit;
        this.endNanos = System.nanoTime() + limit.toNanos();
    }

    public static Deadline after(Duration limit) {
        return new Deadline(limit);
    }

    public static Deadline never() {
        return new Deadline(Duration.ofDays(36_500));
    }

    public Duration limit() {
        return limit;
    }

    public void cancel() {
        cancelled = true;
    }

    /** For work that has a usable answer at any time. */
    public boolean passed() {
        return cancelled || System.nanoTime() - endNanos > 0;
    }

    /** Whether it is time to settle for a good answer. */
    public boolean halfSpent() {
        return endNanos - System.nanoTime() < limit.toNanos() / 2;
    }

    /** For work that has no answer until it ends. */
    public void check() {
        if (passed()) {
            throw Refusal.unanswerable(
                    "time-limit-reached",
                    "/timeLimit",
                    "no answer within " + limit + "; allow more time, or ask for fewer devices, steps or stages");
        }
    }
}
