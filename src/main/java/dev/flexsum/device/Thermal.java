package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.SoftBand;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageCost;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A heat pump or air conditioner with the room that it serves. Its state is the temperature, negated when cooling. */
public record Thermal(
        String id,
        Map<String, String> tags,
        @Field("Whether it heats or cools") Mode mode,

        @Field(value = "The most electric power that it draws", unit = Unit.KW)
        double maxKw,

        @Field(
                value = "The least that it draws in a step in which it runs; equal to maxKw, it is on or off",
                unit = Unit.KW)
        @Nullable
        Double minKw,

        @Field(value = "Heat moved per unit of electric energy", range = Range.POSITIVE)
        Series cop,

        @Field(value = "The building's thermal resistance, in °C per kW", range = Range.POSITIVE)
        double resistanceCPerKw,

        @Field(value = "The building's heat capacity, in kWh per °C", range = Range.POSITIVE)
        double capacitanceKwhPerC,

        @Field(value = "The temperature at a query's start", unit = Unit.CELSIUS, range = Range.CELSIUS)
        double temperatureC,

        @Field(value = "The lowest temperature allowed", unit = Unit.CELSIUS, range = Range.CELSIUS)
        Series minTemperatureC,

        @Field(value = "The highest temperature allowed", unit = Unit.CELSIUS, range = Range.CELSIUS)
        Series maxTemperatureC,

        @Field(value = "The temperature outside", unit = Unit.CELSIUS, range = Range.CELSIUS)
        Series ambientC,

        @Field(
                value = "The cost of each °C and hour outside its band; without it, the band must hold",
                unit = Unit.PER_CELSIUS_HOUR)
        @Nullable
        Double discomfortPerCh,

        Placement placement)
        implements Store {

    private static final int BYTES_PER_LAW = 48;

    /** Under a soft band, the work of each step grows with the steps for which the building holds its heat. */
    private static final int LONGEST_SOFT_TIME_CONSTANT_STEPS = 200;

    /** Which way it moves heat. */
    public enum Mode {
        HEATING,
        COOLING
    }

    @Override
    public DeviceType type() {
        return DeviceType.THERMAL;
    }

    @Override
    public StateField stateField() {
        return new StateField("temperatureC", mode == Mode.HEATING ? 1 : -1);
    }

    @Override
    public void check(FieldFaults faults) {
        StateBounds.checkOrder("minTemperatureC", minTemperatureC, "maxTemperatureC", maxTemperatureC, faults);
        Store.checkMinimum("minKw", minKw, "maxKw", maxKw, faults);
    }

    @Override
    public @Nullable Double leastRunningKw() {
        return minKw;
    }

    @Override
    public boolean hasPrices() {
        return discomfortPerCh != null;
    }

    /** Where its efficiency changes, each step has a law of its own. */
    @Override
    public long bytesOfSet(int steps) {
        return Store.super.bytesOfSet(steps) + (cop instanceof Series.Constant ? 0 : (long) BYTES_PER_LAW * steps);
    }

    @Override
    public Optional<String> whyNotLinearInSteps(ModelOptions options) {
        double timeConstantSteps =
                resistanceCPerKw * capacitanceKwhPerC / options.horizon().stepHours();
        return options.pricing() == Pricing.SOFT_NEEDS
                        && discomfortPerCh != null
                        && timeConstantSteps > LONGEST_SOFT_TIME_CONSTANT_STEPS
                ? Optional.of("has discomfortPerCh and a time constant of more than %d steps"
                        .formatted(LONGEST_SOFT_TIME_CONSTANT_STEPS))
                : Optional.empty();
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        StorageSet set = stated(options)
                .build(miss -> ifRelaxed.accept(RelaxedLimits.ofLimit(describe(miss, options.horizon()))));
        return keepingMinimum(set, options.horizon(), ifRelaxed);
    }

    @Override
    public StorageBuilder stated(ModelOptions options) {
        Horizon horizon = options.horizon();
        double sign = mode == Mode.HEATING ? 1 : -1;
        double[] cops = cop.mean(horizon);
        StateLaw[] laws = new StateLaw[cop instanceof Series.Constant ? 2 : cops.length];
        Arrays.setAll(laws, t -> lawOver(horizon.hoursOf(t), cops[Math.min(t, cops.length - 1)]));
        // The air outside acts as a further power: that which would hold the room this far from zero.
        double[] drift = ambientC.mean(horizon);
        for (int t = 0; t < drift.length; t++) {
            drift[t] = drift[t] * (sign / (resistanceCPerKw * cops[t])) * laws[Math.min(t, laws.length - 1)].gain();
        }
        StateBounds band =
                StateBounds.of(minTemperatureC, maxTemperatureC, horizon).times(sign);
        Box limits = new Box(band.floor(), band.ceiling());
        StorageCost discomfort = null;
        if (options.pricing() == Pricing.SOFT_NEEDS && discomfortPerCh != null) {
            discomfort = StorageCost.of(new SoftBand(band.floor(), band.ceiling(), options.perStep(discomfortPerCh)));
            limits = Box.open(drift.length);
        }
        double[] highKw = Vectors.filled(horizon.steps(), maxKw);
        return new StorageBuilder(new double[highKw.length], highKw, limits.lower(), limits.upper())
                .drift(drift)
                .costing(discomfort)
                .from(sign * temperatureC, laws);
    }

    private StateLaw lawOver(double hours, double heatPerKw) {
        double decay = -hours / (resistanceCPerKw * capacitanceKwhPerC);
        double gain = -Math.expm1(decay) * resistanceCPerKw * heatPerKw;
        return new StateLaw(Math.exp(decay), gain, gain);
    }

    private String describe(StorageBuilder.Shortfall miss, Horizon horizon) {
        return "at %s it is %s °C too %s, so it %s until it is back"
                .formatted(
                        Horizon.format(horizon.timeOf(miss.step() + 1)),
                        Faults.number(miss.amount()),
                        miss.floor() == (mode == Mode.HEATING) ? "cold" : "warm",
                        miss.floor() ? "runs flat out" : "stays off");
    }
}
