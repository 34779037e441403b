package dev.flexsum.query.answer;

import dev.flexsum.aggregate.minkowski.OuterBounds;
import dev.flexsum.geometry.Box;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Outer bounds of the true set, one value per step. Not every point inside them can be delivered. */
@Schema(name = "Envelope")
public record OuterBoundsAnswer(
        double[] minKw,
        double[] maxKw,

        @Schema(description = "Cumulative, at the meter; on a horizon")
        double @Nullable [] minKwh,

        double @Nullable [] maxKwh,
        @Schema(description = "For an instant") double @Nullable [] minKvar,
        double @Nullable [] maxKvar) {

    public static OuterBoundsAnswer ofHorizon(OuterBounds bounds) {
        return new OuterBoundsAnswer(
                PowerRounding.all(bounds.power().lower()),
                PowerRounding.all(bounds.power().upper()),
                PowerRounding.all(bounds.energy().lower()),
                PowerRounding.all(bounds.energy().upper()),
                null,
                null);
    }

    public static OuterBoundsAnswer ofInstant(Box bounds) {
        return new OuterBoundsAnswer(
                PowerRounding.axis(bounds.lower(), 0),
                PowerRounding.axis(bounds.upper(), 0),
                null,
                null,
                PowerRounding.axis(bounds.lower(), 1),
                PowerRounding.axis(bounds.upper(), 1));
    }
}
