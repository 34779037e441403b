package dev.flexsum.formats.der;

import java.util.Locale;
import java.util.regex.Pattern;

/** The limits that nameplates state, in kW, kVA, kvar and kWh, or as power factors. All are unsigned. */
enum Rating {
    OUTPUT_KW,
    KVA,
    CHARGE_KW,
    DISCHARGE_KW,
    CHARGE_KVA,
    DISCHARGE_KVA,
    INJECT_KVAR,
    ABSORB_KVAR,
    CAPACITY_KWH,
    /** Over-excited: while giving reactive power to the grid. */
    LEAST_INJECTING_FACTOR,
    LEAST_ABSORBING_FACTOR,
    /** The most real power at {@link #OVER_EXCITED_FACTOR}. */
    OVER_EXCITED_KW,
    OVER_EXCITED_FACTOR,
    UNDER_EXCITED_KW,
    UNDER_EXCITED_FACTOR,
    AMPERES,
    AMPERE_HOURS,
    /** The share of the rated capacity that is left. */
    STATE_OF_HEALTH;

    private static final Pattern WORD_START = Pattern.compile("_(.)");

    /** Its name in the API, such as {@code outputKw}. It is stored, so it must not change. */
    String word() {
        return WORD_START
                .matcher(name().toLowerCase(Locale.ROOT))
                .replaceAll(start -> start.group(1).toUpperCase(Locale.ROOT));
    }

    boolean isOfStorage() {
        return name().contains("CHARGE") || this == CAPACITY_KWH || this == AMPERE_HOURS;
    }

    boolean isFactor() {
        return name().endsWith("FACTOR");
    }

    /** The power of ten from a document's unit, W, VA, var or Wh, to ours. */
    int exponent() {
        return isFactor() || this == AMPERES || this == AMPERE_HOURS || this == STATE_OF_HEALTH ? 0 : -3;
    }

    double tighter(double one, double other) {
        return isFactor() ? Math.max(one, other) : Math.min(one, other);
    }
}
