package dev.flexsum.web.query;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.query.OptimizeQuery;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What should the fleet do? */
public record OptimizeRequest(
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

        @Schema(
                allowableValues = {"exact", "boxes", "hull", "homothet"},
                defaultValue = "exact")
        @Nullable
        String method,

        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ObjectiveRequest objective,

        @Schema(description = "The rest of the demand: net is this plus the fleet's kW") @Nullable
        Series baseLoadKw,

        @Nullable List<LimitRequest> limits,

        @Schema(
                description = "Stop when value − bound is within this share of the objective's size",
                defaultValue = "0.0001")
        @Nullable
        Double tolerance,

        @Schema(description = "Also answer each device's share", defaultValue = "false") @Nullable
        Boolean setpoints,

        @Schema(description = BY_TYPE, defaultValue = "false") @Nullable
        Boolean byType,

        @Schema(description = TRACE) @Nullable List<String> trace)
        implements QueryRequest {

    private static final double DEFAULT_TOLERANCE = 1e-4;

    OptimizeQuery.Query toQuery(RequestReader reader) {
        Method chosen = reader.method("to optimize", Method.EXACT, Method.BOXES, Method.HULL, Method.HOMOTHET);
        Series baseKw = reader.orZero("/baseLoadKw", baseLoadKw);
        List<LimitRequest> given = Objects.requireNonNullElse(limits, List.of());
        reader.count("/limits", given.size(), 0, 0, reader.limits().gridLimits());
        ObjectiveRequest goal = objective != null ? objective : ObjectiveRequest.MISSING;
        return new OptimizeQuery.Query(
                chosen,
                reader.boxes(),
                goal.toObjective(reader, baseKw.mean(reader.window())),
                IntStream.range(0, given.size())
                        .mapToObj(g -> given.get(g).toLimit(reader, "/limits/" + g, baseKw))
                        .toList(),
                reader.number("/tolerance", tolerance, DEFAULT_TOLERANCE, Range.FRACTION),
                RequestReader.wanted(Boolean.TRUE.equals(setpoints), byType, trace));
    }
}
