package dev.flexsum.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.json.JsonMapper;

/** Asks a service over HTTP. A body is JSON text, or any object to be written as JSON. Headers are names and values in turn. */
public class Client {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final String origin;
    private final String prefix;

    /** For the routes under {@code /api/v1} on a port of this machine. */
    public Client(int port) {
        this("http://127.0.0.1:" + port, "/api/v1");
    }

    private Client(String origin, String prefix) {
        this.origin = origin;
        this.prefix = prefix;
    }

    /** A client for paths outside the API, such as {@code /actuator/health}. */
    public Client root() {
        return new Client(origin, "");
    }

    /** Scheme, host and port. */
    public String origin() {
        return origin;
    }

    public Answer get(String path, String... headers) {
        return send("GET", path, null, new byte[0], headers);
    }

    public Answer delete(String path, String... headers) {
        return send("DELETE", path, null, new byte[0], headers);
    }

    public Answer post(String path, Object body, String... headers) {
        return sendJson("POST", path, body, headers);
    }

    public Answer put(String path, Object body, String... headers) {
        return sendJson("PUT", path, body, headers);
    }

    public Answer patch(String path, Object body, String... headers) {
        return sendJson("PATCH", path, body, headers);
    }

    /** The path of a fleet that does not exist yet. */
    public static String newFleet() {
        return "/fleets/test-" + UUID.randomUUID();
    }

    /** The path of a new fleet that holds an array of devices. */
    public String register(Object devices) {
        String fleet = newFleet();
        post(fleet + "/devices", "{\"devices\": " + json(devices) + "}").ok();
        return fleet;
    }

    /** The body of an answer that must be a success, and of the type asked for. */
    public byte[] download(String path, String type) {
        HttpResponse<byte[]> response =
                exchange("GET", path, null, new byte[0], HttpResponse.BodyHandlers.ofByteArray(), "Accept", type);
        assertThat(response.statusCode())
                .as(() -> new String(response.body(), StandardCharsets.UTF_8))
                .isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type").orElseThrow()).startsWith(type);
        return response.body();
    }

    public Answer send(String method, String path, @Nullable String contentType, byte[] body, String... headers) {
        HttpResponse<String> response =
                exchange(method, path, contentType, body, HttpResponse.BodyHandlers.ofString(), headers);
        return new Answer(response.statusCode(), response.headers(), response.body());
    }

    private <T> HttpResponse<T> exchange(
            String method,
            String path,
            @Nullable String contentType,
            byte[] body,
            HttpResponse.BodyHandler<T> reader,
            String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(origin + prefix + path))
                .timeout(Duration.ofMinutes(3))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        if (contentType != null) {
            request.header("Content-Type", contentType);
        }
        if (headers.length > 0) {
            request.headers(headers);
        }
        try {
            return HTTP.send(request.build(), reader);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }

    private Answer sendJson(String method, String path, Object body, String... headers) {
        return send(method, path, "application/json", json(body).getBytes(StandardCharsets.UTF_8), headers);
    }

    private static String json(Object body) {
        return body instanceof String text ? text : JsonMapper.shared().writeValueAsString(body);
    }
}
