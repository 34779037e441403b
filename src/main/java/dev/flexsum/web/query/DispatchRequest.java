package dev.flexsum.web.query;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.DispatchQuery;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Can the fleet follow this, and who does what? */
public record DispatchRequest(
        @Schema(description = HORIZON) @Nullable Horizon horizon,
        @Schema(description = INSTANT) @Nullable InstantRequest instant,
        @Nullable SelectRequest select,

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

        @Schema(allowableValues = "exact", defaultValue = "exact") @Nullable
        String method,

        @Schema(description = "The fleet's own power", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        Series targetKw,

        @Schema(description = "For an instant; 0 by default") @Nullable
        Series targetKvar,

        @Schema(
                description =
                        "The largest miss that counts as delivered; by default 0.0001 × the largest target, and at least 0.0001")
        @Nullable
        Double toleranceKw,

        @Schema(description = "Answer each device's share", defaultValue = "true") @Nullable
        Boolean setpoints,

        @Schema(description = BY_TYPE, defaultValue = "false") @Nullable
        Boolean byType,

        @Schema(description = TRACE) @Nullable List<String> trace)
        implements QueryRequest {

    DispatchQuery.Query toQuery(RequestReader reader) {
        reader.method("to dispatch", Method.EXACT);
        reader.boxes();
        return new DispatchQuery.Query(
                reader.target("", targetKw, targetKvar),
                toleranceKw == null ? null : reader.number("/toleranceKw", toleranceKw, 0, Range.UNSIGNED),
                RequestReader.wanted(!Boolean.FALSE.equals(setpoints), byType, trace));
    }
}
