package dev.flexsum.web.fleet;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import java.util.Arrays;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * The conditions of a write to one device, as in RFC 9110. A device's ETag is the fleet's version when it was last
 * written. Versions never repeat under one name, so neither do ETags, even across deletions.
 */
record Preconditions(@Nullable String ifMatch, @Nullable String ifNoneMatch) {

    static String etag(long version) {
        return "\"" + version + "\"";
    }

    void check(FleetSnapshot fleet, String id) {
        OptionalLong version = fleet.versionOf(id);
        boolean changed = ifMatch != null && !names(ifMatch, version);
        if (changed || (ifNoneMatch != null && names(ifNoneMatch.replace("W/", ""), version))) {
            String state = version.isPresent() ? "has the ETag " + etag(version.getAsLong()) : "does not exist";
            throw new Refusal(
                    Refusal.Kind.STALE,
                    "precondition-failed",
                    "device " + Faults.quote(id) + " " + state + ", which " + (changed ? "If-Match" : "If-None-Match")
                            + " rules out; read it again");
        }
    }

    private static boolean names(String header, OptionalLong version) {
        return version.isPresent()
                && Arrays.stream(header.split(",", -1))
                        .map(String::strip)
                        .anyMatch(tag -> tag.equals("*") || tag.equals(etag(version.getAsLong())));
    }
}
