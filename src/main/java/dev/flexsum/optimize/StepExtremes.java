package dev.flexsum.optimize;

import dev.flexsum.device.SubSteps;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;

/**
 * A device's highest and lowest power within one step, as functions of its mean power. Both are piecewise linear, the
 * highest convex and the lowest concave, so a chord errs on the safe side and a tangent on the other.
 *
 * @param meanKw the breakpoints, ascending
 */
public record StepExtremes(int step, double[] meanKw, double[] highestKw, double[] lowestKw) {
    /** Past this many, neighbouring pieces are joined by their chord. */
    private static final int MOST_BREAKPOINTS = 17;

    private static final double ROUNDING = 1e-13;

    public static StepExtremes of(int step, SubSteps parts) {
        double[] levels = parts.breakpoints(MOST_BREAKPOINTS);
        double[] mean = new double[levels.length];
        double[] highest = new double[levels.length];
        double[] lowest = new double[levels.length];
        int count = 0;
        for (double level : levels) {
            mean[count] = parts.meanAt(level);
            if (count == 0 || mean[count] - mean[count - 1] > ROUNDING * Math.abs(mean[count])) {
                DoubleSummaryStatistics powers = parts.powersAt(level).summaryStatistics();
                highest[count] = powers.getMax();
                lowest[count++] = powers.getMin();
            }
        }
        return new StepExtremes(
                step, Arrays.copyOf(mean, count), Arrays.copyOf(highest, count), Arrays.copyOf(lowest, count));
    }

    /** A fixed power has one piece, of no width. */
    int pieces() {
        return Math.max(1, meanKw.length - 1);
    }

    double endOf(int piece) {
        return meanKw[Math.min(piece + 1, meanKw.length - 1)];
    }

    /** The piece that holds a mean power; the upper one at a breakpoint. */
    int pieceAt(double kw) {
        int piece = 0;
        while (piece + 1 < pieces() && kw >= meanKw[piece + 1]) {
            piece++;
        }
        return piece;
    }

    /** The slope of the highest power on a piece, or that of the lowest. */
    double slope(boolean highest, int piece) {
        double[] kw = highest ? highestKw : lowestKw;
        return kw.length == 1 ? 1 : (kw[piece + 1] - kw[piece]) / (meanKw[piece + 1] - meanKw[piece]);
    }

    /** The line through a piece, at any mean power. */
    double lineAt(boolean highest, int piece, double kw) {
        return (highest ? highestKw : lowestKw)[piece] + slope(highest, piece) * (kw - meanKw[piece]);
    }

    /** The heap that it takes. */
    public long bytes() {
        return 40 + 3 * Memory.bytesOfArray(meanKw.length);
    }
}
