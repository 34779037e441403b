package dev.flexsum.device.value;

import java.util.Optional;

/**
 * A device or a series after its names were looked up.
 *
 * @param value free of names, and covering the window, unless there is a reason why not; it is then as it was given
 */
public record Resolution<T>(T value, Optional<String> whyNot) {

    public static <T> Resolution<T> of(T resolved) {
        return new Resolution<>(resolved, Optional.empty());
    }

    public static <T> Resolution<T> failed(T given, String why) {
        return new Resolution<>(given, Optional.of(why));
    }
}
