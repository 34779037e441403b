package dev.flexsum.device;

import dev.flexsum.device.value.Unit;
import org.jspecify.annotations.Nullable;

/** What cycling a battery or a car costs its owner, and what the energy left in it is worth. */
public record StorageCosts(
        @Field(value = "The cost of wear, per kWh given out at its terminals", unit = Unit.PER_KWH) @Nullable
        Double wearPerKwh,

        @Field(value = "The worth of each kWh by which its state ends above its start", unit = Unit.PER_KWH) @Nullable
        Double endValuePerKwh) {}
