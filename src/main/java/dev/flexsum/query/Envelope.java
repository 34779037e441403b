package dev.flexsum.query;

import dev.flexsum.aggregate.OuterBounds;
import dev.flexsum.geometry.Box;
import io.swagger.v3.oas.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** Outer bounds of the true set, one value per step. Not every point inside them can be delivered. */
public record Envelope(
        double[] minKw,
        double[] maxKw,

        @Schema(description = "Cumulative, at the meter; on a horizon")
        double @Nullable [] minKwh,

        double @Nullable [] maxKwh,
        @Schema(description = "For an instant") double @Nullable [] minKvar,
        double @Nullable [] maxKvar) {

    static Envelope ofHorizon(OuterBounds bounds) {
        return new Envelope(
                Printed.all(bounds.power().lower()),
                Printed.all(bounds.power().upper()),
                Printed.all(bounds.energy().lower()),
                Printed.all(bounds.energy().upper()),
                null,
                null);
    }

    static Envelope ofInstant(Box bounds) {
        return new Envelope(
                Printed.axis(bounds.lower(), 0),
                Printed.axis(bounds.upper(), 0),
                null,
                null,
                Printed.axis(bounds.lower(), 1),
                Printed.axis(bounds.upper(), 1));
    }
}
