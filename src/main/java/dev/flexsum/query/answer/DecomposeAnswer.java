package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One device's boxes. */
public record DecomposeAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(description = "Stage by stage. Every point of each can be delivered")
        List<StagedBox> boxes,

        @Schema(
                description =
                        "The share of the set's area or volume in the boxes up to each stage; absent where the set is flat or not convex")
        double @Nullable [] coverageByStage) {

    /** A box, and the stage that found it. */
    public record StagedBox(int stage, double[] lower, double[] upper) {}
}
