package dev.flexsum.query.answer;

import io.swagger.v3.oas.annotations.media.Schema;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a schedule does to the feeder, by step, under the AC equations. */
public record NetworkState(
        @Schema(description = "The lowest at any node that has a device or a load")
        double[] minVoltagePu,

        double[] maxVoltagePu,

        @Schema(description = "The highest of any line or transformer")
        double[] maxLoading,

        double[] lossKw,

        @Schema(description = "The nodes and branches at whose limits the schedule runs")
        List<BindingNetworkLimit> binding) {
    /** One phase of a bus or of a branch, at one of the network's limits. */
    public record BindingNetworkLimit(
            @Schema(allowableValues = {"minVoltagePu", "maxVoltagePu", "maxLoading"})
            String limit,

            @Schema(description = "For a voltage") @Nullable String bus,
            @Schema(description = "For a loading") @Nullable String branch,
            @Nullable String phase,

            @Schema(description = "The steps at which it binds, from 0")
            int[] steps,

            @Schema(
                    description =
                            "For each of those, the rate at which the objective falls as the limit gives way, per unit")
            double[] valuePerPu,

            @Schema(description = "The same for all steps at once")
            double totalValuePerPu) {}
}
