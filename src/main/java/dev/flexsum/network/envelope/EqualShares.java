package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.Stream;

/**
 * The largest envelopes that are alike up to their own limits, under linear rows. Import and export rise together. Where the
 * row that stops them hardly feels one side, that side goes on alone.
 */
final class EqualShares {
    private static final int HALVINGS = 40;

    /** The share that one side gives up, if that lets the other gain at least the share below. */
    private static final double CONCESSION = 1e-3;

    private static final double WORTHWHILE = 0.05;

    private final List<double[]> rows;
    private final double[] mostKw;

    private EqualShares(List<double[]> rows, double[] mostKw) {
        this.rows = rows;
        this.mostKw = mostKw;
    }

    /** @param rows none negative; each row's product with the envelopes may be at most 1 */
    static double[] under(List<double[]> rows, double[] mostKw) {
        return new EqualShares(rows, mostKw).largest();
    }

    private double[] largest() {
        double common = highest(kw -> at(kw, kw));
        double conceded = (1 - CONCESSION) * common;
        double importKw = highest(kw -> at(kw, conceded));
        double exportKw = highest(kw -> at(conceded, kw));
        double[] alike = at(common, common);
        return Stream.of(at(importKw, conceded), at(conceded, exportKw))
                .filter(kw -> Vectors.largestMagnitude(kw) > (1 + WORTHWHILE) * common)
                .max(Comparator.comparingDouble(Vectors::largestMagnitude))
                .orElse(alike);
    }

    private double[] at(double importKw, double exportKw) {
        return levelled(importKw, exportKw, mostKw);
    }

    /** Each site's import and export at the level of its side, or at its own limit. */
    static double[] levelled(double importKw, double exportKw, double[] mostKw) {
        double[] kw = new double[mostKw.length];
        Arrays.setAll(kw, j -> Math.min(mostKw[j], j % 2 == 0 ? importKw : exportKw));
        return kw;
    }

    private double highest(DoubleFunction<double[]> envelopes) {
        double low = 0;
        double high = Vectors.largestMagnitude(mostKw);
        if (fit(envelopes.apply(high))) {
            return high;
        }
        for (int k = 0; k < HALVINGS; k++) {
            double middle = (low + high) / 2;
            if (fit(envelopes.apply(middle))) {
                low = middle;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private boolean fit(double[] kw) {
        return rows.stream().allMatch(row -> Vectors.dot(row, kw) <= 1);
    }
}
