package dev.flexsum.device.value;

import dev.flexsum.fault.Faults;
import dev.flexsum.linalg.Vectors;
import java.time.Duration;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * A quantity over time, constant within each of its own steps. The methods that take a horizon give a fresh array with
 * one value per step, and may be asked only of a horizon that the series {@linkplain #covers covers}.
 */
public sealed interface Series extends FieldValue {
    /** The stated values, in order; shared, never to be changed. */
    double[] values();

    boolean covers(Horizon horizon);

    /** The mean within each step. */
    double[] mean(Horizon horizon);

    /** The mean within each step of the values, each capped first. */
    default double[] meanCappedAt(double cap, Horizon horizon) {
        double[] means = mean(horizon);
        for (int t = 0; t < means.length; t++) {
            means[t] = Vectors.min(means[t], cap);
        }
        return means;
    }

    /** False where no value can begin inside a step of the horizon, which is quick to see. */
    default boolean splitsSteps(Horizon horizon) {
        return false;
    }

    /** The value in force some microseconds into a step. */
    double valueAt(Horizon horizon, int step, long micros);

    /** How many microseconds into a step the value that is in force at such a moment ends, if it ends at all. */
    default long endOfValueAt(Horizon horizon, int step, long micros) {
        return Long.MAX_VALUE;
    }

    /** The lowest value within each step. */
    default double[] least(Horizon horizon) {
        return mean(horizon);
    }

    /** The highest value within each step. */
    default double[] most(Horizon horizon) {
        return mean(horizon);
    }

    /** The value in force at the moment when each step ends; where the series ends there too, its last. */
    default double[] atEnds(Horizon horizon) {
        return mean(horizon);
    }

    /** What is wrong with its times or values, if anything. */
    default Optional<String> fault(Range range) {
        Optional<String> ofTimes =
                this instanceof Stepped stepped ? stepped.span().fault() : Optional.empty();
        return ofTimes.or(() -> range.fault(values()));
    }

    /** Why the series does not cover a horizon, in words that follow its name. */
    default Optional<String> gap(Horizon horizon) {
        if (covers(horizon)) {
            return Optional.empty();
        }
        if (this instanceof Stepped stepped) {
            return Optional.of("has " + stepped.span().describe() + ", which does not cover " + horizon.describe());
        }
        return Optional.of(
                "has " + values().length + " values, and needs one for each of " + horizon.steps() + " steps");
    }

    /** The same at all times. */
    record Constant(double value) implements Series {
        @Override
        public double[] values() {
            return new double[] {value};
        }

        @Override
        public boolean covers(Horizon horizon) {
            return true;
        }

        @Override
        public double[] mean(Horizon horizon) {
            return Vectors.filled(horizon.steps(), value);
        }

        @Override
        public double[] meanCappedAt(double cap, Horizon horizon) {
            return Vectors.filled(horizon.steps(), Vectors.min(value, cap));
        }

        @Override
        public double valueAt(Horizon horizon, int step, long micros) {
            return value;
        }
    }

    /** One value per step of a query. A device cannot hold one, as it has no times of its own. */
    record PerStep(double[] values) implements Series {
        @Override
        public boolean covers(Horizon horizon) {
            return values.length == horizon.steps();
        }

        @Override
        public double[] mean(Horizon horizon) {
            return values.clone();
        }

        @Override
        public double valueAt(Horizon horizon, int step, long micros) {
            return values[step];
        }
    }

    /**
     * Stands for scale × the series of that name + offset. It covers no horizon: {@link SeriesWindow} gives the series
     * that does.
     */
    record Named(String name, double scale, double offset) implements Series {
        /** What a series' name may be. */
        public static final String NAME_PATTERN = "^[A-Za-z0-9][A-Za-z0-9._-]{0,99}$";

        private static final Pattern NAME = Pattern.compile(NAME_PATTERN);

        /** What is wrong with a series' name, if anything. */
        public static Optional<String> nameFault(String name) {
            return NAME.matcher(name).matches()
                    ? Optional.empty()
                    : Optional.of("must have 1 to 100 of the characters A-Z, a-z, 0-9, '.', '_' and '-', and start with"
                            + " a letter or digit, not " + Faults.quote(name));
        }

        /** Whether it changes the values that it names. */
        public boolean rescales() {
            return scale != 1 || offset != 0;
        }

        /** They are not known yet, so one NaN, which crosses no bound. */
        @Override
        public double[] values() {
            return new double[] {Double.NaN};
        }

        /** None: its name, scale and offset were checked when they were read, and its values are when they are used. */
        @Override
        public Optional<String> fault(Range range) {
            return Optional.empty();
        }

        @Override
        public boolean covers(Horizon horizon) {
            return false;
        }

        @Override
        public Optional<String> gap(Horizon horizon) {
            return Optional.of("names a series that has not been looked up");
        }

        @Override
        public double[] mean(Horizon horizon) {
            throw unresolved();
        }

        @Override
        public double valueAt(Horizon horizon, int step, long micros) {
            throw unresolved();
        }

        private IllegalStateException unresolved() {
            return new IllegalStateException("the series " + name + " has not been looked up");
        }
    }

    /** Values on steps of its own. */
    record Stepped(OffsetDateTime start, Duration step, ChunkedArray samples) implements Series {
        private static final double UNCAPPED = Double.POSITIVE_INFINITY;

        private enum Pick {
            MEAN,
            LEAST,
            MOST,
            AT_END
        }

        public Stepped(OffsetDateTime start, Duration step, double[] values) {
            this(start, step, new ChunkedArray(values));
        }

        /** A copy where the series is long; {@link #samples} gives single values without one. */
        @Override
        public double[] values() {
            return samples.toArray();
        }

        public Horizon span() {
            return new Horizon(start, step, samples.length());
        }

        @Override
        public boolean covers(Horizon horizon) {
            long from = -horizon.microsTo(start);
            long to = from + horizon.microsToStep(horizon.steps());
            return from >= 0 && (to - 1) / Horizon.micros(step) < samples.length();
        }

        @Override
        public double[] mean(Horizon horizon) {
            return meanCappedAt(UNCAPPED, horizon);
        }

        @Override
        public double[] meanCappedAt(double cap, Horizon horizon) {
            return resample(horizon, Pick.MEAN, cap);
        }

        @Override
        public boolean splitsSteps(Horizon horizon) {
            long own = Horizon.micros(step);
            long second = horizon.microsToStep(1) - horizon.microsTo(start);
            long whole = Horizon.micros(horizon.step());
            return endOfValueAt(horizon, 0, 0) < horizon.microsToStep(1)
                    || (horizon.steps() > 1 && (own % whole != 0 || second % whole != 0));
        }

        @Override
        public double valueAt(Horizon horizon, int index, long micros) {
            return samples.get((int) (sinceStart(horizon, index, micros) / Horizon.micros(step)));
        }

        @Override
        public long endOfValueAt(Horizon horizon, int index, long micros) {
            long own = Horizon.micros(step);
            return micros + own - sinceStart(horizon, index, micros) % own;
        }

        private long sinceStart(Horizon horizon, int index, long micros) {
            return horizon.microsToStep(index) + micros - horizon.microsTo(start);
        }

        @Override
        public double[] least(Horizon horizon) {
            return resample(horizon, Pick.LEAST, UNCAPPED);
        }

        @Override
        public double[] most(Horizon horizon) {
            return resample(horizon, Pick.MOST, UNCAPPED);
        }

        @Override
        public double[] atEnds(Horizon horizon) {
            return resample(horizon, Pick.AT_END, UNCAPPED);
        }

        private double[] resample(Horizon horizon, Pick pick, double cap) {
            long own = Horizon.micros(step);
            long whole = Horizon.micros(horizon.step());
            long theirs = Horizon.micros(horizon.firstStep());
            long at = -horizon.microsTo(start);
            int k = (int) (at / own);
            long valueEnds = (k + 1) * own;
            double[] result = new double[horizon.steps()];
            for (int t = 0; t < result.length; t++, at += theirs, theirs = whole) {
                double first = Vectors.min(samples.get(k), cap);
                for (; at + theirs < valueEnds && t + 1 < result.length; t++, at += theirs, theirs = whole) {
                    result[t] = first;
                }
                double picked = first;
                // The mean is built from changes, so that equal values give exactly that value and prices still tie.
                for (; valueEnds < at + theirs; valueEnds += own) {
                    double next = Vectors.min(samples.get(++k), cap);
                    picked = switch (pick) {
                        case MEAN -> picked + (next - first) * Math.min(own, at + theirs - valueEnds) / theirs;
                        case LEAST -> Math.min(picked, next);
                        case MOST -> Math.max(picked, next);
                        case AT_END -> next;
                    };
                }
                if (valueEnds == at + theirs && k + 1 < samples.length()) {
                    k++;
                    valueEnds += own;
                }
                result[t] = pick == Pick.AT_END ? samples.get(k) : picked;
            }
            return result;
        }
    }
}
