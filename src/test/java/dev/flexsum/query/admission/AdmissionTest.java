package dev.flexsum.query.admission;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

import dev.flexsum.fault.Refusal;
import dev.flexsum.query.admission.Admission.Permit;
import dev.flexsum.settings.Capacity;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;

class AdmissionTest {
    private static final long MB = 1 << 20;
    private static final Duration PATIENT = Duration.ofMinutes(1);

    private final ExecutorService threads = Executors.newCachedThreadPool();

    @AfterEach
    void stopThreads() {
        threads.shutdownNow();
    }

    @Test
    void aQueryThatCouldNeverFitIsToldWhatWould() {
        Admission admission = admission(2, 2, PATIENT);

        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(() -> admission.admit(250 * MB, Deadline.never()))
                .matches(refusal -> refusal.kind() == Refusal.Kind.TOO_LARGE)
                .withMessageContainingAll("250 MB", "100 MB", "2.5 times smaller");
        assertRefused("query-too-large", () -> admission.admit(Long.MAX_VALUE, Deadline.never()));
    }

    @Test
    void aSmallQueryDoesNotOvertakeALargeOne() throws Exception {
        Admission admission = admission(4, 4, PATIENT);
        Permit first = admission.admit(50 * MB, Deadline.never());
        Future<Permit> large = enqueue(admission, 100 * MB);
        Future<Permit> small = enqueue(admission, MB);

        first.close();
        Permit second = large.get();
        assertThat(admission.queued()).isOne();
        assertThat(small).isNotDone();

        second.close();
        small.get().close();
        assertThat(admission.reservedBytes()).isZero();
    }

    @Test
    void aFullQueueRefusesAtOnce() throws Exception {
        Admission admission = admission(1, 1, PATIENT);
        Permit running = admission.admit(0, Deadline.never());
        Future<Permit> waiting = enqueue(admission, 0);

        assertRefused("queue-full", () -> admission.admit(0, Deadline.never()));

        running.close();
        waiting.get().close();
    }

    @Test
    void waitingEndsWithTheQueueWaitOrTheDeadline() {
        Admission hasty = admission(1, 1, Duration.ofMillis(1));
        Admission patient = admission(1, 1, Duration.ofDays(1));
        hasty.admit(0, Deadline.never());
        patient.admit(0, Deadline.never());

        assertRefused("queue-timeout", () -> hasty.admit(0, Deadline.never()));
        assertRefused("queue-timeout", () -> patient.admit(0, Deadline.after(Duration.ofMillis(1))));
        assertThat(hasty.queued() + patient.queued()).isZero();
    }

    @Test
    void growingRefusesRatherThanWaits() {
        Admission admission = admission(2, 2, PATIENT);
        Permit other = admission.admit(60 * MB, Deadline.never());
        Permit permit = admission.admit(30 * MB, Deadline.never());

        assertRefused("memory-busy", () -> permit.grow(20 * MB));
        assertRefused("query-too-large", () -> permit.grow(71 * MB));
        other.close();
        permit.grow(70 * MB);
        assertThat(admission.reservedBytes()).isEqualTo(100 * MB);

        permit.close();
        permit.close();
        assertThat(admission.reservedBytes()).isZero();
        assertThat(admission.running()).isZero();
    }

    @Test
    void aCrowdNeverHoldsMoreThanTheBudgets() throws Exception {
        Admission admission = admission(3, 16, PATIENT);
        AtomicLong heldBytes = new AtomicLong();
        AtomicInteger running = new AtomicInteger();
        List<Callable<Boolean>> callers = IntStream.range(0, 16)
                .<Callable<Boolean>>mapToObj(seed -> () -> {
                    boolean within = true;
                    for (long bytes : new Random(seed).longs(20, 0, 60 * MB).toArray()) {
                        try (Permit permit = admission.admit(bytes, Deadline.never())) {
                            within &= heldBytes.addAndGet(bytes) <= 100 * MB;
                            within &= running.incrementAndGet() <= 3;
                            Thread.sleep(1);
                            running.decrementAndGet();
                            heldBytes.addAndGet(-bytes);
                        }
                    }
                    return within;
                })
                .toList();

        for (Future<Boolean> stayedWithin : threads.invokeAll(callers)) {
            assertThat(stayedWithin.get()).isTrue();
        }
    }

    private static Admission admission(int slots, int queue, Duration wait) {
        return new Admission(new Capacity(DataSize.ofMegabytes(100), null, slots, queue, wait));
    }

    private Future<Permit> enqueue(Admission admission, long bytes) {
        int before = admission.queued();
        Future<Permit> permit = threads.submit(() -> admission.admit(bytes, Deadline.never()));
        await().until(() -> admission.queued() == before + 1);
        return permit;
    }

    private static void assertRefused(String code, ThrowingCallable call) {
        assertThatExceptionOfType(Refusal.class)
                .isThrownBy(call)
                .extracting(Refusal::code)
                .isEqualTo(code);
    }
}
