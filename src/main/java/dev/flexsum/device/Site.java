package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.work.Memory;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A meter or any shared connection. Its own power is its base load; its meter adds all that is behind it. */
public record Site(
        String id,
        Map<String, String> tags,

        @Field(
                value = "What is drawn there and cannot be controlled; negative for generation",
                unit = Unit.KW,
                range = Range.ANY,
                orElse = 0)
        Series baseLoadKw,

        @Field(value = "The most that its meter may draw", unit = Unit.KW) @Nullable
        Series maxImportKw,

        @Field(value = "The most that its meter may give, unsigned", unit = Unit.KW) @Nullable
        Series maxExportKw,

        Tariff tariff,

        @Field(
                value = "The lagging power factor of its base load, on a network. By default 1",
                unit = Unit.FRACTION,
                range = Range.EFFICIENCY)
        @Nullable
        Double powerFactor,

        Placement placement)
        implements Device {

    @Override
    public DeviceType type() {
        return DeviceType.SITE;
    }

    @Override
    public boolean hasPrices() {
        return !tariff.equals(Tariff.NONE);
    }

    /** The same site with no bill. */
    public Site withoutTariff() {
        return new Site(id, tags, baseLoadKw, maxImportKw, maxExportKw, Tariff.NONE, powerFactor, placement);
    }

    public boolean hasLimits() {
        return maxImportKw != null || maxExportKw != null;
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        return BoxSet.point(baseLoadKw.mean(options.horizon()), 0);
    }

    /** Its base load, and the two limits and two prices of its meter. */
    @Override
    public long bytesOfSet(int steps) {
        return 5 * Memory.bytesOfArray(steps);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return baseLoadKw.splitsSteps(horizon);
    }

    @Override
    public Optional<SubSteps> subSteps(Horizon horizon, int step) {
        return splitsSteps(horizon)
                ? SubSteps.between(baseLoadKw, baseLoadKw, horizon, step).ifUneven()
                : Optional.empty();
    }
}
