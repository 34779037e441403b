package dev.flexsum.query.network;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Series;
import dev.flexsum.network.flow.Conditions;
import dev.flexsum.network.flow.OperatingLimits;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What a query says of the network.
 *
 * @param sourceVoltagePu null for the file's
 * @param reactive whether inverters may give kvar over a horizon
 */
public record NetworkOptions(
        OperatingLimits limits, Series loadScale, @Nullable Series sourceVoltagePu, boolean reactive) {
    /** The means of each step. */
    List<Conditions> conditions(Horizon window) {
        double[] scales = loadScale.mean(window);
        double[] sourcePu = sourceVoltagePu == null ? null : sourceVoltagePu.mean(window);
        return IntStream.range(0, window.steps())
                .mapToObj(t -> new Conditions(scales[t], sourcePu == null ? null : sourcePu[t]))
                .toList();
    }

    /** At some microseconds into a step. */
    Conditions conditionsAt(Horizon window, int step, long micros) {
        return new Conditions(
                loadScale.valueAt(window, step, micros),
                sourceVoltagePu == null ? null : sourceVoltagePu.valueAt(window, step, micros));
    }

    /** When those end, if they do. */
    long endOfConditionsAt(Horizon window, int step, long micros) {
        return Math.min(
                loadScale.endOfValueAt(window, step, micros),
                sourceVoltagePu == null ? Long.MAX_VALUE : sourceVoltagePu.endOfValueAt(window, step, micros));
    }
}
