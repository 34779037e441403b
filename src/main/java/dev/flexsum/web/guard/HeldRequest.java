package dev.flexsum.web.guard;

import jakarta.servlet.ServletInputStream;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.util.Collections;
import java.util.Enumeration;
import java.util.List;
import java.util.Objects;
import org.springframework.http.HttpHeaders;

/** A request whose body has been read and unpacked. Its length is that of the unpacked body. */
final class HeldRequest extends HttpServletRequestWrapper {
    private final HeldBody body;

    HeldRequest(HttpServletRequest request, HeldBody body) {
        super(request);
        this.body = body;
    }

    @Override
    public ServletInputStream getInputStream() {
        return body;
    }

    @Override
    public BufferedReader getReader() throws IOException {
        return new BufferedReader(
                new InputStreamReader(body, Objects.requireNonNullElse(getCharacterEncoding(), "UTF-8")));
    }

    @Override
    public long getContentLengthLong() {
        return body.length();
    }

    @Override
    public int getContentLength() {
        return body.length() > Integer.MAX_VALUE ? -1 : (int) body.length();
    }

    @Override
    public String getHeader(String name) {
        return isLength(name) ? Long.toString(body.length()) : super.getHeader(name);
    }

    @Override
    public Enumeration<String> getHeaders(String name) {
        return isLength(name) ? Collections.enumeration(List.of(getHeader(name))) : super.getHeaders(name);
    }

    private static boolean isLength(String header) {
        return HttpHeaders.CONTENT_LENGTH.equalsIgnoreCase(header);
    }
}
