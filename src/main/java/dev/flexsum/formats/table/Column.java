package dev.flexsum.formats.table;

import java.text.Normalizer;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One column of a table.
 *
 * @param index from 0
 * @param header its header, or its number from 1 where it has none
 * @param unit as its header or a row of units gives it
 * @param caption its header and what further header rows say of it, such as a zone
 */
public record Column(int index, String header, @Nullable Measure unit, String caption) {
    private static final Pattern NOT_SPELLING = Pattern.compile("[^\\p{L}\\p{N}]+");

    /** What a parameter would call it. */
    public String name() {
        return caption.isEmpty() ? "#" + (index + 1) : header;
    }

    /** A name without its case, spacing and punctuation: what two spellings of one header share. */
    public static String key(String name) {
        return NOT_SPELLING
                .matcher(Normalizer.normalize(name, Normalizer.Form.NFKC).toLowerCase(Locale.ROOT))
                .replaceAll("");
    }
}
