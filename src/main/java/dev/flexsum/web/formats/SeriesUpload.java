package dev.flexsum.web.formats;

import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.series.SeriesImport;
import dev.flexsum.formats.series.SeriesOptions;
import dev.flexsum.formats.table.Table;
import dev.flexsum.json.JsonErrors;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Limits;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.charset.StandardCharsets;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.springframework.http.MediaType;
import org.springframework.stereotype.Component;
import org.springframework.web.util.UriUtils;
import tools.jackson.core.JacksonException;
import tools.jackson.core.JsonParser;
import tools.jackson.core.JsonToken;
import tools.jackson.databind.json.JsonMapper;

/** Reads the series that a request brings. A file's notes and currency go in the answer's headers, so that its body can be a series. */
@Component
public final class SeriesUpload {
    private static final String NOTE_HEADER = "Flexsum-Note";
    private static final String CURRENCY_HEADER = "Flexsum-Currency";
    private static final int MOST_NOTE_HEADERS = 14;
    private static final int BYTES_PEEKED = 256;
    private static final Pattern OWN_JSON = Pattern.compile(
            "\\s*(?:-?[\\d.]+\\s*\\z|\\{(?:\\s*\"(?:start|step)\"\\s*:\\s*\"[^\"]*\"\\s*,){2}\\s*\"values\"\\s*:\\s*\\[\\s*-?\\d)");

    private final Admission admission;
    private final JsonMapper json;
    private final Limits limits;

    SeriesUpload(Admission admission, JsonMapper json, Limits limits) {
        this.admission = admission;
        this.json = json;
        this.limits = limits;
    }

    /** A series in the API's own JSON, which waits for no query, or else a file. */
    public Series ofJsonOrFile(HttpServletRequest request, HttpServletResponse response) throws IOException {
        String type = Objects.requireNonNullElse(request.getContentType(), "");
        MediaType media = type.isEmpty() ? MediaType.APPLICATION_OCTET_STREAM : MediaType.parseMediaType(type);
        if (media.equalsTypeAndSubtype(MediaType.MULTIPART_FORM_DATA)) {
            return ofFile(request, response);
        } else if (!media.equalsTypeAndSubtype(MediaType.APPLICATION_JSON)) {
            return ofFile(request, unlessOwnJson(request.getInputStream()), response);
        }
        byte[] body = request.getInputStream().readAllBytes();
        if (isTable(body)) {
            return ofFile(request, new ByteArrayInputStream(body), response);
        }
        return Submission.parameters(request, none -> parse(body));
    }

    /** A series that lacks its media type would be refused as a table, in words that do not help. */
    private static InputStream unlessOwnJson(InputStream body) throws IOException {
        PushbackInputStream whole = new PushbackInputStream(body, BYTES_PEEKED);
        byte[] head = whole.readNBytes(BYTES_PEEKED);
        if (OWN_JSON.matcher(new String(head, StandardCharsets.ISO_8859_1)).lookingAt()) {
            throw Refusal.invalid("", "the body is a series in JSON; send it with Content-Type: application/json");
        }
        whole.unread(head);
        return whole;
    }

    /** A series is at most an object with one array of numbers. Whatever nests more is somebody's export. */
    private boolean isTable(byte[] body) {
        try (JsonParser tokens = json.createParser(body)) {
            int room = tokens.nextToken() == JsonToken.START_OBJECT ? 1 : 0;
            for (JsonToken token = tokens.nextToken(); token != null; token = tokens.nextToken()) {
                if (token.isStructStart() && --room < 0) {
                    return true;
                }
            }
            return false;
        } catch (JacksonException e) {
            throw JsonErrors.refusal(e);
        }
    }

    private Series parse(byte[] body) {
        try {
            boolean blank = IntStream.range(0, body.length).allMatch(i -> Character.isWhitespace(body[i]));
            Series series = blank ? null : json.readValue(body, Series.class);
            if (series == null) {
                throw Refusal.invalid("", "the body is empty, and must be a number or {start, step, values}");
            }
            return series;
        } catch (JacksonException e) {
            throw JsonErrors.refusal(e);
        }
    }

    Series.Stepped ofFile(HttpServletRequest request, HttpServletResponse response) throws IOException {
        return ofFile(request, request.getInputStream(), response);
    }

    private Series.Stepped ofFile(HttpServletRequest request, InputStream body, HttpServletResponse response)
            throws IOException {
        try (TableRequest upload = new TableRequest(admission, limits)) {
            SeriesOptions options = upload.receive(
                    request,
                    body,
                    given -> SeriesOptions.of(given, upload.dialect().zone()));
            Table table = upload.seriesTable(options);
            SeriesImport.Imported read = SeriesImport.read(table, options, limits.seriesLength());
            table.notes().list().stream()
                    .limit(MOST_NOTE_HEADERS)
                    .map(note -> note.substring(0, Math.min(note.length(), 300)).replaceAll("[^ -~]", "?"))
                    .forEach(note -> response.addHeader(NOTE_HEADER, note));
            read.currency()
                    .ifPresent(name ->
                            response.setHeader(CURRENCY_HEADER, UriUtils.encodePath(name, StandardCharsets.UTF_8)));
            return read.series();
        }
    }
}
