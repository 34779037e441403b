package dev.flexsum.web.fleet;

import dev.flexsum.device.Device;
import dev.flexsum.device.HeapEstimate;
import dev.flexsum.fault.Refusal;
import io.swagger.v3.oas.annotations.media.Schema;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Some of a fleet's devices. The cursor holds the last id, so pages neither skip nor repeat while the fleet changes. */
record DevicePage(
        List<Device> devices,

        @Schema(description = "The cursor of the next page; absent on the last") @Nullable
        String next) {
    private static final long MOST_BYTES = 32 << 20;

    /** The first of the candidates that pass a filter: as many as the limit, or fewer where they are very large. */
    static DevicePage of(List<Device> candidates, Predicate<Device> filter, int limit) {
        List<Device> page = new ArrayList<>();
        long bytes = 0;
        for (Device device : candidates) {
            if (!filter.test(device)) {
                continue;
            }
            if (page.size() == limit || bytes > MOST_BYTES) {
                byte[] lastId = page.get(page.size() - 1).id().getBytes(StandardCharsets.UTF_8);
                return new DevicePage(
                        page, Base64.getUrlEncoder().withoutPadding().encodeToString(lastId));
            }
            page.add(device);
            bytes += HeapEstimate.of(device);
        }
        return new DevicePage(page, null);
    }

    /** The id after which a cursor's page begins. */
    static String idBefore(String cursor) {
        try {
            return StandardCharsets.UTF_8
                    .newDecoder()
                    .decode(ByteBuffer.wrap(Base64.getUrlDecoder().decode(cursor)))
                    .toString();
        } catch (IllegalArgumentException | CharacterCodingException e) {
            throw badParameter("cursor must be the 'next' of an earlier page");
        }
    }

    static Refusal badParameter(String fault) {
        return new Refusal(Refusal.Kind.INVALID, "invalid-parameter", "the parameter " + fault);
    }
}
