package dev.flexsum.aggregate.scenario;

import java.util.List;
import java.util.SplittableRandom;

/** A few devices that stand for a fleet, so that a search costs the same for any fleet. */
public final class Samples {
    private Samples() {}

    /** At most so many, none twice, in random order. */
    public static <T> List<T> of(List<? extends T> all, int most, SplittableRandom random) {
        return random.ints(0, all.size())
                .distinct()
                .limit(Math.min(most, all.size()))
                .<T>mapToObj(all::get)
                .toList();
    }
}
