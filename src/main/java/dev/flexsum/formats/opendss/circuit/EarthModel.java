package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Argument;
import java.util.Locale;

/** How the return path through the earth enters a line's impedance. */
public enum EarthModel {
    /** The first terms of Carson's series. */
    CARSON,
    FULLCARSON,
    /** A mirror at a complex depth. */
    DERI;

    public static EarthModel of(Argument value) {
        return valueOf(value.choice("carson fullcarson deri").toUpperCase(Locale.ROOT));
    }
}
