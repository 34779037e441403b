package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Refusal;
import dev.flexsum.query.MarketTerms;
import dev.flexsum.query.context.SetpointChoice;
import dev.flexsum.query.method.Method;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The fields that {@code reserve} and {@code offer} take as {@code optimize} does. */
public record MarketFields(
        @Schema(description = "The steps to plan for", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        Horizon horizon,

        QueryFields.@Nullable SelectRequest select,

        @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
        ObjectiveRequest objective,

        @Schema(description = "The rest of the demand: net is this plus the fleet's kW") @Nullable
        Series baseLoadKw,

        @Nullable List<LimitRequest> limits,
        @Nullable NetworkRequest network,

        @Schema(description = "Also answer each device's share", defaultValue = "false") @Nullable
        Boolean setpoints,

        @Schema(description = "Leave out the setpoints that are 0 throughout", defaultValue = "false") @Nullable
        Boolean omitIdle,

        @Schema(
                description = "Whether limits hold for the mean of each step, or at each moment",
                allowableValues = {"mean", "always"},
                defaultValue = "mean")
        @Nullable
        String limitsHold,

        @JsonUnwrapped RunFields run) {

    /** Nothing else can be read without the horizon. */
    QueryFields shared() {
        if (horizon == null) {
            throw Refusal.invalid("/horizon", "is required");
        }
        return new QueryFields(horizon, null, select, null, null, limitsHold, run);
    }

    MarketTerms toTerms(RequestReader reader) {
        Series baseKw = reader.orZero("/baseLoadKw", baseLoadKw);
        return new MarketTerms(
                Objects.requireNonNullElse(objective, ObjectiveRequest.MISSING)
                        .toCost(reader, baseKw.mean(reader.window())),
                LimitRequest.toLimits(limits, reader, baseKw, true),
                MethodChoice.network(reader, network, Method.EXACT),
                SetpointChoice.of(setpoints, omitIdle));
    }
}
