package dev.flexsum.query.method;

import java.util.Locale;

/** Which set a query works on. */
public enum Method {
    EXACT,
    BOXES,
    HULL,
    HOMOTHET,
    VERTICES;

    /** The method's name in the API. */
    public String word() {
        return name().toLowerCase(Locale.ROOT);
    }
}
