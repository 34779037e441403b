package dev.flexsum.geometry;

import dev.flexsum.work.Memory;

/**
 * A device's highest and lowest power within one step, as functions of its mean power. Both are piecewise linear, the
 * highest convex and the lowest concave, so a chord errs on the safe side and a tangent on the other.
 *
 * @param meanKw the breakpoints, ascending
 */
public record StepExtremes(int step, double[] meanKw, double[] highestKw, double[] lowestKw) {

    /** A fixed power has one piece, of no width. */
    public int pieces() {
        return Math.max(1, meanKw.length - 1);
    }

    public double endOf(int piece) {
        return meanKw[Math.min(piece + 1, meanKw.length - 1)];
    }

    /** The piece that holds a mean power; the upper one at a breakpoint. */
    public int pieceAt(double kw) {
        int piece = 0;
        while (piece + 1 < pieces() && kw >= meanKw[piece + 1]) {
            piece++;
        }
        return piece;
    }

    /** The slope of the highest power on a piece, or that of the lowest. */
    public double slope(boolean highest, int piece) {
        double[] kw = highest ? highestKw : lowestKw;
        return kw.length == 1 ? 1 : (kw[piece + 1] - kw[piece]) / (meanKw[piece + 1] - meanKw[piece]);
    }

    /** The line through a piece, at any mean power. */
    public double lineAt(boolean highest, int piece, double kw) {
        return (highest ? highestKw : lowestKw)[piece] + slope(highest, piece) * (kw - meanKw[piece]);
    }

    /** One piece from end to end. */
    public StepExtremes chord() {
        int last = meanKw.length - 1;
        return last < 2
                ? this
                : new StepExtremes(
                        step,
                        new double[] {meanKw[0], meanKw[last]},
                        new double[] {highestKw[0], highestKw[last]},
                        new double[] {lowestKw[0], lowestKw[last]});
    }

    /** Those of the same device when it is held to one mean power. */
    public StepExtremes at(double kw) {
        return new StepExtremes(step, new double[] {kw}, new double[] {lineAt(true, pieceAt(kw), kw)}, new double[] {
            lineAt(false, pieceAt(kw), kw)
        });
    }

    /** The heap that it takes. */
    public long bytes() {
        return 40 + 3 * Memory.bytesOfArray(meanKw.length);
    }
}
