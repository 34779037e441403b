package dev.flexsum.query.context;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.query.answer.PowerRounding;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A schedule, by the index of each device.
 *
 * @param points in the query's space
 * @param kvar by step, where a horizon has reactive power
 */
public record DevicePowers(
        IntFunction<double[]> points, @Nullable IntFunction<double[]> kvar) {
    /** As an answer shows it, given the device's point. */
    double @Nullable [] kvarOf(QueryParameters parameters, int device, double[] point) {
        return kvar == null ? parameters.kvar(point) : PowerRounding.all(kvar.apply(device));
    }

    /** The same for the fleet. */
    public double @Nullable [] fleetKvar(QueryContext context, double[] fleet) {
        if (kvar == null) {
            return context.parameters().kvar(fleet);
        }
        double[] sum = new double[fleet.length];
        IntStream.range(0, context.devices().size()).mapToObj(kvar).forEach(own -> Vectors.addScaled(sum, 1, own));
        return PowerRounding.all(sum);
    }
}
