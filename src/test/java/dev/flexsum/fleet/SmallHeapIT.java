package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.JarProcess;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SmallHeapIT {
    private static final List<String> SMALL_HEAP =
            List.of("-Xmx512m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1");
    private static final String ZEROS = ",0".repeat(100_000);

    @Test
    void aFullRegistryRefusesMoreAndStillTakesTelemetry(@TempDir Path data) {
        int port = JarProcess.freePort();
        try (JarProcess service = JarProcess.start(SMALL_HEAP, port, List.of("--flexsum.data-dir=" + data))) {
            Client client = service.awaitReady(port);
            String devices = "/fleets/large/devices";

            for (int stored = 0; stored < 150; stored += 30) {
                client.post(devices, batch(stored, 30)).ok();
            }
            client.post(devices, batch(150, 30)).problem(413, "registry-full");

            // Enough for the log to be cleaned, which moves the devices that were not replaced.
            for (int again = 0; again < 16; again++) {
                client.post(devices, batch(120, 30)).ok();
            }
            client.patch(devices + "/pv-1", "{\"ratedKva\": 2}").ok();
            assertThat(client.delete("/fleets/large").status()).isEqualTo(204);
            client.post(devices, batch(0, 30)).ok();
            assertThat(service.log()).contains("Fleet large, version 1, by ").contains("30 created");
        }
    }

    /** Devices of 0.8 MB each, no two alike. */
    private static String batch(int first, int count) {
        return IntStream.range(first, first + count)
                .mapToObj(i -> """
                        {"id": "pv-%d", "type": "pv", "ratedKva": 1,
                         "availableKw": {"start": "2026-01-01T00:00:00Z", "step": "PT5M", "values": [%d%s]}}""".formatted(i, i, ZEROS))
                .collect(Collectors.joining(",", "{\"devices\": [", "]}"));
    }
}
