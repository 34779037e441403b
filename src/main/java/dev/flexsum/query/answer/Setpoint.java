package dev.flexsum.query.answer;

import dev.flexsum.linalg.Vectors;
import io.swagger.v3.oas.annotations.media.Schema;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One device's share. */
public record Setpoint(
        String id,

        @Schema(description = "One per step; positive is drawn from the grid")
        double[] kw,

        @Schema(description = "For an instant, and with network.reactive")
        double @Nullable [] kvar,

        @Schema(description = "For a site, whose kw is its base load: that plus all that is behind it")
        double @Nullable [] meterKw,

        @Schema(description = "For a site with a tariff: what its meter costs") @Nullable
        Double bill,

        @Schema(description = "From reserve: its share of the bid up, per step")
        double @Nullable [] upKw,

        @Schema(description = "From reserve: its share of the bid down, per step")
        double @Nullable [] downKw) {

    /** One that holds no reserve. */
    public Setpoint(
            String id, double[] kw, double @Nullable [] kvar, double @Nullable [] meterKw, @Nullable Double bill) {
        this(id, kw, kvar, meterKw, bill, null, null);
    }

    /** Whether all its powers are 0 throughout, and it has nothing to pay. */
    public boolean idle() {
        return (bill == null || bill == 0)
                && Stream.of(kw, kvar, meterKw, upKw, downKw)
                        .allMatch(powers -> powers == null || Vectors.largestMagnitude(powers) == 0);
    }

    public Setpoint holding(double[] up, double[] down) {
        return new Setpoint(id, kw, kvar, meterKw, bill, PowerRounding.all(up), PowerRounding.all(down));
    }
}
