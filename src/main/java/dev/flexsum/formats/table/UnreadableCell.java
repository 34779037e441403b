package dev.flexsum.formats.table;

/** A cell that cannot be read. The message says why; whoever catches it knows the line and the column. */
public final class UnreadableCell extends Exception {
    private static final long serialVersionUID = 1L;

    public UnreadableCell(String detail) {
        super(detail, null, false, false);
    }

    public String detail() {
        return String.valueOf(getMessage());
    }
}
