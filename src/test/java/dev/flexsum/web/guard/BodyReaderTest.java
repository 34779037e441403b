package dev.flexsum.web.guard;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import dev.flexsum.fault.Refusal;
import dev.flexsum.settings.Capacity;
import dev.flexsum.testing.Gzip;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import org.assertj.core.api.AbstractThrowableAssert;
import org.junit.jupiter.api.Test;
import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.util.unit.DataSize;

class BodyReaderTest {
    private static final int MB = 1 << 20;

    private final BodyBudget budget = budget(DataSize.ofMegabytes(8));
    private final BodyReader reader = new BodyReader(DataSize.ofMegabytes(1), budget);

    @Test
    void aBodyAtTheLimitArrivesWholePlainOrGzipped() throws IOException {
        byte[] body = "0123456789abcdeé".repeat(MB / 17).getBytes(UTF_8);

        assertThat(reader.read(json(body), budget.open()).readAllBytes()).isEqualTo(body);
        assertThat(reader.read(gzipped(Gzip.of(body)), budget.open()).readAllBytes())
                .isEqualTo(body);
    }

    @Test
    void theSizeLimitHoldsBeforeAndAfterGzip() {
        assertRefused(json(new byte[MB + 1]), Refusal.Kind.TOO_LARGE).hasMessageContaining("body-size");
        assertRefused(gzipped(Gzip.of(new byte[20 * MB])), Refusal.Kind.TOO_LARGE)
                .hasMessageContaining("after gzip");
    }

    @Test
    void manyTinyValuesWeighMoreThanTheirLength() {
        assertRefused(json("\"a\",".repeat(MB / 8).getBytes(UTF_8)), Refusal.Kind.TOO_LARGE)
                .hasMessageContaining("once parsed");
    }

    @Test
    void everyGzipMemberIsRead() throws IOException {
        ByteArrayOutputStream members = new ByteArrayOutputStream();
        members.write(Gzip.of("first ".getBytes(UTF_8)));
        byte[] empty = Gzip.of(new byte[0]);
        for (int i = 0; i < 30_000; i++) {
            members.write(empty);
        }
        members.write(Gzip.of("last".getBytes(UTF_8)));

        assertThat(reader.read(gzipped(members.toByteArray()), budget.open())).hasContent("first last");
    }

    @Test
    void damagedGzipAndOtherEncodingsAreInvalid() {
        byte[] whole = Gzip.of("{}".getBytes(UTF_8));
        MockHttpServletRequest brotli = json(whole);
        brotli.addHeader("Content-Encoding", "br");

        assertRefused(gzipped(Arrays.copyOf(whole, whole.length - 3)), Refusal.Kind.INVALID);
        assertRefused(gzipped("{}".getBytes(UTF_8)), Refusal.Kind.INVALID);
        assertRefused(brotli, Refusal.Kind.INVALID).hasMessageContaining("'br'");
    }

    @Test
    void largeBodiesLeaveRoomForTelemetry() throws IOException {
        try (BodyBudget.Share others = budget.open()) {
            others.reserve(7 * MB);

            assertRefused(json(new byte[MB / 2]), Refusal.Kind.BUSY);
            assertThat(budget.reservedBytes()).isEqualTo(7 * MB);
            assertThat(reader.read(json(new byte[10_000]), budget.open()).readAllBytes())
                    .hasSize(10_000);
        }
    }

    @Test
    void aBatchOfDevicesWeighsOnlyItsLength() {
        MockHttpServletRequest batch = json("{},".repeat(MB / 4).getBytes(UTF_8));
        batch.setRequestURI("/api/v1/fleets/north/devices");

        reader.read(batch, budget.open());

        assertThat(budget.reservedBytes()).isEqualTo(batch.getContentLengthLong());
    }

    private AbstractThrowableAssert<?, Refusal> assertRefused(MockHttpServletRequest request, Refusal.Kind kind) {
        try (BodyBudget.Share share = budget.open()) {
            return assertThat(assertThatExceptionOfType(Refusal.class)
                    .isThrownBy(() -> reader.read(request, share))
                    .returns(kind, Refusal::kind)
                    .actual());
        }
    }

    private static BodyBudget budget(DataSize size) {
        return new BodyBudget(new Capacity(null, size, null, 0, Duration.ZERO));
    }

    private static MockHttpServletRequest json(byte[] body) {
        MockHttpServletRequest request = new MockHttpServletRequest("POST", "/");
        request.setContentType("application/json");
        request.setContent(body);
        return request;
    }

    private static MockHttpServletRequest gzipped(byte[] body) {
        MockHttpServletRequest request = json(body);
        request.addHeader("Content-Encoding", "gzip");
        return request;
    }
}
