package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What it costs a fleet to shift its profile. */
public record OfferAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(
                description = "optimal: every point is there, at its least cost. feasible: deliverable, not proved so",
                allowableValues = {"optimal", "feasible"})
        String status,

        @Schema(description = "The fleet's own power without a shift")
        double[] baselineKw,

        @Schema(description = "What following it costs, with all bills and owners' costs")
        double baselineCost,

        @Schema(description = "Evenly spaced shifts, ascending to the largest")
        List<OfferPoint> points) {

    /** One shift. */
    public record OfferPoint(
            @Schema(description = "Unsigned; it is held in every step of the window")
            double kw,

            @Schema(description = "What it adds to baselineCost")
            double cost,

            @Schema(description = "The fleet's own power, which dispatch takes as targetKw")
            double[] profileKw,

            @Schema(
                    description =
                            "Whether the profile misses a need that has a price, so that dispatch must be given softNeeds")
            boolean softNeeds,

            @Nullable List<Setpoint> setpoints) {}
}
