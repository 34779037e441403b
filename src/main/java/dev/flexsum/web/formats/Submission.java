package dev.flexsum.web.formats;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.flexsum.fault.Refusal;
import dev.flexsum.formats.Parameters;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.apache.tomcat.util.http.fileupload.FileItemIterator;
import org.apache.tomcat.util.http.fileupload.FileItemStream;
import org.apache.tomcat.util.http.fileupload.FileUpload;
import org.apache.tomcat.util.http.fileupload.InvalidFileNameException;
import org.apache.tomcat.util.http.fileupload.servlet.ServletRequestContext;
import org.springframework.http.MediaType;

/**
 * A request's files and parameters, from a plain body and the query or from a form. The container's own handling of forms
 * is off, as it would read a body before the guard has weighed it.
 */
final class Submission {
    @FunctionalInterface
    interface Receiver {
        void receive(InputStream file) throws IOException;
    }

    @FunctionalInterface
    interface NamedReceiver {
        /** The name is as the form gives it, with any folders, and empty where there is none. */
        void receive(String name, InputStream file) throws IOException;
    }

    private static final int MOST_PARTS = 200;
    private static final int LONGEST_FIELD = 1 << 16;

    private Submission() {}

    static <T> T parameters(HttpServletRequest request, Function<Parameters, T> reader) {
        return Parameters.read(Parameters.listed(request.getParameterMap()), reader);
    }

    /** Hands over each file. A form's fields count as parameters, but for one that is named "file". */
    static <T> T read(HttpServletRequest request, Receiver files, Function<Parameters, T> reader) throws IOException {
        return read(request, request.getInputStream(), files, reader);
    }

    /** @param body stands for the request's own, unless that is a form */
    static <T> T read(HttpServletRequest request, InputStream body, Receiver files, Function<Parameters, T> reader)
            throws IOException {
        return readNamed(request, body, (name, file) -> files.receive(file), reader);
    }

    /** The same, for files that refer to each other by name. */
    static <T> T readNamed(
            HttpServletRequest request, InputStream body, NamedReceiver files, Function<Parameters, T> reader)
            throws IOException {
        Map<String, List<String>> given = Parameters.listed(request.getParameterMap());
        String type = Objects.requireNonNullElse(request.getContentType(), "");
        if (type.toLowerCase(Locale.ROOT).startsWith(MediaType.MULTIPART_FORM_DATA_VALUE)) {
            readForm(request, files, given);
        } else {
            files.receive("", body);
        }
        return Parameters.read(given, reader);
    }

    private static void readForm(HttpServletRequest request, NamedReceiver files, Map<String, List<String>> given) {
        FileUpload form = new FileUpload();
        form.setHeaderEncoding(UTF_8.name());
        try {
            FileItemIterator parts = form.getItemIterator(new ServletRequestContext(request));
            for (int count = 1; parts.hasNext(); count++) {
                if (count > MOST_PARTS) {
                    throw Refusal.tooLarge("form-too-large", "a form may have at most " + MOST_PARTS + " parts");
                }
                FileItemStream part = parts.next();
                if (part.isFormField() && !part.getFieldName().equals("file")) {
                    given.computeIfAbsent(part.getFieldName(), name -> new ArrayList<>())
                            .add(field(part));
                } else {
                    files.receive(nameOf(part), part.openStream());
                }
            }
        } catch (IOException e) {
            throw Refusal.invalid(
                    "", "the body is not a whole multipart form with the boundary that Content-Type names");
        }
    }

    private static String nameOf(FileItemStream part) {
        try {
            return Objects.requireNonNullElse(part.getName(), "");
        } catch (InvalidFileNameException e) {
            throw Refusal.invalid("", "the name of a file in the form has a null character");
        }
    }

    private static String field(FileItemStream part) throws IOException {
        byte[] text = part.openStream().readNBytes(LONGEST_FIELD + 1);
        if (text.length > LONGEST_FIELD) {
            throw Refusal.tooLarge("form-too-large", "a form's field may have at most " + LONGEST_FIELD + " bytes");
        }
        return new String(text, UTF_8);
    }
}
