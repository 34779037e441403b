package dev.flexsum.query.answer;

import io.swagger.v3.oas.annotations.media.Schema;

/** What the fleet does when nobody steers it. */
public record Baseline(
        @Schema(description = "The fleet's power in the natural schedule")
        double[] kw,

        @Schema(description = "The same objective at that schedule")
        double value,

        @Schema(description = "Whether it keeps the limits of the query, of the sites and of the network")
        boolean keepsLimits) {}
