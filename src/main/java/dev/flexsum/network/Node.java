package dev.flexsum.network;

/** One conductor of a bus, numbered as in a {@link Terminal}. */
public record Node(int bus, int conductor) {
    public boolean isPhase() {
        return conductor >= 1 && conductor <= Terminal.PHASES;
    }

    /** The letter of a phase. */
    public String phase() {
        return String.valueOf((char) ('a' + conductor - 1));
    }
}
