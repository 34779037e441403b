package dev.flexsum.query.limit;

import dev.flexsum.device.Selection;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.query.context.QueryParameters;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A grid limit as a query states it. Its series cover the query.
 *
 * @param selection the devices behind it
 */
public record Limit(
        Selection selection,
        Series baseKw,
        @Nullable Series maxImportKw,
        @Nullable Series maxExportKw) {

    /**
     * The same for the solver, on the members' own sum. One that must hold at each moment counts the base load at its
     * worst, and each of its sides is a limit of its own. An instant's reactive power is free.
     */
    List<GridLimit> on(int index, int[] members, QueryParameters parameters) {
        boolean always = parameters.limitsHoldAlways();
        Horizon window = parameters.window();
        Box open = Box.open(parameters.dimension());
        Box kw = Box.open(parameters.dimension());
        List<GridLimit> sides = new ArrayList<>();
        if (maxImportKw != null) {
            fill(kw.upper(), 1, maxImportKw.least(window), always ? baseKw.most(window) : baseKw.mean(window));
            sides.add(new GridLimit(index, members, open.lower(), kw.upper()));
        }
        if (maxExportKw != null) {
            fill(kw.lower(), -1, maxExportKw.least(window), always ? baseKw.least(window) : baseKw.mean(window));
            sides.add(new GridLimit(index, members, kw.lower(), open.upper()));
        }
        return always ? sides : List.of(new GridLimit(index, members, kw.lower(), kw.upper()));
    }

    private static void fill(double[] bound, int sign, double[] mostKw, double[] baseKw) {
        for (int t = 0; t < mostKw.length; t++) {
            bound[t] = sign * mostKw[t] - baseKw[t];
        }
    }
}
