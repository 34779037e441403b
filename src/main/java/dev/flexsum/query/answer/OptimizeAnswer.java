package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fleet should do. */
public record OptimizeAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(
                description = "optimal: within tolerance, on the method's set. feasible: deliverable, not proved best",
                allowableValues = {"optimal", "feasible"})
        String status,

        @Schema(description = "The objective at kw; for a cost, with all bills and owners' costs")
        double value,

        @Schema(description = "For a cost: the parts of value") @Nullable
        Costs costs,

        @Schema(description = "A proved lower bound on the objective; for method exact") @Nullable
        Double bound,

        @Schema(description = "The fleet's own power, without base load")
        double[] kw,

        @Schema(description = "For an instant, and with network.reactive")
        double @Nullable [] kvar,

        @Schema(description = "Where asked for: the natural schedule, to compare with") @Nullable
        Baseline baseline,

        @Schema(description = "Where the query has limits: those that bind, and what one more kW is worth") @Nullable
        List<BindingLimit> bindingLimits,

        @Schema(description = "Where the query has a network") @Nullable
        NetworkState network,

        @JsonUnwrapped Breakdown breakdown,
        @Nullable List<Setpoint> setpoints)
        implements ScheduleAnswer {}
