package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A load without a state, such as a pump with a variable drive. Unasked, it draws its least. */
public record Load(
        String id,
        Map<String, String> tags,

        @Field(value = "The least that it draws", unit = Unit.KW, range = Range.ANY)
        Series minKw,

        @Field(value = "The most that it draws", unit = Unit.KW, range = Range.ANY)
        Series maxKw,

        @Field(value = "The worth of each kWh that it draws above minKw", unit = Unit.PER_KWH, range = Range.ANY)
        @Nullable
        Double valuePerKwh,

        @Field(
                value = "Its lagging power factor, on a network. By default 1",
                unit = Unit.FRACTION,
                range = Range.EFFICIENCY)
        @Nullable
        Double powerFactor,

        Placement placement)
        implements Device {

    @Override
    public DeviceType type() {
        return DeviceType.LOAD;
    }

    @Override
    public void check(FieldFaults faults) {
        StateBounds.checkOrder("minKw", minKw, "maxKw", maxKw, faults);
    }

    @Override
    public boolean hasPrices() {
        return valuePerKwh != null;
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        Horizon horizon = options.horizon();
        return options.between(minKw.mean(horizon), maxKw.mean(horizon), valuePerKwh == null ? null : -valuePerKwh);
    }

    @Override
    public long bytesOfSet(int steps) {
        return BoxSet.bytes(steps);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return minKw.splitsSteps(horizon) || maxKw.splitsSteps(horizon);
    }

    @Override
    public Optional<SubSteps> subSteps(Horizon horizon, int step) {
        return splitsSteps(horizon)
                ? SubSteps.between(minKw, maxKw, horizon, step).ifUneven()
                : Optional.empty();
    }
}
