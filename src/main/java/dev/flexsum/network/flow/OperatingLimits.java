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

    /** The upper limit of a voltage or a loading for a positive sign, or else the lower one, which a loading lacks. */
    public double limit(boolean voltage, int sign) {
        if (sign > 0) {
            return voltage ? maxVoltagePu : maxLoading;
        }
        return voltage ? minVoltagePu : Double.NEGATIVE_INFINITY;
    }

    /** The name of the upper limit, for a positive sign, or of the lower one. */
    public static String nameOf(boolean voltage, int sign) {
        return !voltage ? "maxLoading" : sign > 0 ? "maxVoltagePu" : "minVoltagePu";
    }

    /** How far a value is outside its range; negative inside. */
    public double excess(boolean voltage, double value) {
        return Math.max(value - limit(voltage, 1), limit(voltage, -1) - value);
    }

    /** The most by which the values of all of a feeder's quantities are outside their ranges. */
    public double worstExcess(MonitoredQuantities quantities, double[] values) {
        double worst = Double.NEGATIVE_INFINITY;
        for (int quantity = 0; quantity < values.length; quantity++) {
            worst = Math.max(worst, excess(quantities.isVoltage(quantity), values[quantity]));
        }
        return worst;
    }
}
