package dev.flexsum.formats.opendss.script;

import org.jspecify.annotations.Nullable;

/** Splits a line, or the inside of an array, as OpenDSS does: at blanks and commas, up to a comment. Quotes do not nest. */
public final class Tokenizer {
    private static final String OPENING = "\"'([{";
    private static final String CLOSING = "\"')]}";

    private final String text;
    private int at;
    private boolean endedInEquals;

    public Tokenizer(String text) {
        this.text = text;
        skipBlanks();
    }

    static boolean startsBlockComment(String line) {
        return line.startsWith("/*", new Tokenizer(line).at);
    }

    /** Null at the end. */
    public @Nullable Token next() {
        if (at >= text.length() || atComment()) {
            return null;
        }
        Token first = word("");
        return endedInEquals ? word(first.text()) : first;
    }

    /** Whether the last token ran straight into a comma and a digit, as a number with a decimal comma does. */
    boolean atDecimalComma() {
        return at >= 2
                && at < text.length()
                && text.charAt(at - 1) == ','
                && Character.isDigit(text.charAt(at - 2))
                && Character.isDigit(text.charAt(at));
    }

    private Token word(String name) {
        int quote = at < text.length() ? OPENING.indexOf(text.charAt(at)) : -1;
        int start = quote < 0 ? at : at + 1;
        int end;
        if (quote >= 0) {
            int closing = text.indexOf(CLOSING.charAt(quote), start);
            end = closing < 0 ? text.length() : closing;
            at = Math.min(text.length(), end + 1);
        } else {
            while (at < text.length() && !atBlank() && !atDelimiter() && !atComment()) {
                at++;
            }
            end = at;
        }
        skipBlanks();
        endedInEquals = text.startsWith("=", at);
        if (at < text.length() && atDelimiter()) {
            at++;
            skipBlanks();
        }
        return new Token(name, text.substring(start, end).strip(), quote >= 0);
    }

    private void skipBlanks() {
        while (at < text.length() && atBlank()) {
            at++;
        }
    }

    /** Also a byte-order mark, a no-break space and the end-of-file mark of DOS. */
    private boolean atBlank() {
        char c = text.charAt(at);
        return c == ' ' || c == '\t' || c == '\f' || c == 0x1A || c == 0xFEFF || Character.isSpaceChar(c);
    }

    private boolean atDelimiter() {
        return text.charAt(at) == ',' || text.charAt(at) == '=';
    }

    private boolean atComment() {
        return text.charAt(at) == '!' || text.startsWith("//", at);
    }
}
