package dev.flexsum.optimize;

import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives devices without a state their natural power back, at every step where that costs nothing and breaks no limit.
 * The solver moves everything a little on its way, and nobody wants PV curtailed for no reason.
 */
final class Tidying {
    private Tidying() {}

    /** Changes the points in place. */
    static void restoreNatural(List<? extends FlexSet> sets, Groups groups, Objective objective, double[][] points) {
        double[][] sums = groups.sum(points);
        double[][] change = groups.sum(groups.zeros(), (i, price, scratch) -> {
            for (int t = 0; t < scratch.length; t++) {
                scratch[t] = sets.get(i) instanceof BoxSet box ? box.naturalAt(t) - points[i][t] : 0;
            }
            return scratch;
        });
        int[] steps = IntStream.range(0, groups.dimension())
                .filter(t -> takeIfFree(groups, objective, sums, change, t))
                .toArray();
        Parallel.forEach(sets.size(), i -> {
            if (sets.get(i) instanceof BoxSet box) {
                for (int t : steps) {
                    points[i][t] = box.naturalAt(t);
                }
            }
        });
    }

    private static boolean takeIfFree(Groups groups, Objective objective, double[][] sums, double[][] change, int t) {
        double[] fleet = sums[groups.fleet()].clone();
        fleet[t] += change[groups.fleet()][t];
        boolean free = change[groups.fleet()][t] != 0
                && objective.value(fleet) <= objective.value(sums[groups.fleet()])
                && IntStream.range(0, groups.fleet()).allMatch(g -> {
                    double kw = sums[g][t] + change[g][t];
                    GridLimit limit = groups.limit(g);
                    return change[g][t] == 0 || (kw >= limit.lowKw()[t] && kw <= limit.highKw()[t]);
                });
        if (free) {
            sums[groups.fleet()] = fleet;
        }
        return free;
    }
}
