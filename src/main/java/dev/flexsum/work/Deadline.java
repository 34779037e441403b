package dev.flexsum.work;

import dev.flexsum.fault.Refusal;
import java.time.Duration;

/** When a query must stop: at its time limit, or as soon as its caller has gone. */
public final class Deadline {
    private static final Duration GRACE = Duration.ofSeconds(3);

    private final Duration limit;
    private volatile long endNanos;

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

    /** Makes the time limit end now. */
    public void cancel() {
        endNanos = System.nanoTime() - 1;
    }

    /** For work that has a usable answer at any time. */
    public boolean passed() {
        return System.nanoTime() - endNanos > 0;
    }

    /** Whether it is time to settle for a good answer. */
    public boolean halfSpent() {
        return endNanos - System.nanoTime() < limit.toNanos() / 2;
    }

    /** For work that has no answer until it ends. */
    public void check() {
        if (passed()) {
            throw timeLimitReached();
        }
    }

    /** For a stretch that stands between work and its usable answer: it may run a little late, but not for long. */
    public void checkOverdue() {
        if (System.nanoTime() - endNanos > GRACE.toNanos()) {
            throw timeLimitReached();
        }
    }

    private Refusal timeLimitReached() {
        return Refusal.unanswerable(
                "time-limit-reached",
                "/timeLimit",
                "no answer within " + limit + "; allow more time, or ask for fewer devices, steps or stages");
    }
}
