package dev.flexsum.web.query;

import dev.flexsum.fault.Refusal;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.web.ProblemResponse;
import dev.flexsum.work.Deadline;
import jakarta.servlet.http.HttpServletResponse;
import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamWriteFeature;
import tools.jackson.databind.ObjectWriter;
import tools.jackson.databind.json.JsonMapper;

/**
 * Writes a query's progress and then its answer, as one JSON document per line. Between iterations a heartbeat repeats
 * the last line. A failed write shows that the caller has gone, and stops the query.
 */
final class ProgressStream implements Queries.Watcher {
    /** One line of the stream, with one of its members. The last line has an answer or a problem. */
    record Line<T>(
            @Nullable Iteration progress,
            @Nullable T answer,
            @Nullable ProblemResponse problem) {}

    /** How far a solve has come. There is no value before a schedule keeps the limits, and no bound before a proof. */
    record Iteration(
            int iteration,
            double seconds,
            @Nullable Double value,
            @Nullable Double bound) {}

    private final HttpServletResponse response;
    private final ObjectWriter json;
    private final Heartbeat heartbeat = new Heartbeat();
    private final long started = System.nanoTime();
    private Deadline deadline = Deadline.never();
    private Iteration last = new Iteration(0, 0, null, null);
    private boolean begun;
    private boolean ended;

    private ProgressStream(HttpServletResponse response, JsonMapper mapper) {
        this.response = response;
        this.json = mapper.writer().without(StreamWriteFeature.AUTO_CLOSE_TARGET);
    }

    /** A refusal before the first line is passed on, to become a plain problem with its own status. */
    static <T> void serve(HttpServletResponse response, JsonMapper mapper, Function<Queries.Watcher, T> query) {
        ProgressStream stream = new ProgressStream(response, mapper);
        try (stream.heartbeat) {
            T answer = query.apply(stream);
            stream.end();
            stream.write(new Line<>(null, answer, null));
        } catch (Refusal refusal) {
            if (!stream.end()) {
                throw refusal;
            }
            stream.write(new Line<T>(null, null, ProblemResponse.of(refusal)));
        } finally {
            stream.end();
        }
    }

    @Override
    public synchronized Progress watch(Deadline running) {
        deadline = running;
        heartbeat.start(this::repeatLast);
        return this::iterated;
    }

    private synchronized void iterated(double value, double bound) {
        report(last.iteration() + 1, Double.isFinite(value) ? value : null, Double.isFinite(bound) ? bound : null);
    }

    private synchronized void repeatLast() {
        report(last.iteration(), last.value(), last.bound());
    }

    private void report(int iteration, @Nullable Double value, @Nullable Double bound) {
        if (!ended) {
            last = new Iteration(
                    iteration, Duration.ofNanos(System.nanoTime() - started).toMillis() / 1000.0, value, bound);
            write(new Line<Void>(last, null, null));
        }
    }

    /** Stops the reports, and tells whether any was written. */
    private synchronized boolean end() {
        ended = true;
        return begun;
    }

    private synchronized void write(Line<?> line) {
        if (!begun) {
            begun = true;
            response.setContentType(MediaType.APPLICATION_NDJSON_VALUE);
            // Asks a proxy of the nginx family not to hold lines back.
            response.setHeader("X-Accel-Buffering", "no");
        }
        try {
            OutputStream out = response.getOutputStream();
            json.writeValue(out, line);
            out.write('\n');
            out.flush();
        } catch (IOException | JacksonException callerHasGone) {
            deadline.cancel();
            ended = true;
        }
    }
}
