package dev.flexsum.network.flow;

/** The range that a feeder's {@link MonitoredQuantities} must keep. */
public record OperatingLimits(double minVoltagePu, double maxVoltagePu, double maxLoading) {
    public static final OperatingLimits USUAL = new OperatingLimits(0.9, 1.1, 1);

    /** The most by which a solver's flow may break one, per unit. */
    public static final double TOLERANCE = 2e-5;

    /** The same for any answer. */
    public static final double PROMISED = 1e-4;

    public OperatingLimits widenedBy(double perUnit) {
        return new OperatingLimits(minVoltagePu - perUnit, maxVoltagePu + perUnit, maxLoading + perUnit);
    }

    public double lowest(boolean voltage) {
        return voltage ? minVoltagePu : Double.NEGATIVE_INFINITY;
    }

    public double highest(boolean voltage) {
        return voltage ? maxVoltagePu : maxLoading;
    }

    /** The name of the upper limit, for a positive sign, or of the lower one. */
    public static String nameOf(boolean voltage, int sign) {
        return !voltage ? "maxLoading" : sign > 0 ? "maxVoltagePu" : "minVoltagePu";
    }

    /** How far a value is outside its range; negative inside. */
    public double excess(boolean voltage, double value) {
        return Math.max(value - highest(voltage), lowest(voltage) - value);
    }
}
