package dev.flexsum.web.guard;

import java.util.Arrays;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/**
 * Estimates the heap that a body will take once it is parsed. Its length alone says little: {@code "a",} becomes an
 * object fifteen times its size, and a digit becomes next to nothing. So each byte that opens or ends a value is
 * charged for that value. The same bytes inside a text are charged too, which errs on the safe side.
 */
final class BodyWeight {
    /** For the byte itself, and for its share of the text that is stored. */
    static final int LEAST_PER_BYTE = 2;

    static final BodyWeight COMPRESSED = new BodyWeight(4);

    private static final BodyWeight JSON = new BodyWeight(LEAST_PER_BYTE)
            .with(",", 16)
            .with("\"", 24)
            .with("[", 48)
            .with("{", 192);
    private static final BodyWeight XML = new BodyWeight(4).with("<=", 192);

    /** A table is read row by row from a file, and the registry counts the devices that it gives. */
    private static final BodyWeight TABLE = new BodyWeight(LEAST_PER_BYTE);

    private final int[] heapBytesByValue = new int[256];

    private BodyWeight(int perByte) {
        Arrays.fill(heapBytesByValue, perByte);
    }

    private BodyWeight with(String marks, int heapBytes) {
        marks.chars().forEach(mark -> heapBytesByValue[mark] = heapBytes);
        return this;
    }

    static BodyWeight of(@Nullable String contentType) {
        String type =
                contentType == null ? "" : contentType.split(";", 2)[0].strip().toLowerCase(Locale.ROOT);
        if (type.endsWith("json")) {
            return JSON;
        }
        return type.endsWith("xml") ? XML : TABLE;
    }

    long heapBytes(byte[] part) {
        long sum = 0;
        for (byte value : part) {
            sum += heapBytesByValue[value & 0xff];
        }
        return sum;
    }
}
