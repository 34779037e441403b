package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.flexsum.aggregate.coverage.Coverage;
import dev.flexsum.geometry.Box;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fleet can do. */
public record AggregateAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(description = "For boxes and hull; the stage-0 sum first") @Nullable
        List<Box> boxes,

        @Schema(description = "The set is their union") @Nullable
        List<Region> polytopes,

        OuterBoundsAnswer envelope,

        @Schema(description = "The share of the true set's area or volume; absent where that is flat or not convex")
        @Nullable
        Coverage coverage) {}
