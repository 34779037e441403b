package dev.flexsum.device.value;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Optional;

/**
 * Steps of time from a start, all equal but for the first, which may be shorter so that a plan made at 12:07 rejoins the
 * quarter hours. An instant is the horizon of the one step for which it is held.
 */
public record Horizon(OffsetDateTime start, Duration step, int steps, Duration firstStep) implements FieldValue {
    private static final Duration SHORTEST_STEP = Duration.ofSeconds(1);
    private static final Duration LONGEST_STEP = Duration.ofDays(366);
    public static final double MICROS_PER_HOUR = 3.6e9;

    /** Equal steps. */
    public Horizon(OffsetDateTime start, Duration step, int steps) {
        this(start, step, steps, step);
    }

    /** What is wrong with the step of a horizon or a series, if anything. */
    public static Optional<String> stepFault(Duration step) {
        return step.compareTo(SHORTEST_STEP) < 0 || step.compareTo(LONGEST_STEP) > 0
                ? Optional.of("must be from PT1S to P366D, not " + step)
                : Optional.empty();
    }

    /** What is wrong with a time, if anything. */
    public static Optional<String> timeFault(OffsetDateTime time) {
        return time.getYear() < 1 || time.getYear() > 9999
                ? Optional.of("must lie in the years 1 to 9999, not " + time.getYear())
                : Optional.empty();
    }

    /** A time as the API writes it: ISO 8601, always with seconds. */
    public static String format(OffsetDateTime time) {
        return DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time);
    }

    public Optional<String> fault() {
        if (steps < 1) {
            return Optional.of("must have at least one step");
        }
        return stepFault(step)
                .map(fault -> "its step " + fault)
                .or(() -> firstStepFault().map(fault -> "its firstStep " + fault))
                .or(() -> timeFault(start).map(fault -> "its start " + fault));
    }

    public Optional<String> firstStepFault() {
        return firstStep.compareTo(SHORTEST_STEP) < 0 || firstStep.compareTo(step) > 0
                ? Optional.of("must be from PT1S to the step, " + step + ", not " + firstStep)
                : Optional.empty();
    }

    public boolean hasEqualSteps() {
        return firstStep.equals(step);
    }

    /** The length of a whole step. The first may be shorter. */
    public double stepHours() {
        return hoursOf(1);
    }

    public double hoursOf(int index) {
        return micros(lengthOf(index)) / MICROS_PER_HOUR;
    }

    /** The length of each step, in a fresh array. */
    public double[] hours() {
        double[] hours = new double[steps];
        Arrays.fill(hours, stepHours());
        hours[0] = hoursOf(0);
        return hours;
    }

    public Duration lengthOf(int index) {
        return index == 0 ? firstStep : step;
    }

    /** From the start to the beginning of a step; with {@code steps}, to the end. */
    public Duration offsetOf(int index) {
        return index == 0 ? Duration.ZERO : firstStep.plus(step.multipliedBy(index - 1L));
    }

    /** When a step begins. */
    public OffsetDateTime timeOf(int index) {
        return start.plus(offsetOf(index));
    }

    public OffsetDateTime end() {
        return timeOf(steps);
    }

    /** Whether both name the same steps, whatever their offsets. */
    public boolean sameAs(Horizon other) {
        return start.isEqual(other.start)
                && steps == other.steps
                && firstStep.equals(other.firstStep)
                && (steps == 1 || step.equals(other.step));
    }

    public String describe() {
        return steps + " × " + step + " from " + format(start) + (hasEqualSteps() ? "" : ", the first " + firstStep);
    }

    /** Microseconds from the start to a time. */
    public long microsTo(OffsetDateTime time) {
        return micros(time) - micros(start);
    }

    public boolean liesInsideAStep(OffsetDateTime time) {
        long at = microsTo(time);
        return at > 0 && at < microsToStep(steps) && (at - micros(firstStep)) % micros(step) != 0;
    }

    /** The share of each step that lies between two times, given in microseconds from the start. */
    public double[] sharesBetween(long begins, long ends) {
        double[] shares = new double[steps];
        long length = micros(step);
        long from = 0;
        long to = microsToStep(1);
        for (int t = 0; t < steps && from < ends; t++, from = to, to += length) {
            if (to > begins) {
                long within = Math.min(ends, to) - Math.max(begins, from);
                shares[t] = within == to - from ? 1 : (double) within / (to - from);
            }
        }
        return shares;
    }

    /** Microseconds from the start to the beginning of a step. */
    public long microsToStep(int index) {
        return index == 0 ? 0 : micros(firstStep) + (index - 1) * micros(step);
    }

    public static long micros(OffsetDateTime time) {
        return time.toEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    public static long micros(Duration duration) {
        return duration.toNanos() / 1000;
    }
}
