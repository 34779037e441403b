package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.DatabaseKind;
import dev.flexsum.testing.JarProcess;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

class SmallHeapIT {
    private static final List<String> SMALL_HEAP =
            List.of("-Xmx512m", "-XX:+ExitOnOutOfMemoryError", "-XX:TieredStopAtLevel=1");
    private static final String ZEROS = ",0".repeat(100_000);

    private static int port;
    private static JarProcess service;
    private static Client client;

    private final String name = Fixtures.newName();
    private final String fleet = "/fleets/" + name;
    private final String devices = fleet + "/devices";

    @BeforeAll
    static void start() {
        port = JarProcess.freePort();
        service = JarProcess.start(SMALL_HEAP, port, DatabaseKind.H2.newDatabase());
        client = service.awaitReady(port);
    }

    @AfterEach
    void emptyTheRegistry() {
        assertThat(client.delete(fleet).status()).isEqualTo(204);
    }

    @AfterAll
    static void stop() {
        service.close();
    }

    @Test
    void aFullRegistryRefusesMoreAndStillTakesTelemetry() {

        for (int stored = 0; stored < 150; stored += 30) {
            client.post(devices, batch(stored, 30)).ok();
        }
        client.post(devices, batch(150, 30)).problem(413, "registry-full");

        // Enough for the log to be cleaned, which moves the devices that were not replaced.
        for (int again = 0; again < 16; again++) {
            client.post(devices, batch(120, 30)).ok();
        }
        client.patch(devices + "/pv-1", "{\"ratedKva\": 2}").ok();
        assertThat(client.delete(fleet).status()).isEqualTo(204);
        client.post(devices, batch(0, 30)).ok();
        assertThat(service.log()).contains("Fleet " + name + ", version 1, by ").contains("30 created");
    }

    /** As one array, each of these series would take a whole region of the collector, which is twice its size. */
    @Test
    void aStalledDownloadOfAFullRegistryHoldsOffLargeWritesButNotTelemetry() throws IOException {
        String zeros = ",0".repeat(65_540);
        for (int stored = 0; stored < 240; stored += 60) {
            client.post(devices, batch(stored, 60, zeros)).ok();
        }

        try (Socket download = new Socket(InetAddress.getLoopbackAddress(), port)) {
            String request = "GET /api/v1" + devices + " HTTP/1.1\r\nHost: localhost\r\nAccept: text/csv\r\n\r\n";
            download.getOutputStream().write(request.getBytes(StandardCharsets.UTF_8));
            assertThat(download.getInputStream().readNBytes(12)).asString().isEqualTo("HTTP/1.1 200");

            client.post(devices, batch(0, 60, zeros + ",1")).ok();
            client.post(devices, batch(60, 60, zeros + ",1")).problem(429, "busy");
            client.patch(devices + "/pv-239", "{\"ratedKva\": 2}").ok();
        }
        String again = batch(60, 60, zeros + ",1");
        await().atMost(Duration.ofMinutes(1))
                .until(() -> client.post(devices, again).status() == 200);
    }

    /** Devices of 0.8 MB each, no two alike. */
    private static String batch(int first, int count) {
        return batch(first, count, ZEROS);
    }

    private static String batch(int first, int count, String laterValues) {
        return IntStream.range(first, first + count)
                .mapToObj(i -> """
                        {"id": "pv-%d", "type": "pv", "ratedKva": 1,
                         "availableKw": {"start": "2026-01-01T00:00:00Z", "step": "PT5M", "values": [%d%s]}}""".formatted(i, i, laterValues))
                .collect(Collectors.joining(",", "{\"devices\": [", "]}"));
    }
}
