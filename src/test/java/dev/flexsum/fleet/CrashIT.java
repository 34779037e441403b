package dev.flexsum.fleet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.testing.Client;
import dev.flexsum.testing.DatabaseKind;
import dev.flexsum.testing.JarProcess;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import tools.jackson.databind.JsonNode;

class CrashIT {
    private static final int DEVICES = 300;

    /** Rewrites all devices of its fleet with the batch's number, again and again. A batch spans several segments. */
    private record Writer(String fleet, AtomicInteger acknowledged) {
        void writeUntilCutOff(Client client) {
            try {
                for (int number = 1; ; number++) {
                    client.post(fleet + "/devices", batch(number)).ok();
                    acknowledged.set(number);
                }
            } catch (UncheckedIOException killed) {
                assertThat(acknowledged).hasPositiveValue();
            }
        }
    }

    @ParameterizedTest
    @EnumSource(DatabaseKind.class)
    void afterAKillEveryAcknowledgedBatchIsThereAndNoneIsHalfThere(DatabaseKind kind) {
        List<String> database = kind.newDatabase();
        List<Writer> writers = IntStream.range(0, 3)
                .mapToObj(i -> new Writer(Client.newFleet(), new AtomicInteger()))
                .toList();
        killWhileWriting(database, writers);

        int port = JarProcess.freePort();
        try (JarProcess restarted = JarProcess.start(JarProcess.QUICK_START, port, database)) {
            Client client = restarted.awaitReady(port);
            for (Writer writer : writers) {
                int version = client.get(writer.fleet()).ok().path("version").asInt();
                JsonNode devices = client.get(writer.fleet() + "/devices").ok().path("devices");

                assertThat(version)
                        .isBetween(
                                writer.acknowledged().get(),
                                writer.acknowledged().get() + 1);
                assertThat(devices)
                        .hasSize(DEVICES)
                        .allMatch(device -> device.path("ratedKva").asInt() == version);
                client.post(writer.fleet() + "/devices", batch(1)).ok();
            }
        }
    }

    private static void killWhileWriting(List<String> database, List<Writer> writers) {
        int port = JarProcess.freePort();
        List<CompletableFuture<Void>> running;
        try (JarProcess service = JarProcess.start(JarProcess.QUICK_START, port, database)) {
            Client client = service.awaitReady(port);
            running = writers.stream()
                    .map(writer -> CompletableFuture.runAsync(
                            () -> writer.writeUntilCutOff(client), task -> new Thread(task).start()))
                    .toList();
            // By then the logs are being cleaned as well.
            await().atMost(Duration.ofMinutes(2))
                    .until(() -> running.stream().anyMatch(CompletableFuture::isDone)
                            || writers.stream()
                                    .allMatch(writer -> writer.acknowledged().get() >= 15));
        }
        running.forEach(CompletableFuture::join);
    }

    private static String batch(int number) {
        String values = "1,".repeat(191) + "1";
        return IntStream.range(0, DEVICES)
                .mapToObj(i -> """
                        {"id": "pv-%d", "type": "pv", "ratedKva": %d,
                         "availableKw": {"start": "2026-06-01T00:00:00Z", "step": "PT15M", "values": [%s]}}""".formatted(i, number, values))
                .collect(Collectors.joining(",", "{\"devices\": [", "]}"));
    }
}
