package dev.flexsum.query.answer;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Views of a schedule that are smaller than all of its setpoints.
 *
 * @param kwByType the fleet's power, by device type
 * @param traces the power and state of chosen devices
 */
public record Breakdown(
        @Schema(description = "With byType: the fleet's kW, by device type") @Nullable
        Map<String, double[]> kwByType,

        @Schema(description = "With trace: the power and state of those devices") @Nullable
        List<Trace> traces) {

    /** One device's setpoints, with its state after each step. */
    public record Trace(
            String id,
            double[] kw,
            double @Nullable [] kvar,

            @Schema(description = "What state holds: soc, deliveredKwh or temperatureC") @Nullable
            String stateField,

            @Schema(description = "After each step") double @Nullable [] state) {}
}
