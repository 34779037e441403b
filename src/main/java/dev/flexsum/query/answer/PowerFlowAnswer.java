package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import tools.jackson.databind.annotation.JsonSerialize;

/** The state of a feeder in each step. */
public record PowerFlowAnswer(
        @JsonUnwrapped AnswerHeader header,
        @Schema(description = "Every phase of every bus") List<NodeVoltage> nodes,

        @Schema(description = "Every line and transformer that has a rating")
        List<BranchLoading> branches,

        @Schema(description = "What the feeder draws from the grid behind it")
        double[] sourceKw,

        double[] sourceKvar,
        double[] lossKw) {
    /** One phase of a bus. */
    public record NodeVoltage(
            String bus,
            @Schema(allowableValues = {"a", "b", "c"}) String phase,

            @Schema(description = "Phase to neutral") @JsonSerialize(using = SevenDigits.class)
            float[] volts,

            @JsonSerialize(using = SevenDigits.class) float[] voltagePu) {}

    /** A line or a transformer. */
    public record BranchLoading(
            String id,

            @Schema(description = "The highest phase current over the rated one")
            @JsonSerialize(using = SevenDigits.class)
            float[] loading) {}
}
