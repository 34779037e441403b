package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Whether a fleet can follow a target, and who does what. */
public record DispatchAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(allowableValues = {"delivered", "impossible", "undecided"})
        String status,

        @Schema(description = "The nearest deliverable point found")
        double[] kw,

        @Schema(description = "For an instant, and with network.reactive")
        double @Nullable [] kvar,

        @Schema(description = "The largest miss on any axis")
        double deviationKw,

        @Schema(description = "With cheapest: the sites' bills plus the owners' costs") @Nullable
        Double cost,

        @Schema(description = "When impossible: a·x ≤ b holds for all that the fleet can do, and fails for the target")
        @Nullable
        Cut cut,

        @Schema(description = "Where the query has a network") @Nullable
        NetworkState network,

        @JsonUnwrapped Breakdown breakdown,
        @Nullable List<Setpoint> setpoints)
        implements ScheduleAnswer {

    /** A half-space. */
    public record Cut(double[] a, double b) {}
}
