package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;

/**
 * The origin and the units in which a fitting program is posed: roughly where the box is expected, and how wide on each
 * axis.
 */
record BoxScaling(double[] centre, double[] widths) {

    static BoxScaling of(Box box) {
        double[] widths = box.widths();
        return new BoxScaling(Vectors.plus(box.lower(), 0.5, widths), widths);
    }

    Box box() {
        return new Box(Vectors.plus(centre, -0.5, widths), Vectors.plus(centre, 0.5, widths));
    }

    /** The largest multiple of these widths that fits. */
    double timesFitting(double[] others) {
        double times = Double.POSITIVE_INFINITY;
        for (int k = 0; k < widths.length; k++) {
            times = others[k] > 0 ? Vectors.min(times, widths[k] / others[k]) : times;
        }
        return times;
    }
}
