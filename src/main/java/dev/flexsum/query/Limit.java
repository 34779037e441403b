package dev.flexsum.query;

import dev.flexsum.device.Selection;
import dev.flexsum.optimize.GridLimit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A grid limit as a query states it, per step; infinite where a side is not limited.
 *
 * @param selection the devices behind it; null for the whole of the query
 */
public record Limit(@Nullable Selection selection, double[] baseKw, double[] maxImportKw, double[] maxExportKw) {

    /** The same for the solver, on the members' own sum. An instant's reactive power is free. */
    GridLimit on(int[] members, int dimension) {
        double[] lowKw = new double[dimension];
        double[] highKw = new double[dimension];
        Arrays.setAll(lowKw, t -> t < baseKw.length ? -maxExportKw[t] - baseKw[t] : Double.NEGATIVE_INFINITY);
        Arrays.setAll(highKw, t -> t < baseKw.length ? maxImportKw[t] - baseKw[t] : Double.POSITIVE_INFINITY);
        return new GridLimit(members, lowKw, highKw);
    }
}
