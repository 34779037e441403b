package dev.flexsum.optimize.interior;

import dev.flexsum.geometry.Box;
import dev.flexsum.linprog.BlockBuilder;
import java.util.function.IntConsumer;

/**
 * The columns that stand for a group's sum in a linear programme, with its bounds and what it costs. A row on each axis
 * makes them equal to the members' sum. An axis on which nothing can bind and the cost is linear needs neither.
 */
interface SumColumns {
    /** The share by which a range is widened where a column needs bounds that must never bind. */
    double MARGIN = 0.05;

    boolean hasRow(int axis);

    /** The price that the members pay on an axis without a row. */
    default double price(int axis) {
        return 0;
    }

    /**
     * Writes the columns of every axis that has a row.
     *
     * @param sum counts the latest column toward the sum on an axis
     * @param penalty per kW over a firm limit, or 0 for the least squares of such excess
     */
    void write(BlockBuilder block, IntConsumer sum, double penalty);

    /** How far beyond a range a column's bounds lie on an axis. */
    static double margin(Box range, int axis) {
        return MARGIN * (range.width(axis) + 1);
    }
}
