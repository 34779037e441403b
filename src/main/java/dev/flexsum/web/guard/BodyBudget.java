package dev.flexsum.web.guard;

import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Capacity;
import dev.flexsum.work.Memory;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;
import org.springframework.stereotype.Component;

/** The heap that the bodies of all requests in flight may take. An eighth is kept for small ones, such as telemetry. */
@Component
final class BodyBudget implements MeterBinder {
    private final long budgetBytes;
    private final long forLargeBytes;
    private final long smallBytes;
    private long reservedBytes;

    BodyBudget(Capacity capacity) {
        this.budgetBytes = capacity.bodyBytes();
        this.forLargeBytes = budgetBytes - budgetBytes / 8;
        this.smallBytes = budgetBytes / 32;
    }

    Share open() {
        return new Share();
    }

    /** Refuses a body that would not fit even if it were the only one. */
    void requireCouldFit(long heapBytes) {
        if (heapBytes > forLargeBytes) {
            throw Refusal.tooLarge(
                    "body-too-large",
                    "once parsed, this body would take more than the " + (forLargeBytes >> 20)
                            + " MB that one body may; send fewer devices, series or steps at a time, or give the service a larger heap");
        }
    }

    synchronized long reservedBytes() {
        return reservedBytes;
    }

    @Override
    public void bindTo(MeterRegistry registry) {
        Gauge.builder("flexsum.bodies.reserved", this, BodyBudget::reservedBytes)
                .baseUnit("bytes")
                .register(registry);
    }

    /** One body's part of the budget, which grows as the body arrives. */
    final class Share implements Memory, AutoCloseable {
        private long bytes;

        @Override
        public void reserve(long moreBytes) {
            synchronized (BodyBudget.this) {
                requireCouldFit(bytes + moreBytes);
                if (reservedBytes + moreBytes > (bytes + moreBytes <= smallBytes ? budgetBytes : forLargeBytes)) {
                    // Give way at once, so that of several bodies that do not fit together one always gets through.
                    close();
                    throw new Refusal(
                            Refusal.Kind.BUSY,
                            "memory-busy",
                            "other requests hold the memory that this one needs; try again shortly");
                }
                bytes += moreBytes;
                reservedBytes += moreBytes;
            }
        }

        @Override
        public void close() {
            synchronized (BodyBudget.this) {
                reservedBytes -= bytes;
                bytes = 0;
            }
        }
    }
}
