package dev.flexsum.device;

import org.jspecify.annotations.Nullable;

/** Where a device is connected. Every type has these fields. */
public record Placement(
        @Field("The id of the site that it is behind") @Nullable
        String site) {

    /** Behind no site. */
    public static final Placement NONE = new Placement(null);
}
