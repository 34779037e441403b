package dev.flexsum.fleet;

import static dev.flexsum.fleet.Fixtures.load;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Limits;
import dev.flexsum.testing.Api;
import java.util.List;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;

class FleetMemoryTest {
    private static final int MB = 1 << 20;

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
        Api api = Api.shared();
        Registry large = Fixtures.replica(api);
        Registry small = new Registry(api.bean(Database.class), new FleetMemory(4 * MB), api.bean(Limits.class));
        String fleet = Fixtures.newName();
        large.put(fleet, List.of(load("a", 1, 100_000), load("b", 1, 100_000)));

        assertRefused(() -> small.snapshot(fleet), "heap-too-small");
        small.delete(fleet);
        assertThat(large.fleets(fleet::equals)).isEmpty();
    }

    @Test
    void aFleetThatAnotherReplicaDeletedMakesRoom() {
        Api api = Api.shared();
        Registry large = Fixtures.replica(api);
        Registry small = new Registry(api.bean(Database.class), new FleetMemory(4 * MB), api.bean(Limits.class));
        String first = Fixtures.newName();
        String second = Fixtures.newName();
        large.put(first, List.of(load("a", 1, 100_000)));
        large.put(second, List.of(load("b", 1, 100_000)));
        small.snapshot(first);
        assertRefused(() -> small.snapshot(second), "heap-too-small");

        large.delete(first);

        assertThat(small.snapshot(second).devices()).hasSize(1);
    }

    private static void assertRefused(ThrowingCallable call, String code) {
        assertThatThrownBy(call)
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo(code));
    }
}
