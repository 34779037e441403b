package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.PqRegion;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A solar inverter. It can be curtailed to zero, and unasked gives all that is available. */
public record Pv(
        String id,
        Map<String, String> tags,

        @Field(value = "The inverter's apparent power", unit = Unit.KVA, range = Range.POSITIVE)
        double ratedKva,

        @Field(value = "What the panels can give, unsigned", unit = Unit.KW)
        Series availableKw,

        @Field(value = "The most real power that it gives, if less than its rating", unit = Unit.KW) @Nullable
        Double maxOutputKw,

        Inverter inverter,

        @Field(value = "The cost of each available kWh that it does not give", unit = Unit.PER_KWH, range = Range.ANY)
        @Nullable
        Double curtailmentPerKwh,

        Placement placement)
        implements Device {

    @Override
    public DeviceType type() {
        return DeviceType.PV;
    }

    @Override
    public boolean hasPrices() {
        return curtailmentPerKwh != null;
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        double[] lowKw = availableKw.meanCappedAt(mostKw(), options.horizon());
        for (int t = 0; t < lowKw.length; t++) {
            lowKw[t] = 0 - lowKw[t];
        }
        return options.between(lowKw, new double[lowKw.length], curtailmentPerKwh);
    }

    private double mostKw() {
        return maxOutputKw == null ? ratedKva : Math.min(ratedKva, maxOutputKw);
    }

    @Override
    public long bytesOfSet(int steps) {
        return BoxSet.bytes(steps);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return availableKw.splitsSteps(horizon);
    }

    @Override
    public Optional<SubSteps> subSteps(Horizon horizon, int step) {
        return splitsSteps(horizon)
                ? SubSteps.ofRatings(availableKw, new Series.Constant(0), mostKw(), horizon, step)
                        .ifUneven()
                : Optional.empty();
    }

    @Override
    public Optional<String> whyExcluded(Horizon window, boolean instant) {
        return inverter.whyOffline().or(() -> Device.super.whyExcluded(window, instant));
    }

    @Override
    public PqRegion around(FlexSet step, Horizon horizon, int index, InverterCircle circle) {
        return inverter.around(step, subSteps(horizon, index), ratedKva, circle);
    }
}
