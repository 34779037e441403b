package dev.flexsum.query.answer;

import dev.flexsum.fault.Faults;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Something that the caller should know about an answer. */
public record Warning(
        @Schema(description = "Absent where it is about the whole fleet") @Nullable
        String device,

        @Schema(example = "limit-relaxed") String code,
        String detail) {

    public String describe() {
        return "for " + Faults.quote(String.valueOf(device)) + ", " + detail;
    }
}
