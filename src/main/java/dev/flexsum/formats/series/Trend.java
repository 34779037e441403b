package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Column;
import dev.flexsum.formats.table.Measure;
import org.jspecify.annotations.Nullable;

/** How a column's numbers move from row to row. A running total rises by a sliver of itself, and falls only when reset. */
final class Trend {
    /** Even a steady load soon moves by more than this share of itself from row to row. */
    private static final double SLIVER = 1e-3;
    /** Energy per row does not rise so often without falling once, unless it is made up to rise evenly. */
    private static final int LONG_RISE = 48;

    /** Rises are uneven where the largest is more than so many times the smallest. */
    private static final double UNEVEN = 1.5;
    /** So many rises for each fall, or only rises of at most {@link #DOUBTFUL_SHARE}, are worth a note. */
    private static final int DOUBTFUL_RISE = 12;

    private static final double DOUBTFUL_SHARE = 0.05;
    /** A register holds so many kWh soon after it is installed. */
    private static final double LARGE_KWH = 100;
    /** Under so many kWh, slivers are those of a smooth curve near its peak. */
    private static final double SMALL_KWH = 1;

    private final Column column;
    private final double kwhPerUnit;
    private final boolean newestFirst;
    private double previous = Double.NaN;
    private double least = Double.POSITIVE_INFINITY;
    private double most;
    private double smallestRise = Double.POSITIVE_INFINITY;
    private double largestRise;
    private int steps;
    private int rises;
    private int slivers;
    private int dips;
    private int resets;

    Trend(Column column, @Nullable Measure unit, boolean newestFirst) {
        this.column = column;
        this.kwhPerUnit = unit == null ? 1 : unit.factor().doubleValue();
        this.newestFirst = newestFirst;
    }

    Column column() {
        return column;
    }

    void add(double value) {
        if (!Double.isNaN(previous)) {
            double rise = newestFirst ? previous - value : value - previous;
            steps++;
            if (rise > 0) {
                rises++;
                slivers += rise <= SLIVER * value ? 1 : 0;
                smallestRise = Math.min(smallestRise, rise);
                largestRise = Math.max(largestRise, rise);
            }
            boolean deep = -rise > Math.min(previous, value);
            resets += rise < 0 && deep ? 1 : 0;
            dips += rise < 0 && !deep ? 1 : 0;
        }
        least = Math.min(least, value);
        most = Math.max(most, value);
        previous = value;
    }

    private boolean neverFalls() {
        return steps > 0 && dips + resets == 0;
    }

    private boolean isLarge() {
        return most * kwhPerUnit >= LARGE_KWH;
    }

    /** Whether it can be the total that its header says it is. A small constant is rather a steady load. */
    boolean fitsATotal() {
        return neverFalls() && (rises > 0 || isLarge());
    }

    /** Whether it is like a register that is hardly used. */
    boolean barelyMoves() {
        return neverFalls() && isLarge() && largestRise <= DOUBTFUL_SHARE * least;
    }

    /** @param outlastsAMorning whether the rows span more time than sun or load can keep rising for */
    boolean isRunningTotal(boolean outlastsAMorning) {
        // A whole region's load, in MWh, is smooth.
        int enough = kwhPerUnit > 1 || !isLarge() ? DOUBTFUL_RISE : 2;
        boolean bySlivers = slivers >= enough && 2 * slivers >= rises && 50 * dips <= rises && resets <= 1 + rises / 50;
        boolean slowly = neverFalls() && rises > enough && largestRise <= 10 * SLIVER * least;
        boolean atLength = outlastsAMorning && rises >= LONG_RISE * (1 + 4 * (dips + resets));
        boolean uneven = largestRise > UNEVEN * smallestRise;
        return (atLength && uneven) || (most * kwhPerUnit >= SMALL_KWH && (bySlivers || (slowly && uneven)));
    }

    boolean mayBeRunningTotal() {
        return rises >= DOUBTFUL_RISE * Math.max(1, dips + resets)
                || (fitsATotal() && largestRise <= DOUBTFUL_SHARE * least);
    }
}
