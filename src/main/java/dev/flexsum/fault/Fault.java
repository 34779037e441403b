package dev.flexsum.fault;

import org.jspecify.annotations.Nullable;

/**
 * One thing wrong with the input, and where: a JSON pointer into a body, or a line and column of a file.
 *
 * @param column the column's header, or its number where it has none
 */
public record Fault(
        @Nullable String pointer,
        @Nullable Integer line,
        @Nullable String column,
        String detail) {

    public static Fault at(String pointer, String detail) {
        return new Fault(pointer, null, null, detail);
    }

    public static Fault inFile(int line, @Nullable String column, String detail) {
        return new Fault(null, line, column, detail);
    }

    /** The place and the cause, as one phrase. */
    public String describe() {
        if (line != null) {
            return "line " + line + (column == null ? "" : ", column " + column) + ": " + detail;
        }
        return pointer == null || pointer.isEmpty() ? detail : pointer + ": " + detail;
    }
}
