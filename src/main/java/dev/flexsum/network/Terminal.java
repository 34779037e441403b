package dev.flexsum.network;

/**
 * One end of an element.
 *
 * @param conductors the bus's node for each of the element's conductors: 1 to 3 are the phases a to c, 0 is the ground, and
 *     4 is the neutral wherever a line carries it
 */
public record Terminal(int bus, int[] conductors) {
    public static final int GROUND = 0;
    public static final int PHASES = 3;
    public static final int NEUTRAL = 4;
}
