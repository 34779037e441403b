package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;

/**
 * The space of the reserve problem, which runs through the steps five times: the plan, the power under a full call in each
 * direction, and the share of each direction. Every device moves by the same fraction of its share, so a linear limit that holds
 * under both full calls holds under any.
 */
record ReserveAxes(int steps) {
    /** The plan and the two calls come first. */
    static final int SCHEDULES = 3;

    private static final int LAYERS = 5;

    int dimension() {
        return LAYERS * steps;
    }

    int called(Direction direction, int step) {
        return (direction == Direction.UP ? 1 : 2) * steps + step;
    }

    int share(Direction direction, int step) {
        return called(direction, step) + 2 * steps;
    }

    double[] plan(double[] point) {
        return Arrays.copyOf(point, steps);
    }

    double[] shares(Direction direction, double[] point) {
        return Arrays.copyOfRange(point, share(direction, 0), share(direction, steps));
    }

    /** The same values for the plan and for both calls, and zeros for the shares. */
    double[] repeated(double[] byStep) {
        double[] point = new double[dimension()];
        for (int layer = 0; layer < SCHEDULES; layer++) {
            System.arraycopy(byStep, 0, point, layer * steps, steps);
        }
        return point;
    }

    /** The same limits on both calls. That implies them for the plan, which keeps only the bills. */
    List<GridLimit> limits(List<GridLimit> onPlan) {
        Map<LimitWeights, LimitWeights> alike = new HashMap<>(Map.of(LimitWeights.ONES, LimitWeights.ONES));
        return onPlan.stream()
                .map(limit -> {
                    Box bounds = Box.open(dimension());
                    System.arraycopy(limit.lowKw(), 0, bounds.lower(), called(Direction.UP, 0), steps);
                    System.arraycopy(limit.highKw(), 0, bounds.upper(), called(Direction.DOWN, 0), steps);
                    if (limit.bill() != null) {
                        System.arraycopy(limit.lowKw(), 0, bounds.lower(), 0, steps);
                        System.arraycopy(limit.highKw(), 0, bounds.upper(), 0, steps);
                    }
                    return limit.on(limit.members(), alike.computeIfAbsent(limit.weights(), this::repeated))
                            .between(bounds.lower(), bounds.upper());
                })
                .toList();
    }

    /** Sets that shared an array still do, which spares ports. */
    private LimitWeights repeated(LimitWeights weights) {
        Map<double[], double[]> made = Collections.synchronizedMap(new IdentityHashMap<>());
        return set -> {
            double[] own = weights.of(set);
            return own == null ? null : made.computeIfAbsent(own, this::repeated);
        };
    }
}
