package dev.flexsum.query.answer;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;

/** What each site may draw and give. */
public record EnvelopesAnswer(
        @JsonUnwrapped AnswerHeader header,

        @Schema(description = "One for each outermost site, ordered by id")
        List<OperatingEnvelope> envelopes) {

    /** The range of one site's meter. */
    public record OperatingEnvelope(
            String id,

            @Schema(description = "Per step, the most that its meter may draw")
            double[] maxImportKw,

            @Schema(description = "Per step, the most that its meter may give, unsigned")
            double[] maxExportKw) {}
}
