package dev.flexsum.network;

import org.jspecify.annotations.Nullable;

/**
 * A place where conductors meet. Its nodes are the conductors that the elements' terminals name.
 *
 * @param name unique without regard to case
 * @param baseVolts the nominal voltage, phase to neutral
 */
public record Bus(String name, double baseVolts, @Nullable Coordinates coordinates) {
    /** In the file's own system. */
    public record Coordinates(double x, double y) {}
}
