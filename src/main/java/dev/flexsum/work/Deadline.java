package dev.flexsum.work;

import dev.flexsum.fault.Refusal;
import java.time.Duration;
import java.util.concurrent.atomic.AtomicLong;

/** When a query must stop: at its time limit, or as soon as its caller has gone. */
public final class Deadline {
    private static final Duration GRACE = Duration.ofSeconds(3);

    private final Duration limit;
    private final AtomicLong endNanos;
    private final long earlyNanos;

    private Deadline(Duration limit, AtomicLong endNanos, long earlyNanos) {
        this.limit = limit;
        this.endNanos = endNanos;
        this.earlyNanos = earlyNanos;
    }

    public static Deadline after(Duration limit) {
        return new Deadline(limit, new AtomicLong(System.nanoTime() + limit.toNanos()), 0);
    }

    public static Deadline never() {
        return after(Duration.ofDays(36_500));
    }

    /** The same deadline, but passed while a share of the time limit is still left. */
    public Deadline leaving(double share) {
        return new Deadline(limit, endNanos, (long) (share * limit.toNanos()));
    }

    public Duration limit() {
        return limit;
    }

    /** Makes the time limit end now. */
    public void cancel() {
        endNanos.set(System.nanoTime() - 1);
    }

    /** For work that has a usable answer at any time. */
    public boolean passed() {
        return System.nanoTime() - endNanos.get() > -earlyNanos;
    }

    /** For work that has no answer until it ends. */
    public void check() {
        if (passed()) {
            throw timeLimitReached();
        }
    }

    /** For a stretch that stands between work and its usable answer: it may run a little late, but not for long. */
    public void checkOverdue() {
        if (System.nanoTime() - endNanos.get() > GRACE.toNanos()) {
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
