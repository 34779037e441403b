package dev.flexsum.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flexsum.testing.Answer;
import dev.flexsum.testing.Client;
import dev.flexsum.testing.Gzip;

/** A request with a name for the report. Its path starts at the root. */
record Call(String name, String method, String path, String contentType, String encoding, byte[] body) {
    static Call get(String name, String path) {
        return new Call(name, "GET", path, "application/json", "identity", new byte[0]);
    }

    static Call send(String name, String method, String fleetRoute, String json) {
        return new Call(
                name, method, "/api/v1/fleets/" + fleetRoute, "application/json", "identity", json.getBytes(UTF_8));
    }

    static Call post(String name, String fleetRoute, String json) {
        return send(name, "POST", fleetRoute, json);
    }

    Call as(String otherType) {
        return new Call(name, method, path, otherType, encoding, body);
    }

    Call gzipped() {
        return new Call(name, method, path, contentType, "gzip", Gzip.of(body));
    }

    Answer to(Client service) {
        return service.root().send(method, path, contentType, body, "Content-Encoding", encoding);
    }
}
