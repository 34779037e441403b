package dev.flexsum.web.guard;

import jakarta.servlet.http.HttpServletRequest;
import java.util.Arrays;
import java.util.Locale;
import org.springframework.security.web.servlet.util.matcher.PathPatternRequestMatcher;
import org.springframework.security.web.util.matcher.RequestMatcher;

/**
 * Estimates the heap that a body will take once it is parsed. Its length alone says little: {@code "a",} becomes an
 * object fifteen times its size, and a digit becomes next to nothing. So each byte that opens or ends a value is
 * charged for that value. The same bytes inside a text are charged too, which errs on the safe side.
 */
final class BodyWeight {
    static final BodyWeight COMPRESSED = new BodyWeight(4);

    private static final BodyWeight JSON =
            new BodyWeight(2).with(",", 16).with("\"", 24).with("[", 48).with("{", 192);
    private static final BodyWeight XML = new BodyWeight(4).with("<=", 192);

    /** Tables and batches of devices are read as streams, and the registry counts the devices that they give. */
    private static final BodyWeight STREAMED = new BodyWeight(1);

    private static final RequestMatcher BATCHES = PathPatternRequestMatcher.pathPattern("/api/v1/fleets/*/devices");

    private final int[] heapBytesByValue = new int[256];

    private BodyWeight(int perByte) {
        Arrays.fill(heapBytesByValue, perByte);
    }

    private BodyWeight with(String marks, int heapBytes) {
        marks.chars().forEach(mark -> heapBytesByValue[mark] = heapBytes);
        return this;
    }

    static BodyWeight of(HttpServletRequest request) {
        String contentType = request.getContentType();
        String type =
                contentType == null ? "" : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        if (type.endsWith("json")) {
            return BATCHES.matches(request) ? STREAMED : JSON;
        }
        return type.endsWith("xml") ? XML : STREAMED;
    }

    long heapBytes(byte[] part) {
        long sum = 0;
        for (byte value : part) {
            sum += heapBytesByValue[value & 0xff];
        }
        return sum;
    }
}
