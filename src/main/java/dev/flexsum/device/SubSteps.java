package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.StepExtremes;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A range of power that changes within one step: a car that arrives, a passing cloud. The step falls into sub-steps, in
 * each of which the range is constant.
 *
 * <p>A device that is given a mean for the step is taken to hold one steady <em>level</em>, as far as the range of the
 * moment allows. So a car draws evenly while it is plugged in, and PV gives the lesser of what is available and a cap.
 *
 * @param ends of each sub-step, in microseconds after the step's start
 */
public record SubSteps(long[] ends, double[] lowKw, double[] highKw) {
    /** Past this many, neighbouring pieces of the extremes are joined by their chord. */
    private static final int MOST_BREAKPOINTS = 17;

    private static final double ROUNDING = 1e-13;

    /** The range between two series. */
    public static SubSteps between(Series low, Series high, Horizon horizon, int step) {
        return of(1, low, high, Double.POSITIVE_INFINITY, horizon, step);
    }

    /** The range from the most that is given to the most that is drawn, both unsigned and capped by a rating. */
    public static SubSteps ofRatings(Series give, Series draw, double ratedKw, Horizon horizon, int step) {
        return of(-1, give, draw, ratedKw, horizon, step);
    }

    private static SubSteps of(int lowSign, Series low, Series high, double cap, Horizon horizon, int step) {
        LongStream.Builder ends = LongStream.builder();
        DoubleStream.Builder lows = DoubleStream.builder();
        DoubleStream.Builder highs = DoubleStream.builder();
        long length = Horizon.micros(horizon.lengthOf(step));
        double lastLow = Double.NaN;
        double lastHigh = Double.NaN;
        for (long at = 0;
                at < length;
                at = Math.min(low.endOfValueAt(horizon, step, at), high.endOfValueAt(horizon, step, at))) {
            double lowKw = 0 + lowSign * Math.min(low.valueAt(horizon, step, at), cap);
            double highKw = Math.min(high.valueAt(horizon, step, at), cap);
            if (lowKw != lastLow || highKw != lastHigh) {
                if (at > 0) {
                    ends.add(at);
                }
                lows.add(lowKw);
                highs.add(highKw);
                lastLow = lowKw;
                lastHigh = highKw;
            }
        }
        return new SubSteps(
                ends.add(length).build().toArray(),
                lows.build().toArray(),
                highs.build().toArray());
    }

    /** A range from one moment of a step to another, and no power outside them. */
    static SubSteps during(long from, long to, long length, double lowKw, double highKw) {
        long[] ends = LongStream.of(from, to, length)
                .filter(end -> end > 0)
                .distinct()
                .toArray();
        SubSteps parts = new SubSteps(ends, new double[ends.length], new double[ends.length]);
        parts.lowKw[from > 0 ? 1 : 0] = lowKw;
        parts.highKw[from > 0 ? 1 : 0] = highKw;
        return parts;
    }

    /** Powers that leave no choice, by when each ends. */
    public static SubSteps fixed(Map<Long, Double> kwUntil) {
        double[] kw = kwUntil.values().stream().mapToDouble(Double::doubleValue).toArray();
        return new SubSteps(kwUntil.keySet().stream().mapToLong(Long::longValue).toArray(), kw, kw);
    }

    Optional<SubSteps> ifUneven() {
        return count() > 1 ? Optional.of(this) : Optional.empty();
    }

    public int count() {
        return ends.length;
    }

    /** The share of the step that a sub-step takes. */
    double share(int part) {
        return (double) (ends[part] - (part == 0 ? 0 : ends[part - 1])) / ends[ends.length - 1];
    }

    /** The power in a sub-step. */
    public double powerAt(double level, int part) {
        return Vectors.clamp(level, lowKw[part], highKw[part]);
    }

    /** Tells, for a mean power, by how much the power changes at the start of each sub-step. The first change is from that mean. */
    public void forEachChange(double meanKw, BiConsumer<Long, Double> atMicrosByKw) {
        double level = levelFor(meanKw);
        for (int part = 0; part < ends.length; part++) {
            atMicrosByKw.accept(
                    part == 0 ? 0 : ends[part - 1],
                    powerAt(level, part) - (part == 0 ? meanKw : powerAt(level, part - 1)));
        }
    }

    /** The mean power over the step. */
    public double meanAt(double level) {
        double mean = 0;
        for (int part = 0; part < ends.length; part++) {
            mean += share(part) * powerAt(level, part);
        }
        return mean;
    }

    private DoubleStream powersAt(double level) {
        return IntStream.range(0, ends.length).mapToDouble(part -> powerAt(level, part));
    }

    /** The levels at which some sub-step meets an end of its range, ascending. Between them all is linear. */
    private double[] breakpoints() {
        double[] all = Arrays.copyOf(lowKw, 2 * ends.length);
        System.arraycopy(highKw, 0, all, ends.length, ends.length);
        Arrays.sort(all);
        int distinct = 1;
        for (double level : all) {
            if (level > all[distinct - 1]) {
                all[distinct++] = level;
            }
        }
        return Arrays.copyOf(all, distinct);
    }

    /** The same, thinned evenly to at most so many. The first and the last stay. */
    public double[] breakpoints(int most) {
        double[] all = breakpoints();
        return all.length <= most
                ? all
                : IntStream.range(0, most)
                        .mapToDouble(k -> all[(int) (k * (all.length - 1L) / (most - 1))])
                        .toArray();
    }

    /** How the highest and lowest power follow the mean, where this is the given step. */
    public StepExtremes extremes(int step) {
        double[] levels = breakpoints(MOST_BREAKPOINTS);
        double[] mean = new double[levels.length];
        double[] highest = new double[levels.length];
        double[] lowest = new double[levels.length];
        int count = 0;
        for (double level : levels) {
            mean[count] = meanAt(level);
            if (count == 0 || mean[count] - mean[count - 1] > ROUNDING * Math.abs(mean[count])) {
                DoubleSummaryStatistics powers = powersAt(level).summaryStatistics();
                highest[count] = powers.getMax();
                lowest[count++] = powers.getMin();
            }
        }
        return new StepExtremes(
                step, Arrays.copyOf(mean, count), Arrays.copyOf(highest, count), Arrays.copyOf(lowest, count));
    }

    /** The inverse of {@link #meanAt}. */
    public double levelFor(double meanKw) {
        double[] levels = breakpoints();
        int below = 0;
        int above = levels.length - 1;
        while (above - below > 1) {
            int middle = (below + above) >>> 1;
            if (meanAt(levels[middle]) <= meanKw) {
                below = middle;
            } else {
                above = middle;
            }
        }
        double least = meanAt(levels[below]);
        double rise = meanAt(levels[above]) - least;
        return levels[below]
                + (rise > 0 ? Vectors.clamp((meanKw - least) / rise, 0, 1) * (levels[above] - levels[below]) : 0);
    }
}
