package dev.flexsum.network.envelope;

/** The sides of the envelopes that are shared out. The other one is what the site's base load needs. */
public enum Sides {
    BOTH,
    EXPORT,
    IMPORT;

    /** @param index in a vector of envelopes, which has each site's import and then its export */
    boolean include(int index) {
        return this != (index % 2 == 0 ? EXPORT : IMPORT);
    }
}
