package dev.flexsum.query.admission;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Capacity;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Optional;
import java.util.Queue;
import org.springframework.stereotype.Component;

/**
 * Lets a query start once there is a free slot and the memory that it expects to need. The rest wait in a bounded
 * queue, strictly in order of arrival, so a stream of small queries cannot starve a large one.
 */
@Component
public final class Admission implements MeterBinder {
    /** A deadline can be cancelled without notice, so a waiting query looks at it this often. */
    private static final long POLL_MILLIS = 50;

    private static final double BYTES_PER_MB = 1 << 20;

    private final long budgetBytes;
    private final int slots;
    private final int mostQueued;
    private final Duration longestWait;

    private final Queue<Permit> queue = new ArrayDeque<>();
    private long reservedBytes;
    private int running;

    public Admission(Capacity capacity) {
        this.budgetBytes = capacity.queryBytes();
        this.slots = capacity.querySlots();
        this.mostQueued = capacity.queuedQueries();
        this.longestWait = capacity.queueWait();
    }

    /**
     * Waits for a slot and {@code bytes} of the budget.
     *
     * @throws Refusal too large if that could never fit; busy if the queue is full or the wait too long
     */
    public synchronized Permit admit(long bytes, Deadline deadline) {
        requireWithinBudget(0, bytes);
        Permit permit = new Permit(bytes);
        if (mustWait(bytes)) {
            awaitTurn(permit, deadline);
        }
        running++;
        reservedBytes += bytes;
        return permit;
    }

    /** A permit, if one can be had without waiting. */
    public synchronized Optional<Permit> admitAtOnce(long bytes, Deadline deadline) {
        return mustWait(bytes) ? Optional.empty() : Optional.of(admit(bytes, deadline));
    }

    private boolean mustWait(long bytes) {
        return !queue.isEmpty() || !hasRoomFor(bytes);
    }

    private boolean hasRoomFor(long bytes) {
        return running < slots && bytes <= budgetBytes - reservedBytes;
    }

    private void awaitTurn(Permit permit, Deadline deadline) {
        if (queue.size() >= mostQueued) {
            throw busy("queue-full", running + " queries are running and " + queue.size() + " are waiting");
        }
        Deadline patience = Deadline.after(longestWait);
        queue.add(permit);
        try {
            while (!(permit.equals(queue.peek()) && hasRoomFor(permit.bytes))) {
                if (patience.passed() || deadline.passed()) {
                    throw busy("queue-timeout", "other queries left no room for this one in time");
                }
                wait(POLL_MILLIS);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Refusal(Refusal.Kind.UNAVAILABLE, "shutting-down", "the service is stopping; try again");
        } finally {
            queue.remove(permit);
            notifyAll();
        }
    }

    private void requireWithinBudget(long heldBytes, long moreBytes) {
        if (moreBytes < 0) {
            throw new IllegalArgumentException("a query cannot need " + moreBytes + " bytes");
        }
        if (moreBytes > budgetBytes - heldBytes) {
            double neededBytes = (double) heldBytes + (double) moreBytes;
            throw Refusal.tooLarge(
                    "query-too-large",
                    "this query needs about " + Faults.number(Math.ceil(neededBytes / BYTES_PER_MB))
                            + " MB and queries may use " + Faults.number(Math.floor(budgetBytes / BYTES_PER_MB))
                            + " MB; one " + Faults.number(Math.ceil(10 * neededBytes / budgetBytes) / 10)
                            + " times smaller would fit: select fewer devices, ask for fewer steps, boxes or vertices,"
                            + " leave out setpoints, or give the service a larger heap");
        }
    }

    private static Refusal busy(String code, String cause) {
        return new Refusal(Refusal.Kind.BUSY, code, cause + "; try again shortly");
    }

    synchronized int queued() {
        return queue.size();
    }

    synchronized int running() {
        return running;
    }

    synchronized long reservedBytes() {
        return reservedBytes;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Gauge.builder("flexsum.queries.queued", this, Admission::queued).register(registry);
        Gauge.builder("flexsum.queries.running", this, Admission::running).register(registry);
        Gauge.builder("flexsum.queries.reserved", this, Admission::reservedBytes)
                .baseUnit("bytes")
                .register(registry);
        Gauge.builder("flexsum.queries.budget", () -> budgetBytes)
                .baseUnit("bytes")
                .register(registry);
    }

    /** One running query's slot and memory. Any thread may grow or close it, and closing twice is harmless. */
    public final class Permit implements Memory, AutoCloseable {
        private long bytes;
        private long spareBytes;
        private boolean closed;

        private Permit(long bytes) {
            this.bytes = bytes;
        }

        /**
         * Takes more memory. It never waits, because two queries that each wait for the other's memory would hang.
         *
         * @throws Refusal too large if the total could never fit; busy if other queries hold the memory
         */
        public void grow(long moreBytes) {
            synchronized (Admission.this) {
                if (closed) {
                    throw new IllegalStateException("the permit is closed");
                }
                requireWithinBudget(bytes, moreBytes);
                if (moreBytes > budgetBytes - reservedBytes) {
                    throw busy("memory-busy", "other queries hold the memory that this one needs");
                }
                bytes += moreBytes;
                reservedBytes += moreBytes;
            }
        }

        /** Takes what was released first, and grows for the rest. */
        @Override
        public void reserve(long neededBytes) {
            synchronized (Admission.this) {
                if (neededBytes > spareBytes) {
                    grow(neededBytes - spareBytes);
                }
                spareBytes = Math.max(0, spareBytes - neededBytes);
            }
        }

        /** The permit keeps it, so that no other query can take it from a solve that is under way. */
        @Override
        public void release(long freedBytes) {
            synchronized (Admission.this) {
                spareBytes += freedBytes;
            }
        }

        @Override
        public void close() {
            synchronized (Admission.this) {
                if (!closed) {
                    closed = true;
                    running--;
                    reservedBytes -= bytes;
                    Admission.this.notifyAll();
                }
            }
        }
    }
}
