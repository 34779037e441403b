package dev.flexsum.device;

import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.storage.SoftBand;
import dev.flexsum.geometry.storage.StorageCost;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** What cycling a battery or a car costs its owner, and what the energy left in it is worth. */
public record StorageCosts(
        @Field(value = "The cost of wear, per kWh given out at its terminals", unit = Unit.PER_KWH) @Nullable
        Double wearPerKwh,

        @Field(value = "The worth of each kWh by which its state ends above its start", unit = Unit.PER_KWH) @Nullable
        Double endValuePerKwh) {
    boolean areGiven() {
        return wearPerKwh != null || endValuePerKwh != null;
    }

    /** Null where nothing costs anything. */
    @Nullable
    StorageCost over(ModelOptions options, @Nullable SoftBand band) {
        double wear = Objects.requireNonNullElse(wearPerKwh, 0.0);
        double endValue = Objects.requireNonNullElse(endValuePerKwh, 0.0);
        return options.priced() && (wear > 0 || endValue > 0 || band != null)
                ? new StorageCost(options.perStep(wear), endValue, band)
                : null;
    }
}
