package dev.flexsum.formats.table;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** Rows of cells that can be read again and again, before anything is known of headers. */
interface Grid {
    int HEAD_ROWS = 60;
    int HEAD_CHARACTERS = 1 << 20;

    /** About the most heap that reading so many bytes of rows takes: one very long row, or the rows of a series. */
    static long heapBytes(long rowBytes) {
        return Math.min(10 * rowBytes, 64 << 20);
    }

    /** Hands over the rows that are not blank, in order, until the visitor answers false. */
    void scan(Predicate<Row> visitor);

    /** The first rows: enough to find the header in. */
    default List<Row> head() {
        List<Row> rows = new ArrayList<>();
        readHead(rows);
        return rows;
    }

    default void readHead(List<Row> rows) {
        long[] characters = {0};
        scan(row -> {
            rows.add(row);
            characters[0] += row.characters();
            return rows.size() < HEAD_ROWS && characters[0] < HEAD_CHARACTERS;
        });
    }
}
