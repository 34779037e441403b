package dev.flexsum.web.security;

import java.util.Locale;

/** What a caller may do. Neither implies the other, so a telemetry feed can be kept from running queries. */
enum AccessScope {
    READ,
    WRITE;

    /** Its name in a token. */
    String claim() {
        return "flexsum." + name().toLowerCase(Locale.ROOT);
    }
}
