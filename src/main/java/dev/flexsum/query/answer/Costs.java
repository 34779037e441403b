package dev.flexsum.query.answer;

import io.swagger.v3.oas.annotations.media.Schema;

/** The parts of a cost objective's value. */
public record Costs(
        @Schema(description = "The objective's own tariff, on net power")
        double fleet,

        @Schema(description = "The sites' bills") double bills,

        @Schema(description = "Wear, shortfall, discomfort and curtailment, less end values and the value of load")
        double devices,

        @Schema(description = "The penalties of the limits that are passed")
        double limits) {}
