package dev.flexsum.web.query;

import dev.flexsum.device.value.Horizon;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** What are one device's boxes? */
public record DecomposeRequest(
        @Schema(description = HORIZON) @Nullable Horizon horizon,
        @Schema(description = INSTANT) @Nullable InstantRequest instant,

        @Schema(description = "With prototype aspect, the devices among which the prototype is found") @Nullable
        SelectRequest select,

        @Schema(description = SIDES, defaultValue = "24") @Nullable
        Integer polygonSides,

        @Nullable BoxesRequest boxes,
        @Schema(description = TIME_LIMIT) @Nullable Duration timeLimit,

        @Schema(description = STRICT, defaultValue = "false") @Nullable
        Boolean strict,

        @Schema(
                description = LIMITS_HOLD,
                allowableValues = {"mean", "always"},
                defaultValue = "mean")
        @Nullable
        String limitsHold,

        @Schema(allowableValues = "boxes") @Nullable String method,

        @Schema(description = "Sample the coverage on a horizon of up to 8 steps", defaultValue = "false") @Nullable
        Boolean coverage)
        implements QueryRequest {}
