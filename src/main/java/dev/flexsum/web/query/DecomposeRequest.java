package dev.flexsum.web.query;

import dev.flexsum.aggregate.SampledSum;
import dev.flexsum.device.Horizon;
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
        @Schema(allowableValues = "boxes") @Nullable String method,

        @Schema(description = "Sample the coverage on a horizon of up to 8 steps", defaultValue = "false") @Nullable
        Boolean coverage)
        implements QueryRequest {

    /** Whether the coverage is to be sampled. */
    boolean sampled(RequestReader reader) {
        boolean sampled = Boolean.TRUE.equals(coverage) && !reader.isInstant();
        int steps = reader.window().steps();
        if (sampled && steps > SampledSum.MOST_STEPS) {
            reader.unanswerable(
                    "coverage-unavailable",
                    "/coverage",
                    "can be sampled for at most " + SampledSum.MOST_STEPS + " steps, not " + steps);
        }
        return sampled;
    }
}
