package dev.flexsum.network.flow;

import org.jspecify.annotations.Nullable;

/**
 * What a flow depends on beside the power at its ports.
 *
 * @param loadScale multiplies the background loads, but not its generators
 * @param sourceVoltagePu for every source; null for their own
 */
public record Conditions(double loadScale, @Nullable Double sourceVoltagePu) {
    public static final Conditions NOMINAL = new Conditions(1, null);
}
