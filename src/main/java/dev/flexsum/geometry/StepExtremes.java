package dev.flexsum.geometry;

import dev.flexsum.work.Memory;
import java.util.List;

/**
 * A device's highest and lowest power within one step, as functions of its mean power. Both are piecewise linear, the
 * highest convex and the lowest concave, so a chord errs on the safe side and a tangent on the other. Only those that {@link #enclosing} makes bend
 * the other way.
 *
 * @param meanKw the breakpoints, ascending
 */
public record StepExtremes(int step, double[] meanKw, double[] highestKw, double[] lowestKw) {

    private static final double ROUNDING = 1e-9;

    /**
     * Those of a device that draws one of a few fixed profiles in the step, or nothing. The highest power is at most a multiple
     * of the mean, and at most that of any profile, so it is concave: the line through either piece errs on the safe side.
     */
    public static StepExtremes enclosing(List<StepExtremes> profiles) {
        List<StepExtremes> drawing =
                profiles.stream().filter(one -> one.meanKw[0] > 0).toList();
        int step = profiles.get(0).step;
        if (drawing.isEmpty()) {
            return profiles.get(0);
        }
        double peak =
                drawing.stream().mapToDouble(one -> one.highestKw[0]).max().orElseThrow();
        double most = drawing.stream().mapToDouble(one -> one.meanKw[0]).max().orElseThrow();
        double kink = peak
                * drawing.stream()
                        .mapToDouble(one -> one.meanKw[0] / one.highestKw[0])
                        .min()
                        .orElseThrow();
        double from = kink < most * (1 - ROUNDING) ? kink : 0;
        double lowest = drawing.stream()
                .filter(one -> one.meanKw[0] > from)
                .mapToDouble(one -> one.lowestKw[0] * (most - from) / (one.meanKw[0] - from))
                .min()
                .orElseThrow();
        return from == 0
                ? new StepExtremes(
                        step, new double[] {0, most}, new double[] {0, peak * most / kink}, new double[] {0, lowest})
                : new StepExtremes(
                        step, new double[] {0, kink, most}, new double[] {0, peak, peak}, new double[] {0, 0, lowest});
    }

    /** Whether the highest power is concave. */
    public boolean isConcave() {
        return pieces() == 2 && highestKw[0] == 0 && highestKw[1] > 0 && highestKw[1] == highestKw[2];
    }

    /** For concave ones, the line through one piece of the highest power, with a lowest power of zero. */
    public StepExtremes safeLine(int piece) {
        double[] ends = {meanKw[0], meanKw[2]};
        return new StepExtremes(
                step, ends, new double[] {lineAt(true, piece, ends[0]), lineAt(true, piece, ends[1])}, new double[2]);
    }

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
