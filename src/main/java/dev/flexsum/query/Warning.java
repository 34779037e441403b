package dev.flexsum.query;

import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Something that the caller should know about an answer. */
public record Warning(
        @Schema(description = "Absent where it is about the whole fleet") @Nullable
        String device,

        @Schema(example = "limit-relaxed") String code,
        String detail) {}
