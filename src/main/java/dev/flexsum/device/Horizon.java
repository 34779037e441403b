package dev.flexsum.device;

import java.time.Duration;
import java.time.OffsetDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Optional;

/** Equal steps of time from a start. An instant is the horizon of the one step for which it is held. */
public record Horizon(OffsetDateTime start, Duration step, int steps) implements FieldValue {
    private static final Duration SHORTEST_STEP = Duration.ofSeconds(1);
    private static final Duration LONGEST_STEP = Duration.ofDays(366);
    static final double MICROS_PER_HOUR = 3.6e9;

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

    Optional<String> fault() {
        if (steps < 1) {
            return Optional.of("must have at least one step");
        }
        return stepFault(step)
                .map(fault -> "its step " + fault)
                .or(() -> timeFault(start).map(fault -> "its start " + fault));
    }

    public double stepHours() {
        return micros(step) / MICROS_PER_HOUR;
    }

    /** When a step begins. */
    public OffsetDateTime timeOf(int index) {
        return start.plus(step.multipliedBy(index));
    }

    public OffsetDateTime end() {
        return timeOf(steps);
    }

    /** Whether both name the same steps, whatever their offsets. */
    public boolean sameAs(Horizon other) {
        return start.isEqual(other.start) && step.equals(other.step) && steps == other.steps;
    }

    public String describe() {
        return steps + " × " + step + " from " + format(start);
    }

    /** Microseconds from the start to a time. */
    long microsTo(OffsetDateTime time) {
        return micros(time) - micros(start);
    }

    static long micros(OffsetDateTime time) {
        return time.toEpochSecond() * 1_000_000 + time.getNano() / 1000;
    }

    static long micros(Duration duration) {
        return duration.toNanos() / 1000;
    }
}
