package dev.flexsum.query.context;

import dev.flexsum.query.answer.Setpoint;
import dev.flexsum.work.LazyList;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Whose setpoints an answer lists. */
public enum SetpointChoice {
    NONE,
    NOT_IDLE,
    ALL;

    /** From a request's fields {@code setpoints} and {@code omitIdle}. */
    public static SetpointChoice of(@Nullable Boolean setpoints, @Nullable Boolean omitIdle) {
        return !Boolean.TRUE.equals(setpoints) ? NONE : Boolean.TRUE.equals(omitIdle) ? NOT_IDLE : ALL;
    }

    /** Null where none are wanted. Each is made as it is read, so that a large fleet's are never all in memory. */
    public @Nullable List<Setpoint> among(int devices, IntFunction<Setpoint> ofDevice) {
        return switch (this) {
            case NONE -> null;
            case ALL -> new LazyList<>(devices, ofDevice);
            case NOT_IDLE -> {
                int[] listed = IntStream.range(0, devices)
                        .parallel()
                        .filter(i -> !ofDevice.apply(i).idle())
                        .toArray();
                yield new LazyList<>(listed.length, k -> ofDevice.apply(listed[k]));
            }
        };
    }
}
