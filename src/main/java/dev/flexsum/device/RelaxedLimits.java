package dev.flexsum.device;

import org.jspecify.annotations.Nullable;

/**
 * What a device cannot keep in a query, in words for a warning.
 *
 * @param limit a limit on its state or its time that was out of reach, and had to move
 * @param minimum its minimum power, which some steps fall under
 */
public record RelaxedLimits(
        @Nullable String limit, @Nullable String minimum) {

    public static RelaxedLimits ofLimit(String why) {
        return new RelaxedLimits(why, null);
    }

    /** Of each kind, the later words say all. */
    public RelaxedLimits after(@Nullable RelaxedLimits earlier) {
        return earlier == null
                ? this
                : new RelaxedLimits(limit == null ? earlier.limit : limit, minimum == null ? earlier.minimum : minimum);
    }
}
