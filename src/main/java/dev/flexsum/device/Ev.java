package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.SoftBand;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.time.OffsetDateTime;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One charging session. Its state is the energy gained since arrival, in kWh. Unasked, it charges at once. */
public record Ev(
        String id,
        Map<String, String> tags,
        @Field("When it is plugged in") OffsetDateTime arrival,
        @Field("When it is unplugged") OffsetDateTime departure,

        @Field(value = "The energy that it must have gained by departure", unit = Unit.KWH)
        double energyKwh,

        @Field(value = "The most that it draws", unit = Unit.KW)
        double maxChargeKw,

        @Field(value = "The least that it draws in a step in which it charges", unit = Unit.KW) @Nullable
        Double minChargeKw,

        @Field(value = "The most energy that it can gain; by default energyKwh", unit = Unit.KWH) @Nullable
        Double maxEnergyKwh,

        @Field(value = "The energy gained by a query's start", unit = Unit.KWH, range = Range.ANY, orElse = 0)
        double deliveredKwh,

        @Field(value = "The most that it gives, unsigned", unit = Unit.KW, orElse = 0)
        double maxDischargeKw,

        @Field(value = "How far it may fall below its charge at arrival", unit = Unit.KWH, orElse = 0)
        double spareKwh,

        Efficiency efficiency,
        StorageCosts costs,

        @Field(
                value = "The cost of each kWh by which energyKwh is missed; without it, none may be",
                unit = Unit.PER_KWH)
        @Nullable
        Double shortfallPerKwh,

        Placement placement)
        implements Store {

    @Override
    public DeviceType type() {
        return DeviceType.EV;
    }

    @Override
    public StateField stateField() {
        return new StateField("deliveredKwh", 1);
    }

    @Override
    public void check(FieldFaults faults) {
        if (!departure.isAfter(arrival)) {
            faults.add("departure", "must be after arrival, " + Horizon.format(arrival));
        }
        if (maxEnergyKwh != null && maxEnergyKwh < energyKwh) {
            faults.add("maxEnergyKwh", "must not be under energyKwh, " + Faults.number(energyKwh));
        }
        Store.checkMinimum("minChargeKw", minChargeKw, "maxChargeKw", maxChargeKw, faults);
    }

    @Override
    public @Nullable Double leastRunningKw() {
        return minChargeKw;
    }

    @Override
    public double[] shareOfSteps(Horizon horizon) {
        return horizon.sharesBetween(horizon.microsTo(arrival), horizon.microsTo(departure));
    }

    /** Whether it is plugged in from before a horizon's start, with no word of what it has gained since. */
    public boolean hasAssumedState(Horizon horizon) {
        return deliveredKwh == 0 && arrival.isBefore(horizon.start()) && departure.isAfter(horizon.start());
    }

    @Override
    public boolean hasPrices() {
        return costs.areGiven() || shortfallPerKwh != null;
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        Horizon horizon = options.horizon();
        int steps = horizon.steps();
        if (horizon.microsTo(departure) <= 0 || horizon.microsTo(arrival) >= horizon.microsToStep(steps)) {
            return BoxSet.point(new double[steps], 0);
        }
        StorageSet set = stated(options).build(miss -> ifRelaxed.accept(RelaxedLimits.ofLimit(describe(miss, steps))));
        return keepingMinimum(set, horizon, ifRelaxed);
    }

    @Override
    public StorageBuilder stated(ModelOptions options) {
        Horizon horizon = options.horizon();
        int steps = horizon.steps();
        long leaves = horizon.microsTo(departure);
        int lastPlugged = 0;
        double[] lowKw = new double[steps];
        double[] highKw = shareOfSteps(horizon);
        for (int t = 0; t < steps; t++) {
            if (highKw[t] > 0) {
                lowKw[t] = 0 - maxDischargeKw * highKw[t];
                highKw[t] *= maxChargeKw;
                lastPlugged = t;
            }
        }
        double[] floor = Vectors.filled(steps, 0 - spareKwh);
        double[] ceiling = Vectors.filled(steps, Objects.requireNonNullElse(maxEnergyKwh, energyKwh));
        double hoursLater = Math.max(0, leaves - horizon.microsToStep(steps)) / Horizon.MICROS_PER_HOUR;
        double neededKwh = energyKwh - hoursLater * maxChargeKw * efficiency.chargeEfficiency();
        SoftBand need = null;
        if (options.pricing() == Pricing.SOFT_NEEDS && shortfallPerKwh != null) {
            Box open = Box.open(steps);
            need = new SoftBand(open.lower(), open.upper(), new double[steps]);
            need.floor()[lastPlugged] = neededKwh;
            need.price()[lastPlugged] = shortfallPerKwh;
        } else {
            floor[steps - 1] = Math.max(floor[steps - 1], neededKwh);
        }
        return new StorageBuilder(lowKw, highKw, floor, ceiling)
                .eagerFor(energyKwh)
                .costing(costs.over(options, need))
                .from(deliveredKwh, lawOver(horizon.hoursOf(0)), lawOver(horizon.stepHours()));
    }

    private StateLaw lawOver(double hours) {
        return efficiency.lawOver(hours, 1);
    }

    @Override
    public boolean splitsSteps(Horizon horizon) {
        return horizon.liesInsideAStep(arrival) || horizon.liesInsideAStep(departure);
    }

    @Override
    public Optional<SubSteps> subSteps(Horizon horizon, int step) {
        long begins = horizon.microsToStep(step);
        long length = horizon.microsToStep(step + 1) - begins;
        long from = Math.max(0, horizon.microsTo(arrival) - begins);
        long to = Math.min(length, horizon.microsTo(departure) - begins);
        return from < to && to - from < length
                ? Optional.of(SubSteps.during(from, to, length, 0 - maxDischargeKw, maxChargeKw))
                : Optional.empty();
    }

    private String describe(StorageBuilder.Shortfall miss, int steps) {
        String amount = Faults.number(miss.amount());
        if (!miss.floor()) {
            return "it holds " + amount + " kWh more than maxEnergyKwh, and takes no more until it is back";
        }
        return miss.step() == steps - 1
                ? "charging flat out, it leaves " + amount + " kWh short of its " + Faults.number(energyKwh) + " kWh"
                : "it is " + amount + " kWh beyond spareKwh, so it charges flat out until it is back";
    }
}
