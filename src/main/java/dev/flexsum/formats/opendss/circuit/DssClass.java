package dev.flexsum.formats.opendss.circuit;

import dev.flexsum.formats.opendss.script.Keywords;
import java.util.function.Supplier;

/**
 * A class of OpenDSS objects.
 *
 * @param name as ids spell it
 * @param complete whether {@code properties} has them all, so that any other is a mistake
 */
public record DssClass(String name, Keywords properties, boolean complete, Supplier<DssObject> factory) {
    /** The last properties of every element that carries power between buses. */
    public static final String DELIVERY = " normamps emergamps faultrate pctperm repair basefreq enabled like";

    /** Those of every element that makes or uses it. */
    public static final String CONVERSION = " spectrum basefreq enabled like";

    public static DssClass of(String name, String properties, Supplier<DssObject> factory) {
        return new DssClass(name, new Keywords(properties), true, factory);
    }

    /** One of which only some properties matter. */
    public static DssClass partial(String name, String properties, Supplier<DssObject> factory) {
        return new DssClass(name, new Keywords(properties), false, factory);
    }
}
