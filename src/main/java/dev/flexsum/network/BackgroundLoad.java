package dev.flexsum.network;

/**
 * A load or a generator that the feeder's file brought along. Its power is split evenly over its legs, each of which lies
 * between two conductors of its bus.
 *
 * @param from by leg, numbered as in a {@link Terminal}; so is {@code to}
 * @param kw drawn by all legs together at the rated voltage; negative for generation
 * @param ratedVolts across one leg
 * @param generator whether a query's scale for the loads passes it by
 */
public record BackgroundLoad(
        String id,
        int bus,
        int[] from,
        int[] to,
        double kw,
        double kvar,
        double ratedVolts,
        LoadModel model,
        boolean generator) {}
