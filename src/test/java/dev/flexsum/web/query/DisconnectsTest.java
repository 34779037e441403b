package dev.flexsum.web.query;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Capacity;
import dev.flexsum.testing.Api;
import dev.flexsum.testing.Metrics;
import dev.flexsum.work.Deadline;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** All slots are taken, so a query waits for half a minute unless its deadline is cancelled, as a long solve would run. */
class DisconnectsTest {
    private static final String PEAK = """
            {"horizon": {"start": "2026-06-01T12:00:00Z", "step": "PT1H", "steps": 2}, "objective": {"type": "peak"}}""";
    private static final String TARGET = """
            {"instant": {}, "targetKw": 1, "targetKvar": 0}""";

    private final Api api = Api.shared();
    private final String fleet = api.register("""
            [{"id": "pump", "type": "load", "minKw": 0, "maxKw": 1}]""");
    private final List<Admission.Permit> slots = Stream.generate(
                    () -> api.bean(Admission.class).admit(0, Deadline.never()))
            .limit(api.bean(Capacity.class).querySlots())
            .toList();

    @AfterEach
    void freeSlots() {
        slots.forEach(Admission.Permit::close);
    }

    @ParameterizedTest
    @CsvSource({"optimize, text/csv", "dispatch, text/csv", "optimize, application/x-ndjson"})
    void hangingUpStopsTheQuery(String route, String accept) throws IOException {
        try (Socket socket = connect()) {
            ask(socket, route, accept);
        }

        awaitQueued(0);
    }

    @Test
    void aPipelinedRequestIsNotTakenForAHangUp() throws IOException {
        try (Socket socket = connect()) {
            ask(socket, "dispatch", "text/csv");
            send(socket, "GET /api/v1" + fleet + " HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\n\r\n");
            await().during(Duration.ofMillis(700)).until(() -> queued() == 1);
            freeSlots();

            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .containsSubsequence(
                            "HTTP/1.1 200", "Flexsum-Status: delivered", "pump,", "HTTP/1.1 200", "\"devices\":1");
        }
    }

    @Test
    void aRefusalAfterALongWaitIsStillAProblemWithItsStatus() {
        String impatient = TARGET.replace("\"instant\"", "\"timeLimit\": \"PT0.7S\", \"instant\"");

        api.post(fleet + "/dispatch", impatient, "Accept", "text/csv").problem(429, "queue-timeout");
    }

    private Socket connect() throws IOException {
        URI origin = URI.create(api.origin());
        return new Socket(origin.getHost(), origin.getPort());
    }

    private void ask(Socket socket, String route, String accept) throws IOException {
        String body = route.equals("optimize") ? PEAK : TARGET;
        send(
                socket,
                "POST /api/v1" + fleet + "/" + route + " HTTP/1.1\r\nHost: localhost\r\nAccept: " + accept
                        + "\r\nContent-Type: application/json\r\nContent-Length: " + body.length() + "\r\n\r\n" + body);
        awaitQueued(1);
    }

    private static void send(Socket socket, String text) throws IOException {
        socket.getOutputStream().write(text.getBytes(UTF_8));
    }

    private void awaitQueued(int count) {
        await().atMost(Duration.ofSeconds(10)).until(() -> queued() == count);
    }

    private double queued() {
        return Metrics.of(api).sum("flexsum_queries_queued");
    }
}
