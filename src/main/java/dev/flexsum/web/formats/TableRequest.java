package dev.flexsum.web.formats;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import dev.flexsum.formats.series.SeriesOptions;
import dev.flexsum.formats.table.Dialect;
import dev.flexsum.formats.table.Table;
import dev.flexsum.formats.table.Upload;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.Deadline;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.springframework.http.MediaType;

/** One request that brings a table. It takes its turn and its memory among the queries, and leaves no file behind. */
final class TableRequest implements AutoCloseable {
    private final Limits limits;
    private final Admission.Permit permit;
    private @Nullable Upload upload;
    private @Nullable Dialect dialect;

    TableRequest(Admission admission, Limits limits) {
        this.limits = limits;
        this.permit = admission.admit(0, Deadline.never());
    }

    /** Takes the file in, and has a reader take the parameters that are not about its dialect. */
    <T> T receive(HttpServletRequest request, Function<Parameters, T> reader) throws IOException {
        return receive(request, request.getInputStream(), reader);
    }

    /** @param body stands for the request's own, unless that is a form */
    <T> T receive(HttpServletRequest request, InputStream body, Function<Parameters, T> reader) throws IOException {
        return Submission.read(request, body, this::keep, parameters -> {
            dialect = Dialect.from(parameters, declaredCharset(request));
            return reader.apply(parameters);
        });
    }

    private void keep(InputStream file) throws IOException {
        if (upload != null) {
            throw Refusal.invalid("", "the form has several files; send one at a time");
        }
        upload = new Upload(file, limits.bodySize().toBytes());
    }

    /** Many clients declare UTF-8 whatever they send, and it is tried first in any case. */
    private static @Nullable Charset declaredCharset(HttpServletRequest request) {
        String type = request.getContentType();
        Charset charset = type == null || type.isEmpty()
                ? null
                : MediaType.parseMediaType(type).getCharset();
        return StandardCharsets.UTF_8.equals(charset) ? null : charset;
    }

    Dialect dialect() {
        return Objects.requireNonNull(dialect);
    }

    Table table(Predicate<String> expects) throws IOException {
        return received().table(dialect(), expects, permit::grow);
    }

    Table seriesTable(SeriesOptions options) throws IOException {
        return received().seriesTable(dialect(), options::expects, options.column(), permit::grow);
    }

    private Upload received() {
        if (upload == null) {
            throw Refusal.invalid("", "the form has no file; send it in a part named file");
        }
        return upload;
    }

    @Override
    public void close() throws IOException {
        permit.close();
        if (upload != null) {
            upload.close();
        }
    }
}
