package dev.flexsum.formats.series;

import dev.flexsum.formats.table.Column;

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
    /** In any unit, a register holds at least this much soon after it is installed. */
    private static final double LARGE = 10;

    private final Column column;
    private final boolean newestFirst;
    private double previous = Double.NaN;
    private double least = Double.POSITIVE_INFINITY;
    private double smallestRise = Double.POSITIVE_INFINITY;
    private double largestRise;
    private int steps;
    private int rises;
    private int slivers;
    private int dips;
    private int resets;

    Trend(Column column, boolean newestFirst) {
        this.column = column;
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
        previous = value;
    }

    boolean neverFalls() {
        return steps > 0 && dips + resets == 0;
    }

    boolean isLarge() {
        return least >= LARGE;
    }

    /** @param bulk whether the unit is MWh or more, as that of a whole region's smooth load is */
    boolean isRunningTotal(boolean bulk) {
        int enough = bulk ? DOUBTFUL_RISE : 2;
        boolean bySlivers = slivers >= enough && 2 * slivers >= rises && 50 * dips <= rises && resets <= 1 + rises / 50;
        boolean slowly = neverFalls() && rises > enough && largestRise <= 10 * SLIVER * least;
        boolean atLength = rises >= LONG_RISE * (1 + 4 * (dips + resets));
        return bySlivers || ((slowly || atLength) && largestRise > UNEVEN * smallestRise);
    }

    boolean mayBeRunningTotal() {
        return rises >= DOUBTFUL_RISE * Math.max(1, dips + resets)
                || (neverFalls() && (rises > 0 || least >= 10 * LARGE) && largestRise <= DOUBTFUL_SHARE * least);
    }
}
