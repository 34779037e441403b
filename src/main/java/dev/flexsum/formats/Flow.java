package dev.flexsum.formats;

import dev.flexsum.device.Site;
import dev.flexsum.device.value.Series;
import dev.flexsum.geometry.Box;
import org.jspecify.annotations.Nullable;

/** A direction of power at a site's meter. */
public enum Flow {
    IMPORT(1, "maxImportKw"),
    EXPORT(-1, "maxExportKw");

    private final int sign;
    private final String field;

    Flow(int sign, String field) {
        this.sign = sign;
        this.field = field;
    }

    /** The direction in which a power, or a change of it, moves the meter. */
    public static Flow of(double drawn) {
        return drawn < 0 ? EXPORT : IMPORT;
    }

    public int sign() {
        return sign;
    }

    /** The site's field that limits it. */
    String field() {
        return field;
    }

    public Flow opposite() {
        return this == IMPORT ? EXPORT : IMPORT;
    }

    @Nullable
    Series limitOf(Site site) {
        return this == IMPORT ? site.maxImportKw() : site.maxExportKw();
    }

    /** The least that flows this way in a step, of a range of drawn power. */
    double leastOf(Box kw, int step) {
        return this == IMPORT ? kw.lower()[step] : -kw.upper()[step];
    }
}
