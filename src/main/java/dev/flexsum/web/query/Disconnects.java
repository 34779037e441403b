package dev.flexsum.web.query;

import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.work.Deadline;
import jakarta.servlet.ServletException;
import java.io.IOException;
import java.util.Objects;
import java.util.function.Function;
import org.apache.catalina.connector.Request;
import org.apache.catalina.connector.Response;
import org.apache.catalina.valves.ValveBase;
import org.apache.coyote.ActionCode;
import org.springframework.boot.tomcat.ConfigurableTomcatWebServerFactory;
import org.springframework.boot.web.server.WebServerFactoryCustomizer;
import org.springframework.stereotype.Component;
import org.springframework.web.context.request.RequestAttributes;
import org.springframework.web.context.request.RequestContextHolder;

/**
 * Stops a query whose caller has closed the connection, where nothing may be written before the answer because its status
 * and headers are not yet known. The servlet API has no way to ask, so Tomcat is made to read from the socket.
 */
@Component
public final class Disconnects implements WebServerFactoryCustomizer<ConfigurableTomcatWebServerFactory> {
    private static final String CONNECTION = Disconnects.class.getName();

    @Override
    public void customize(ConfigurableTomcatWebServerFactory factory) {
        factory.addEngineValves(new ValveBase(true) {
            @Override
            public void invoke(Request request, Response response) throws IOException, ServletException {
                request.setAttribute(CONNECTION, request.getCoyoteRequest());
                getNext().invoke(request, response);
            }
        });
    }

    /** The current request's body must have been read to its end, and the query must not touch the response. */
    public static <T> T stopping(Function<Queries.Watcher, T> query) {
        var connection =
                (org.apache.coyote.Request) Objects.requireNonNull(RequestContextHolder.currentRequestAttributes()
                        .getAttribute(CONNECTION, RequestAttributes.SCOPE_REQUEST));
        try (Heartbeat heartbeat = new Heartbeat()) {
            return query.apply(deadline -> {
                heartbeat.start(() -> cancelIfClosed(connection, deadline));
                return Progress.IGNORED;
            });
        }
    }

    /**
     * Asked to read without blocking, Tomcat reports the end of the stream as one byte. A real one, of a pipelined
     * request, is still there when it is asked without reading.
     */
    private static void cancelIfClosed(org.apache.coyote.Request connection, Deadline deadline) {
        if (available(connection, true) > 0 && available(connection, false) == 0) {
            deadline.cancel();
        }
    }

    private static int available(org.apache.coyote.Request connection, boolean read) {
        connection.action(ActionCode.AVAILABLE, read);
        return connection.getAvailable();
    }
}
