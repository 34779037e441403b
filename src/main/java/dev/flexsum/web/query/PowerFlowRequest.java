package dev.flexsum.web.query;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.fault.Faults;
import dev.flexsum.query.PowerFlowQuery;
import dev.flexsum.query.answer.PowerFlowAnswer;
import dev.flexsum.settings.Limits;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What do these setpoints do to the feeder? */
public record PowerFlowRequest(
        @Schema(description = "The steps to solve. Give this or instant") @Nullable
        Horizon horizon,

        @Schema(description = "The one step to solve; now, where there is no horizon")
        QueryFields.@Nullable InstantRequest instant,

        @Schema(description = "As the queries that plan answer them. A device without one keeps its natural schedule")
        @Nullable
        List<SetpointRequest> setpoints,

        @Nullable NetworkRequest network,

        @JsonUnwrapped RunFields run)
        implements QueryRequest<PowerFlowAnswer> {
    /** One device's power. */
    public record SetpointRequest(
            @Schema(requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
            String id,

            @Schema(description = "For a site, its base load", requiredMode = Schema.RequiredMode.REQUIRED) @Nullable
            Series kw,

            @Schema(description = "On top of what its power factor gives; 0 by default") @Nullable
            Series kvar,

            @Schema(description = "Not read") double @Nullable [] meterKw,
            @Schema(description = "Not read") @Nullable Double bill,
            @Schema(description = "Not read") double @Nullable [] upKw,
            @Schema(description = "Not read") double @Nullable [] downKw) {}

    @Override
    public QueryFields shared() {
        return new QueryFields(horizon, instant, null, null, null, null, run);
    }

    /** Its steps are not coupled, so it takes as many as a series may have. */
    @Override
    public int mostSteps(Limits limits) {
        return Math.max(limits.steps(), limits.seriesLength());
    }

    @Override
    public PowerFlowQuery toQuery(RequestReader reader) {
        List<PowerFlowQuery.Given> given = new ArrayList<>();
        Set<String> ids = new HashSet<>();
        for (SetpointRequest setpoint : Objects.requireNonNullElse(setpoints, List.<SetpointRequest>of())) {
            String pointer = "/setpoints/" + given.size();
            if (setpoint.id() == null || !ids.add(setpoint.id())) {
                reader.fault(
                        pointer + "/id",
                        setpoint.id() == null
                                ? "is required"
                                : Faults.quote(setpoint.id()) + " has a setpoint already");
            }
            given.add(new PowerFlowQuery.Given(
                    Objects.requireNonNullElse(setpoint.id(), ""),
                    reader.mean(pointer + "/kw", setpoint.kw(), Range.ANY),
                    reader.mean(
                            pointer + "/kvar",
                            Objects.requireNonNullElse(setpoint.kvar(), new Series.Constant(0)),
                            Range.ANY)));
        }
        return new PowerFlowQuery(
                Objects.requireNonNullElse(network, NetworkRequest.DEFAULTS).toOptions(reader), given);
    }
}
