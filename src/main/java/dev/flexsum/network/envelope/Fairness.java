package dev.flexsum.network.envelope;

/** How the room on a feeder is shared between its sites. */
public enum Fairness {
    /** The largest product of the envelopes. */
    PROPORTIONAL,
    /** The largest that all can have alike, up to their own limits. */
    EQUAL
}
