package dev.flexsum.device;

import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import org.jspecify.annotations.Nullable;

/** How a site's meter is billed. A site that sets none of these fields has no bill. */
public record Tariff(
        @Field(value = "The price of imported energy; by default 0", unit = Unit.PER_KWH, range = Range.ANY) @Nullable
        Series pricePerKwh,

        @Field(value = "What exported energy earns; by default pricePerKwh", unit = Unit.PER_KWH, range = Range.ANY)
        @Nullable
        Series exportPricePerKwh,

        @Field(value = "The price of the highest import in the demand window; by default 0", unit = Unit.PER_KW)
        @Nullable
        Double demandChargePerKw,

        @Field(value = "The peak that is already paid for in this billing period; by default 0", unit = Unit.KW)
        @Nullable
        Double peakSoFarKw,

        @Field(value = "Above 0 while import counts toward the demand charge; by default always", range = Range.ANY)
        @Nullable
        Series demandWindow) {
    public static final Tariff NONE = new Tariff(null, null, null, null, null);
}
