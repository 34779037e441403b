package dev.flexsum.query.answer;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Faults;
import dev.flexsum.query.context.QueryParameters;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Something that the caller should know about an answer. */
public record Warning(
        @Schema(description = "Absent where it is about the whole fleet") @Nullable
        String device,

        @Schema(example = "limit-relaxed") String code,
        String detail) {

    /** Why a device that can take no part in a query cannot. */
    public static Warning excluded(Device device, QueryParameters parameters) {
        return new Warning(
                device.id(),
                "device-excluded",
                device.whyExcluded(parameters.window(), parameters.instant()).orElseThrow());
    }

    public String describe() {
        return "for " + Faults.quote(String.valueOf(device)) + ", " + detail;
    }
}
