package dev.flexsum.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.Socket;
import java.net.URI;

/** For requests that the JDK's client will not send, such as one with a Host header of its own. */
public final class RawHttp {
    private RawHttp() {}

    /** The whole answer, status line first. */
    public static String get(Client service, String path, String... headerLines) throws IOException {
        URI origin = URI.create(service.origin());
        try (Socket socket = new Socket(origin.getHost(), origin.getPort())) {
            String head = "GET " + path + " HTTP/1.0\r\n" + String.join("\r\n", headerLines) + "\r\n\r\n";
            socket.getOutputStream().write(head.getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }
}
