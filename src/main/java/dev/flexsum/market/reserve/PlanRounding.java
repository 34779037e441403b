package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.SemiContinuousStore;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;

/**
 * Makes the plans of a relaxation deliverable, however far its solve has come.
 *
 * <p>The relaxation has a device with a minimum on for a share of each step. Equal devices would all round that alike, and leave
 * steps in which none holds reserve. So the error is diffused: what one device rounds away is carried to its next step, and to the
 * next device in the same step.
 */
final class PlanRounding {
    private PlanRounding() {}

    /** @param points on the reserve's axes */
    static double[][] of(List<FlexSet> devices, IntFunction<double[]> points, ReserveAxes axes, Deadline deadline) {
        double[][] plans = new double[devices.size()][];
        Parallel.chunks(plans.length, (from, to) -> {
            double[] carriedKw = new double[axes.steps()];
            for (int i = from; i < to; i++) {
                deadline.checkOverdue();
                double[] point = points.apply(i);
                plans[i] = devices.get(i) instanceof SemiContinuousStore store
                        ? onOrOff(store, point, axes, carriedKw)
                        : axes.plan(point);
                Box range = devices.get(i).enclosure();
                double[] kw = plans[i];
                Arrays.setAll(kw, t -> Vectors.clamp(kw[t], range.lower()[t], range.upper()[t]));
                devices.get(i).makeDeliverable(kw);
            }
            return to;
        });
        return plans;
    }

    private static double[] onOrOff(SemiContinuousStore store, double[] point, ReserveAxes axes, double[] carriedKw) {
        double[] kw = axes.plan(point);
        double carriedInTime = 0;
        for (int t = 0; t < kw.length; t++) {
            double minKw = store.minKw()[t];
            double highKw = store.relaxation().highKw()[t];
            double mostOn = (store.relaxation().lowKw()[t] < 0 ? kw[t] : point[axes.called(Direction.UP, t)]) / minKw;
            if (minKw > 0
                    && highKw > 0
                    && mostOn > DisjunctiveSet.FRACTIONAL
                    && mostOn < 1 - DisjunctiveSet.FRACTIONAL) {
                double on = (mostOn + Math.min(mostOn, point[axes.called(Direction.DOWN, t)] / highKw)) / 2;
                double rounded = on + carriedInTime + carriedKw[t] / highKw > 0.5 ? 1 : 0;
                carriedInTime += on - rounded;
                carriedKw[t] += (on - rounded) * highKw;
                kw[t] *= rounded / on;
            }
        }
        return kw;
    }
}
