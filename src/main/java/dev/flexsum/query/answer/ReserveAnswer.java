package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.time.OffsetDateTime;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** How much reserve a fleet should sell, and who holds it. */
public record ReserveAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(
                description = "optimal: within tolerance of the best gain. feasible: safe, not proved best",
                allowableValues = {"optimal", "feasible"})
        String status,

        @Schema(description = "The plan's cost, less revenue")
        double value,

        @Schema(description = "A proved lower bound on the value")
        double bound,

        @Schema(description = "What the bids earn") double revenue,

        @Schema(description = "The cost of the cheapest plan that holds no reserve")
        double valueWithoutReserve,

        @Schema(description = "The plan: the fleet's own power, without base load")
        double[] kw,

        @Schema(description = "With network.reactive. It stays the same during an activation")
        double @Nullable [] kvar,

        List<ReserveBlock> blocks,

        @Schema(description = "Where the query has a network: the plan's flows, and what binds in it or under a call")
        @Nullable
        NetworkState network,

        @Nullable List<Setpoint> setpoints)
        implements ScheduleAnswer {

    /** The bids of one block. */
    public record ReserveBlock(
            OffsetDateTime start,
            OffsetDateTime end,

            @Schema(description = "By how much the fleet can be called to draw less")
            double upKw,

            @Schema(description = "By how much it can be called to draw more")
            double downKw) {}
}
