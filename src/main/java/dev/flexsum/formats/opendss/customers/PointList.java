package dev.flexsum.formats.opendss.customers;

import dev.flexsum.formats.opendss.circuit.DssObject;
import java.util.stream.IntStream;

/** A shape or a curve, whose points count toward what one reading may hold. */
abstract class PointList extends DssObject {
    /** More than a reading may hold, so that none are cut off unnoticed. */
    static final int MOST_POINTS = 20_000_000;

    final double[] held(double[] values) {
        circuit().limits().points().spend(values.length);
        return values;
    }

    /** The first or the second number of each pair, for a member of 0 or 1. */
    static double[] ofPairs(double[] pairs, int member) {
        return IntStream.range(0, pairs.length / 2)
                .mapToDouble(k -> pairs[2 * k + member])
                .toArray();
    }
}
