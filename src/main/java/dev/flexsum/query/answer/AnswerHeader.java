package dev.flexsum.query.answer;

import dev.flexsum.device.value.Horizon;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What every answer starts with. */
public record AnswerHeader(
        @Schema(description = "The set that the answer is about")
        String method,

        @Schema(description = "How many devices took part") int devices,

        @Schema(description = "How many of them can draw or give any power")
        int activeDevices,

        long fleetVersion,

        @Schema(description = "The steps that the answer is for") @Nullable
        Horizon horizon,

        @Schema(description = "The moment that the answer is for") @Nullable
        Moment instant,

        List<Warning> warnings,

        @Schema(description = "All of them; warnings holds the first 100")
        int warningCount) {

    /** An instant, with its defaults filled in. */
    public record Moment(OffsetDateTime at, Duration holdFor) {}

    /** The horizon, or the one step for which the instant is held. */
    public Horizon window() {
        return instant != null ? new Horizon(instant.at(), instant.holdFor(), 1) : Objects.requireNonNull(horizon);
    }
}
