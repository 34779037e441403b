package dev.flexsum.fleet;

import static dev.flexsum.fleet.Fixtures.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.device.Load;
import dev.flexsum.fault.Refusal;
import dev.flexsum.testing.Api;
import java.util.List;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class FleetMemoryTest {
    private static final int MB = 1 << 20;

    private final Api api = Api.shared();

    @Test
    void aBatchWaitsForOthersButIsTooLargeOnlyByItself() {
        FleetMemory memory = new FleetMemory(100 * MB);
        try (FleetMemory.Lease first = memory.lease();
                FleetMemory.Lease second = memory.lease()) {
            first.add(20 * MB);
            assertRefused(() -> second.add(20 * MB), "busy");
            assertRefused(() -> first.add(20 * MB), "batch-too-large");
        }
        try (FleetMemory.Lease third = memory.lease()) {
            third.add(30 * MB);
        }
    }

    @Test
    void anInstanceWithTooLittleHeapRefusesAFleetButCanDeleteIt() {

        Registry large = Fixtures.replica(api);
        Registry small = Fixtures.replica(api, new FleetMemory(4 * MB));
        String fleet = Fixtures.newName();
        large.put(fleet, List.of(load("a", 1, 100_000), load("b", 1, 100_000)));

        assertRefused(() -> small.snapshot(fleet), "heap-too-small");
        small.delete(fleet);
        assertThat(large.fleets(fleet::equals)).isEmpty();
    }

    @Test
    void aFleetThatAnotherReplicaDeletedMakesRoom() {

        Registry large = Fixtures.replica(api);
        Registry small = Fixtures.replica(api, new FleetMemory(4 * MB));
        String first = Fixtures.newName();
        String second = Fixtures.newName();
        large.put(first, List.of(load("a", 1, 100_000)));
        large.put(second, List.of(load("b", 1, 100_000)));
        small.snapshot(first);
        assertRefused(() -> small.snapshot(second), "heap-too-small");

        large.delete(first);

        assertThat(small.snapshot(second).devices()).hasSize(1);
    }

    @Test
    @SuppressWarnings("try")
    void whatARequestStillReadsCountsOnceItIsReplacedButNotWhileAPatchSharesIt() {
        FleetMemory memory = new FleetMemory(8 * MB);
        Registry registry = Fixtures.replica(api, memory);
        String fleet = Fixtures.newName();
        Fixtures.replica(api).put(fleet, List.of(load("a", 1, 100_000)));
        Runnable batch = () -> {
            try (FleetMemory.Lease lease = memory.lease()) {
                lease.add(3 * MB / 2);
            }
        };

        try (FleetMemory.Pins pins = memory.pinsOfThisThread()) {
            Load first = (Load) registry.snapshot(fleet).require("a");
            registry.put(fleet, List.of(load("a", Map.of(), -1, first.maxKw())));
            assertThatCode(batch::run).doesNotThrowAnyException();

            registry.put(fleet, List.of(load("a", 2, 100_000)));
            assertRefused(batch::run, "busy");
        }
        assertThatCode(batch::run).doesNotThrowAnyException();
    }

    @Test
    @SuppressWarnings("try")
    void aReplicaReadsAfreshWhatDoesNotFitBesideItsCopyOnceNoRequestHoldsThat() {
        FleetMemory memory = new FleetMemory(4 * MB);
        Registry small = Fixtures.replica(api, memory);
        Registry large = Fixtures.replica(api);
        String fleet = Fixtures.newName();
        large.put(fleet, List.of(load("a", 1, 100_000), load("same", 1)));

        try (FleetMemory.Pins pins = memory.pinsOfThisThread()) {
            small.snapshot(fleet);
            large.put(fleet, List.of(load("a", 2, 100_000)));
            assertRefused(() -> small.snapshot(fleet), "busy");
        }

        assertThat(small.snapshot(fleet).devices()).containsExactly(load("a", 2, 100_000), load("same", 1));
    }

    private static void assertRefused(ThrowingCallable call, String code) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}
