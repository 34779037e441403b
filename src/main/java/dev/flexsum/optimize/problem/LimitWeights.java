package dev.flexsum.optimize.problem;

import org.jspecify.annotations.Nullable;

/** How much each kW of each set counts toward a limit. Limits that count alike share one object, which saves work. */
@FunctionalInterface
public interface LimitWeights {
    LimitWeights ONES = set -> null;

    /** Per axis; null where all are 1. Only a problem that is a {@link Linearisation} may have negative ones. */
    double @Nullable [] of(int set);
}
