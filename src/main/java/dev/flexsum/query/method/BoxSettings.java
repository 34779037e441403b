package dev.flexsum.query.method;

import org.jspecify.annotations.Nullable;

/**
 * How devices are cut into boxes, and how those are summed.
 *
 * @param prototypeAspect whether every box is a scaled copy of the prototype device's largest
 * @param prototype that device's id, where the caller chose one
 * @param allCombinations whether to take the full product instead of matched sums
 */
public record BoxSettings(
        int stages,
        boolean prototypeAspect,
        @Nullable String prototype,
        double minVolumeRatio,
        boolean allCombinations) {
    public static final BoxSettings DEFAULT = new BoxSettings(1, false, null, 0, false);
}
