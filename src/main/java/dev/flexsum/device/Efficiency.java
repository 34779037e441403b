package dev.flexsum.device;

import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.storage.StateLaw;

/** The conversion losses of a battery or a car. */
public record Efficiency(
        @Field(
                value = "The share of drawn energy that is stored",
                unit = Unit.FRACTION,
                range = Range.EFFICIENCY,
                orElse = 1)
        double chargeEfficiency,

        @Field(
                value = "The share of spent energy that is given",
                unit = Unit.FRACTION,
                range = Range.EFFICIENCY,
                orElse = 1)
        double dischargeEfficiency) {

    StateLaw lawOver(double hours, double keepPerHour) {
        return StateLaw.ofEnergy(hours, keepPerHour, chargeEfficiency, dischargeEfficiency);
    }
}
