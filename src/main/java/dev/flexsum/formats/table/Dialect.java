package dev.flexsum.formats.table;

import dev.flexsum.fault.Faults;
import dev.flexsum.formats.Parameters;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What the caller says about a file, for the things that it may leave open.
 *
 * @param where by header, the values that a row must have one of to be read
 */
public record Dialect(
        @Nullable Charset encoding,
        @Nullable DecimalMark decimal,
        @Nullable DateOrder dates,
        @Nullable ZoneId zone,
        @Nullable String sheet,
        Map<String, List<String>> where) {

    public enum DecimalMark {
        POINT,
        COMMA
    }

    public enum DateOrder {
        DMY,
        MDY,
        YMD
    }

    /** The parameter {@code encoding} goes before the charset that the file was declared to have. */
    public static Dialect from(Parameters parameters, @Nullable Charset declared) {
        return new Dialect(
                parameters.text("encoding").map(Dialect::charset).orElse(declared),
                parameters.choice("decimal", DecimalMark.class).orElse(null),
                parameters.choice("dates", DateOrder.class).orElse(null),
                parameters.text("zone").map(Dialect::zone).orElse(null),
                parameters.text("sheet").orElse(null),
                parameters.under("where."));
    }

    private static Charset charset(String name) {
        try {
            return Charset.forName(name);
        } catch (IllegalArgumentException e) {
            throw Parameters.invalid("encoding", "must be a name such as windows-1250, not " + Faults.quote(name));
        }
    }

    private static ZoneId zone(String name) {
        try {
            // An unescaped plus sign arrives as a space.
            return ZoneId.of(name.replace(' ', '+'));
        } catch (DateTimeException e) {
            throw Parameters.invalid("zone", "must be a zone such as Europe/Oslo or UTC, not " + Faults.quote(name));
        }
    }
}
