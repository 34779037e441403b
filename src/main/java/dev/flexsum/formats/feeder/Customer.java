package dev.flexsum.formats.feeder;

import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A load, generator or store of a feeder's file, in the terms that a device needs.
 *
 * @param id that of its {@link dev.flexsum.network.BackgroundLoad}
 * @param phases some of the letters abc
 * @param phaseToNeutral false where the file connects it between phases, which a device cannot be
 */
public record Customer(String id, String bus, String phases, boolean phaseToNeutral, Equipment equipment) {
    public sealed interface Equipment {}

    /** A load, or with negative kW a generator that cannot be controlled. The shape multiplies both powers. */
    public record Demand(double kw, double kvar, @Nullable Shape shape) implements Equipment {}

    /** The shape multiplies what is available. */
    public record Solar(
            double ratedKva, double availableKw, @Nullable Shape shape, KvarLimits kvarLimits) implements Equipment {}

    /** The states and efficiencies are fractions. */
    public record Storage(
            double capacityKwh,
            double soc,
            double minSoc,
            double maxChargeKw,
            double maxDischargeKw,
            @Nullable Double ratedKva,
            double chargeEfficiency,
            double dischargeEfficiency,
            KvarLimits kvarLimits)
            implements Equipment {}

    /** The most reactive power that an inverter may give and draw, where that is less than its rating. */
    public record KvarLimits(
            @Nullable Double injectKvar, @Nullable Double absorbKvar) {
        public static final KvarLimits NONE = new KvarLimits(null, null);
    }

    /** Multipliers from midnight on, each of which holds for one step. */
    public record Shape(Duration step, double[] multipliers) {}
}
