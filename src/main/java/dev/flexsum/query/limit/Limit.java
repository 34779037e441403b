package dev.flexsum.query.limit;

import dev.flexsum.device.Selection;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.query.context.QueryParameters;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A grid limit as a query states it. Its series cover the query.
 *
 * @param selection the devices behind it
 * @param phase the letter of the one phase that it counts; null for all of their power
 * @param penaltyPerKwh the price at which it may be passed; null where it must hold
 */
public record Limit(
        Selection selection,
        @Nullable String phase,
        Series baseKw,
        @Nullable Series maxImportKw,
        @Nullable Series maxExportKw,
        @Nullable Double penaltyPerKwh) {

    public Limit firm() {
        return new Limit(selection, phase, baseKw, maxImportKw, maxExportKw, null);
    }

    /**
     * The same for the solver, on the members' own sum. One that must hold at each moment counts the base load at its worst.
     * Each of its sides is a limit of its own, as is each of one with a price, which is on means. An instant's reactive power is free.
     */
    List<GridLimit> on(int index, int[] members, LimitWeights weights, QueryParameters parameters) {
        boolean always = parameters.limitsHoldAlways() && penaltyPerKwh == null;
        Horizon window = parameters.window();
        Box open = Box.open(parameters.dimension());
        Box kw = Box.open(parameters.dimension());
        List<GridLimit> sides = new ArrayList<>();
        if (maxImportKw != null) {
            fill(kw.upper(), 1, maxImportKw.least(window), always ? baseKw.most(window) : baseKw.mean(window));
            sides.add(new GridLimit(index, members, weights, open.lower(), kw.upper()));
        }
        if (maxExportKw != null) {
            fill(kw.lower(), -1, maxExportKw.least(window), always ? baseKw.least(window) : baseKw.mean(window));
            sides.add(new GridLimit(index, members, weights, kw.lower(), open.upper()));
        }
        return always || penaltyPerKwh != null
                ? sides
                : List.of(new GridLimit(index, members, weights, kw.lower(), kw.upper()));
    }

    /** One of its sides for the solver: as it is if it must hold, and otherwise as a bill on what passes it. */
    GridLimit forSolver(GridLimit side, Horizon window, List<? extends FlexSet> sets) {
        if (penaltyPerKwh == null) {
            return side;
        }
        boolean onImport = Double.isFinite(side.highKw()[0]);
        double[] beyondKw = Vectors.scaled(-1, Arrays.copyOf(onImport ? side.highKw() : side.lowKw(), window.steps()));
        double[] free = new double[window.steps()];
        double[] penalty = Vectors.scaled(onImport ? penaltyPerKwh : -penaltyPerKwh, window.hours());
        Box open = Box.open(side.lowKw().length);
        return side.between(open.lower(), open.upper())
                .billed(
                        new Cost(beyondKw, onImport ? penalty : free, onImport ? free : penalty, 0),
                        side.rangeOf(i -> sets.get(i).enclosure()));
    }

    private static void fill(double[] bound, int sign, double[] mostKw, double[] baseKw) {
        for (int t = 0; t < mostKw.length; t++) {
            bound[t] = sign * mostKw[t] - baseKw[t];
        }
    }
}
