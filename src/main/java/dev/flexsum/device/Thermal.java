package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Series;
import dev.flexsum.device.value.Unit;
import dev.flexsum.fault.Faults;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.linalg.Vectors;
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

        @Field(value = "Heat moved per unit of electric energy", range = Range.POSITIVE)
        double cop,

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
        implements Device {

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
    public Optional<StateField> stateField() {
        return Optional.of(new StateField("temperatureC", mode == Mode.HEATING ? 1 : -1));
    }

    @Override
    public void check(FieldFaults faults) {
        StateBounds.checkOrder("minTemperatureC", minTemperatureC, "maxTemperatureC", maxTemperatureC, faults);
    }

    @Override
    public FlexSet over(Horizon horizon, Consumer<String> ifRelaxed) {
        double sign = mode == Mode.HEATING ? 1 : -1;
        StateLaw law = lawOver(horizon.stepHours());
        StateLaw first = horizon.hasEqualSteps() ? law : lawOver(horizon.hoursOf(0));
        // The air outside acts as a further power: that which would hold the room this far from zero.
        double[] drift = Vectors.scaled(sign / (resistanceCPerKw * cop), ambientC.mean(horizon));
        for (int t = 0; t < drift.length; t++) {
            drift[t] *= (t == 0 ? first : law).gain();
        }
        StateBounds band =
                StateBounds.of(minTemperatureC, maxTemperatureC, horizon).times(sign);
        double[] highKw = new Series.Constant(maxKw).mean(horizon);
        return new StorageBuilder(new double[highKw.length], highKw, band.floor(), band.ceiling())
                .drift(drift)
                .firstStep(first)
                .build(sign * temperatureC, law, miss -> ifRelaxed.accept(describe(miss, horizon)));
    }

    private StateLaw lawOver(double hours) {
        double decay = -hours / (resistanceCPerKw * capacitanceKwhPerC);
        double gain = -Math.expm1(decay) * resistanceCPerKw * cop;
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
