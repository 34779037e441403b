package dev.flexsum.device;

import dev.flexsum.fault.Faults;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Where a device is connected. Every type has these fields. A device without a bus or phases of its own takes those of its site.
 */
public record Placement(
        @Field("The id of the site that it is behind") @Nullable
        String site,

        @Field(
                value = "The network's bus at which it is connected. By default that of its site",
                text = DeviceField.Kind.NAME)
        @Nullable
        String bus,

        @Field(
                value =
                        "Some of the letters abc: the phases over which its power is split evenly. By default those of its site, or all that its bus has",
                text = DeviceField.Kind.PHASE_LETTERS)
        @Nullable
        String phases) {

    public static final String ALL_PHASES = "abc";

    /** What is wrong with a text that should name phases, if anything. */
    static Optional<String> phasesFault(String letters) {
        long known = letters.chars()
                .filter(letter -> ALL_PHASES.indexOf(letter) >= 0)
                .distinct()
                .count();
        return known > 0 && known == letters.length()
                ? Optional.empty()
                : Optional.of("must be some of the letters abc, each once and in lower case, as in a, bc or abc, not "
                        + Faults.quote(letters));
    }
}
