package dev.flexsum.decompose;

import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * How to decompose a set.
 *
 * @param stages the last stage; stage 0 is the largest box alone
 * @param aspect positive widths whose proportions every box must have, unless its set is flat; null leaves them free
 * @param minVolumeRatio a box with less than this share of the stage-0 volume is left out, with all that would follow it
 */
public record DecompositionParameters(int stages, double @Nullable [] aspect, double minVolumeRatio) {

    public static DecompositionParameters free(int stages) {
        return new DecompositionParameters(stages, null, 0);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof DecompositionParameters parameters
                && stages == parameters.stages
                && Arrays.equals(aspect, parameters.aspect)
                && Double.compare(minVolumeRatio, parameters.minVolumeRatio) == 0;
    }

    @Override
    public int hashCode() {
        return Objects.hash(stages, Arrays.hashCode(aspect), minVolumeRatio);
    }
}
