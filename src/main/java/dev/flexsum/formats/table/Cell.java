package dev.flexsum.formats.table;

import java.text.Normalizer;
import java.time.Duration;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.io.NumberOutput;

/**
 * One cell. A leading apostrophe shields text that a spreadsheet would run as a formula, or that this reader would trim
 * or take for a missing value.
 *
 * @param stored whether a workbook holds it as a number, so that a point in it is a decimal point
 * @param elapsed the length of time that it holds, where a workbook shows it as a time or a duration
 */
public record Cell(String raw, boolean stored, @Nullable Duration elapsed) {
    public static final Cell EMPTY = of("");

    private static final Set<String> MISSING =
            Set.of("", "na", "n/a", "n.a.", "n/e", "#n/a", "#nv", "nan", "null", "-", "--", "–", "—");
    private static final Pattern ODD_SPACE = Pattern.compile("[\\p{Zs}&&[^ ]]");
    private static final Pattern INVISIBLE = Pattern.compile("[\\u200B\\uFEFF]");

    public Cell(String raw, boolean stored) {
        this(raw, stored, null);
    }

    public static Cell of(String raw) {
        return new Cell(raw, false);
    }

    /** A number with every digit, and without a point if it is whole. */
    public static Cell of(double value) {
        boolean whole = value == Math.rint(value) && Math.abs(value) < 1e15;
        return new Cell(whole ? Long.toString((long) value) : NumberOutput.toString(value, true), true);
    }

    /** What to write so that a spreadsheet shows text as text, and {@link #text} gives it back unchanged. */
    public static String shield(String text) {
        return needsShield(text) ? "'" + text : text;
    }

    public String text() {
        return shielded() ? raw.substring(1) : tidy(raw);
    }

    public boolean isBlank() {
        return tidy(raw).isEmpty();
    }

    /** Whether it is blank, or one of the usual marks for no value. */
    public boolean isMissing() {
        return marksMissing(tidy(raw));
    }

    /** Whether it holds a number, a time or a series, as no header or unit does. */
    boolean isValue() {
        String text = tidy(raw);
        return text.startsWith("{")
                || text.startsWith("[[")
                || Numeral.parse(text).isPresent()
                || ParsedTime.looksLike(text);
    }

    boolean startsWithDigit() {
        String text = tidy(raw);
        return !text.isEmpty() && Character.isDigit(text.charAt(0));
    }

    /** The start of a cell that is to be held or repeated, and that means nothing if it is longer. */
    public Cell cut(int length) {
        if (raw.length() <= length) {
            return this;
        }
        String text = text();
        return new Cell(text.length() <= length ? text : text.substring(0, length) + "…", stored);
    }

    private boolean shielded() {
        return raw.startsWith("'") && needsShield(raw.substring(1));
    }

    private static boolean needsShield(String text) {
        int first = 0;
        while (first < text.length() && text.charAt(first) == '\'') {
            first++;
        }
        String rest = text.substring(first);
        return marksMissing(rest)
                || "=+-@＝＋－＠".indexOf(rest.charAt(0)) >= 0
                || !tidy(rest).equals(rest);
    }

    private static boolean marksMissing(String text) {
        return text.length() <= 4 && MISSING.contains(text.toLowerCase(Locale.ROOT));
    }

    private static String tidy(String text) {
        if (isAscii(text)) {
            return text.trim();
        }
        String visible = INVISIBLE.matcher(text).replaceAll("");
        return Normalizer.normalize(ODD_SPACE.matcher(visible).replaceAll(" "), Normalizer.Form.NFC)
                .trim();
    }

    /** Text with full-width forms, odd spaces and typographic dashes made plain, for reading numbers and times. */
    static String plain(String text) {
        return isAscii(text)
                ? text
                : Normalizer.normalize(text, Normalizer.Form.NFKC)
                        .replace('−', '-')
                        .replace('–', '-');
    }

    private static boolean isAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) > 127) {
                return false;
            }
        }
        return true;
    }
}
