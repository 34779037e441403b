package dev.flexsum.web.guard;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import jakarta.servlet.http.HttpServletRequest;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.Objects;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.springframework.http.HttpHeaders;
import org.springframework.util.unit.DataSize;

/** Reads a body into memory, unpacks it, and stops at the first part that passes a limit. */
final class BodyReader {
    private static final int PART_BYTES = 32 * 1024;

    private final long mostBytes;
    private final BodyBudget budget;

    BodyReader(DataSize bodySize, BodyBudget budget) {
        this.mostBytes = bodySize.toBytes();
        this.budget = budget;
    }

    HeldBody read(HttpServletRequest request, BodyBudget.Share share) {
        boolean gzipped = isGzipped(request);
        requireWithinLimit(request.getContentLengthLong());
        budget.requireCouldFit(request.getContentLengthLong());
        BodyWeight weight = BodyWeight.of(request);
        try {
            HeldBody sent = hold(request.getInputStream(), gzipped ? BodyWeight.COMPRESSED : weight, share);
            return gzipped ? unpack(sent, weight, share) : sent;
        } catch (IOException e) {
            throw Refusal.invalid("", "the body broke off before its end");
        }
    }

    /** The JDK's own gzip reader recurses once per empty member, and ignores whatever follows a damaged one. */
    private HeldBody unpack(HeldBody sent, BodyWeight weight, BodyBudget.Share share) {
        try (InputStream plain = GzipCompressorInputStream.builder()
                .setInputStream(sent)
                .setDecompressConcatenated(true)
                .get()) {
            return hold(plain, weight, share);
        } catch (IOException e) {
            throw Refusal.invalid("", "Content-Encoding says gzip, but the body is not gzip or is cut short");
        }
    }

    private HeldBody hold(InputStream source, BodyWeight weight, BodyBudget.Share share) throws IOException {
        HeldBody body = new HeldBody();
        for (byte[] part = source.readNBytes(PART_BYTES); part.length > 0; part = source.readNBytes(PART_BYTES)) {
            requireWithinLimit(body.length() + part.length);
            share.reserve(weight.heapBytes(part));
            body.add(part);
        }
        return body;
    }

    private void requireWithinLimit(long bytes) {
        if (bytes > mostBytes) {
            throw Refusal.tooLarge(
                    "body-too-large",
                    "a body may have " + mostBytes
                            + " bytes, also after gzip (flexsum.limits.body-size); send it in smaller batches");
        }
    }

    private static boolean isGzipped(HttpServletRequest request) {
        String encoding = Objects.requireNonNullElse(request.getHeader(HttpHeaders.CONTENT_ENCODING), "");
        return switch (encoding.toLowerCase(Locale.ROOT)) {
            case "gzip", "x-gzip" -> true;
            case "", "identity" -> false;
            default ->
                throw new Refusal(
                        Refusal.Kind.INVALID,
                        "unsupported-encoding",
                        "Content-Encoding " + Faults.quote(encoding) + " is not supported; use gzip or none");
        };
    }
}
