package dev.flexsum.optimize.coupling;

import dev.flexsum.optimize.problem.GridLimit;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * Which groups lie inside which, as a forest.
 *
 * @param order the groups from the smallest to the fleet, so that each comes before its parent
 * @param parents by group, the smallest group that covers it, or {@link #NONE}
 */
public record LimitTree(int[] order, int[] parents) {
    public static final int NONE = -1;

    /** Up to this depth, it costs less to treat each limit as if it had no parent. */
    private static final int SHALLOW = 3;

    static LimitTree of(CouplingGroups groups) {
        int fleet = groups.fleet();
        Comparator<Integer> bySize = Comparator.<Integer>comparingInt(
                        g -> g == fleet ? Integer.MAX_VALUE : groups.limit(g).members().length)
                .thenComparingInt(g -> g);
        int[] order = IntStream.rangeClosed(0, fleet)
                .boxed()
                .sorted(bySize)
                .mapToInt(g -> g)
                .toArray();
        int[] parents = new int[fleet + 1];
        Arrays.fill(parents, NONE);
        int[] depths = new int[fleet + 1];
        for (int rank = fleet - 1; rank >= 0; rank--) {
            int g = order[rank];
            GridLimit limit = groups.limit(g);
            if (limit.members().length > 0) {
                groups.deadline().checkOverdue();
                parents[g] = Arrays.stream(groups.zoneOf(limit.members()[0]).groups())
                        .boxed()
                        .filter(other -> bySize.compare(other, g) > 0)
                        .sorted(bySize)
                        .filter(other -> other == fleet
                                ? limit.isPlainSum()
                                : groups.limit(other).covers(limit))
                        .findFirst()
                        .orElse(NONE);
                depths[g] = 1 + (parents[g] == NONE ? 0 : depths[parents[g]]);
            }
        }
        if (Arrays.stream(depths).allMatch(depth -> depth <= SHALLOW)) {
            Arrays.fill(parents, NONE);
        }
        return new LimitTree(order, parents);
    }
}
