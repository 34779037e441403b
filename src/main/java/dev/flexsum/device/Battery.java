package dev.flexsum.device;

import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.InverterCircle;
import dev.flexsum.geometry.PlaneSet;
import dev.flexsum.geometry.StateLaw;
import dev.flexsum.geometry.StorageBuilder;
import dev.flexsum.geometry.StorageSet;
import dev.flexsum.geometry.Vectors;
import java.util.Map;
import java.util.Objects;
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
        double dischargeEfficiency,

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

        @Field(value = POWER_FACTOR, unit = Unit.FRACTION, range = Range.FRACTION) @Nullable
        Double minPowerFactor,

        @Field(value = INJECT, unit = Unit.KVAR) @Nullable Double maxInjectKvar,
        @Field(value = ABSORB, unit = Unit.KVAR) @Nullable Double maxAbsorbKvar,
        @Field(CONNECTION) @Nullable Connection connection)
        implements Device, Inverter {

    @Override
    public DeviceType type() {
        return DeviceType.BATTERY;
    }

    @Override
    public Optional<StateField> stateField() {
        return Optional.of(new StateField("soc", 1 / capacityKwh));
    }

    @Override
    public void check(FieldFaults faults) {
        Band.checkOrder("minSoc", minSoc, "maxSoc", maxSoc, faults);
    }

    @Override
    public FlexSet over(Horizon horizon, Consumer<String> ifRelaxed) {
        return store(horizon, Objects.requireNonNullElse(finalSoc, 0.0), ifRelaxed);
    }

    @Override
    public Optional<String> whyExcluded(Horizon window, boolean instant) {
        return whyOffline().or(() -> Device.super.whyExcluded(window, instant));
    }

    @Override
    public PlaneSet at(Horizon instant, InverterCircle circle, Consumer<String> ifRelaxed) {
        StorageSet step = store(instant, 0, ifRelaxed);
        return ratedKva == null ? Device.withoutKvar(step) : around(step, ratedKva, circle);
    }

    private StorageSet store(Horizon horizon, double endSoc, Consumer<String> ifRelaxed) {
        double hours = horizon.stepHours();
        double rated = Objects.requireNonNullElse(ratedKva, Double.POSITIVE_INFINITY);
        double[] lowKw = maxDischargeKw.mean(horizon);
        double[] highKw = maxChargeKw.mean(horizon);
        double[] drift = usageKw.mean(horizon);
        for (int t = 0; t < lowKw.length; t++) {
            lowKw[t] = 0 - Vectors.min(lowKw[t], rated);
            highKw[t] = Vectors.min(highKw[t], rated);
            drift[t] *= -hours;
        }
        Band kwh = Band.of(minSoc, maxSoc, horizon).times(capacityKwh);
        int last = horizon.steps() - 1;
        kwh.floor()[last] = Vectors.clamp(endSoc * capacityKwh, kwh.floor()[last], kwh.ceiling()[last]);
        StateLaw law = new StateLaw(
                Math.pow(1 - selfDischargePerHour, hours), hours * chargeEfficiency, hours / dischargeEfficiency);
        return new StorageBuilder(lowKw, highKw, kwh.floor(), kwh.ceiling())
                .drift(drift)
                .build(soc * capacityKwh, law, miss -> ifRelaxed.accept(describe(miss, horizon)));
    }

    private static String describe(StorageBuilder.Shortfall miss, Horizon horizon) {
        return "at %s it is still %s kWh %s state of charge, so it runs flat out until it is back"
                .formatted(
                        Horizon.format(horizon.timeOf(miss.step() + 1)),
                        Faults.number(miss.amount()),
                        miss.floor() ? "under its lowest" : "over its highest");
    }
}
