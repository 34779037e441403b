package dev.flexsum.formats.table;

import java.util.List;

/** Rows that are made from another layout. They are all data, and their header is known and need not be found. */
interface ConvertedGrid extends Grid {
    /** The header of a column that gives the unit of the values to its left. */
    String UNIT = "unit";

    List<String> headers();

    /** The columns that hold a series' values; none where that is not known. */
    List<Integer> valueIndexes();

    /** Whether a column says what is measured, so that rows that differ in it are never one series. */
    default boolean identifies(String header) {
        return false;
    }
}
