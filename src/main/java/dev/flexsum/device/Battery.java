package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A store of energy: a battery or, with usage and no discharge, a hot-water tank. Its state is in kWh. */
public record Battery(
        String id,
        Map<String, String> tags,

        @Field(value = "The energy held when full", unit = Unit.KWH, range = Range.POSITIVE)
        double capacityKwh,

        @Field(value = "The state of charge at a query's start", unit = Unit.FRACTION, range = Range.FRACTION)
        double soc,

        @Field(value = "The most that it draws", unit = Unit.KW)
        Series maxChargeKw,

        @Field(value = "The least that it draws in a step in which it charges", unit = Unit.KW) @Nullable
        Double minChargeKw,

        @Field(value = "The most that it gives, unsigned", unit = Unit.KW)
        Series maxDischargeKw,

        @Field(value = "The lowest state of charge", unit = Unit.FRACTION, range = Range.FRACTION, orElse = 0)
        Series minSoc,

        @Field(value = "The highest state of charge", unit = Unit.FRACTION, range = Range.FRACTION, orElse = 1)
        Series maxSoc,

        @Field(value = "What is taken from the store behind the meter", unit = Unit.KW, orElse = 0)
        Series usageKw,

        @Field(value = "The least state of charge at a horizon's end", unit = Unit.FRACTION, range = Range.FRACTION)
        @Nullable
        Double finalSoc,

        Efficiency efficiency,

        @Field(
                value = "The share of stored energy lost in an hour",
                unit = Unit.FRACTION,
                range = Range.FRACTION,
                orElse = 0)
        double selfDischargePerHour,

        @Field(
                value = "The inverter's apparent power; without it, no reactive power",
                unit = Unit.KVA,
                range = Range.POSITIVE)
        @Nullable
        Double ratedKva,

        Inverter inverter,
        StorageCosts costs,
        Placement placement)
        implements Store {

    @Override
    public DeviceType type() {
        return DeviceType.BATTERY;
    }

    @Override
    public StateField stateField() {
        return new StateField("soc", 1 / capacityKwh);
    }

    @Override
    public void check(FieldFaults faults) {
        StateBounds.checkOrder("minSoc", minSoc, "maxSoc", maxSoc, faults);
        if (maxChargeKw instanceof Series.Constant most) {
            Store.checkMinimum("minChargeKw", minChargeKw, "maxChargeKw", most.value(), faults);
        }
    }

    @Override
    public @Nullable Double leastRunningKw() {
        return minChargeKw;
    }

    @Override
    public boolean hasPrices() {
        return costs.areGiven();
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        StorageBuilder stated = stated(options);
        double ceilingKwh = stated.stateLimits().upper()[options.horizon().steps() - 1];
        String capped = endSoc(options) * capacityKwh > ceilingKwh ? describeCap(endSoc(options), ceilingKwh) : null;
        if (capped != null) {
            ifRelaxed.accept(RelaxedLimits.ofLimit(capped));
        }
        StorageSet set = stated.build(miss -> ifRelaxed.accept(
                RelaxedLimits.ofLimit(describe(miss, options.horizon()) + (capped == null ? "" : "; " + capped))));
        return keepingMinimum(set, options.horizon(), ifRelaxed);
    }

    @Override
    public Optional<String> whyExcluded(Horizon window, boolean instant) {
        return inverter.whyOffline().or(() -> Store.super.whyExcluded(window, instant));
    }

    @Override
    public PqRegion around(FlexSet step, Horizon horizon, int index, InverterCircle circle) {
        return ratedKva == null
                ? Device.withoutKvar(step)
                : inverter.around(step, subSteps(horizon, index), ratedKva, circle);
    }

    /** Under a power-factor limit it has a second piece, and the hull of both. */
    @Override
    public long bytesOfPqRegion(int polygonSides) {
        return 2 * Store.super.bytesOfPqRegion(polygonSides);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return maxChargeKw.splitsSteps(horizon) || maxDischargeKw.splitsSteps(horizon);
    }

    @Override
    public Optional<SubSteps> subSteps(Horizon horizon, int step) {
        return splitsSteps(horizon)
                ? SubSteps.ofRatings(maxDischargeKw, maxChargeKw, mostKw(), horizon, step)
                        .ifUneven()
                : Optional.empty();
    }

    private double mostKw() {
        return ratedKva == null ? Double.POSITIVE_INFINITY : ratedKva;
    }

    private double endSoc(ModelOptions options) {
        return finalSoc == null || options.instant() ? 0 : finalSoc;
    }

    @Override
    public StorageBuilder stated(ModelOptions options) {
        Horizon horizon = options.horizon();
        StateLaw law = lawOver(horizon.stepHours());
        double[] lowKw = maxDischargeKw.meanCappedAt(mostKw(), horizon);
        double[] highKw = maxChargeKw.meanCappedAt(mostKw(), horizon);
        double[] drift = usageKw.mean(horizon);
        double firstHours = horizon.hoursOf(0);
        double hours = horizon.stepHours();
        double firstUsageKw = drift[0];
        for (int t = 0; t < lowKw.length; t++) {
            lowKw[t] = 0 - lowKw[t];
            drift[t] *= -hours;
        }
        drift[0] = firstUsageKw * -firstHours;
        StateBounds kwh = StateBounds.of(minSoc, maxSoc, horizon).times(capacityKwh);
        int last = horizon.steps() - 1;
        kwh.floor()[last] = Vectors.clamp(endSoc(options) * capacityKwh, kwh.floor()[last], kwh.ceiling()[last]);
        return new StorageBuilder(lowKw, highKw, kwh.floor(), kwh.ceiling())
                .drift(drift)
                .costing(costs.over(options, null))
                .from(soc * capacityKwh, firstHours == hours ? law : lawOver(firstHours), law);
    }

    private StateLaw lawOver(double hours) {
        return efficiency.lawOver(hours, 1 - selfDischargePerHour);
    }

    private String describeCap(double endSoc, double ceilingKwh) {
        return "maxSoc is %s at the end, so it falls %s kWh short of its finalSoc of %s"
                .formatted(
                        Faults.number(ceilingKwh / capacityKwh),
                        Faults.number(endSoc * capacityKwh - ceilingKwh),
                        Faults.number(endSoc));
    }

    private static String describe(StorageBuilder.Shortfall miss, Horizon horizon) {
        return "at %s it is still %s kWh %s state of charge, so it runs flat out until it is back"
                .formatted(
                        Horizon.format(horizon.timeOf(miss.step() + 1)),
                        Faults.number(miss.amount()),
                        miss.floor() ? "under its lowest" : "over its highest");
    }
}
