package dev.flexsum.web.query;

import dev.flexsum.device.value.Series;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields that every query takes, whatever it asks: how long it may run, and how it reads the fleet. */
public record RunFields(
        @Schema(description = "How long the query may run; PT30S by default") @Nullable
        Duration timeLimit,

        @Schema(description = "Answer 422 devices-excluded instead of leaving a device out", defaultValue = "false")
        @Nullable
        Boolean strict,

        @Schema(description = "Series by name, which go before the fleet's own of those names") @Nullable
        Map<String, Series> series) {}
