package dev.flexsum.query.answer;

import java.util.Arrays;

/** Powers as an answer shows them: to nine decimals, which hides rounding and is far inside every promised tolerance. */
public final class PowerRounding {
    private static final double PER_UNIT = 1e9;

    private PowerRounding() {}

    public static double one(double value) {
        return Math.abs(value) < 1e6 ? Math.rint(value * PER_UNIT) / PER_UNIT + 0.0 : value;
    }

    public static double[] all(double[] values) {
        double[] rounded = new double[values.length];
        Arrays.setAll(rounded, t -> one(values[t]));
        return rounded;
    }

    public static double[] axis(double[] point, int axis) {
        return new double[] {one(point[axis])};
    }
}
