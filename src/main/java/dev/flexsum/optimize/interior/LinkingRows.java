package dev.flexsum.optimize.interior;

import dev.flexsum.linprog.Ports;
import dev.flexsum.optimize.coupling.CouplingGroups;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The rows of the groups that span several participants, and the ports through which blocks reach them. */
final class LinkingRows {
    /**
     * The ports of blocks that are linked alike.
     *
     * @param index by way of counting and by axis, the port; negative where there is none
     */
    record Layout(Ports ports, int[][] index) {}

    /** By group and axis; negative where there is none. Null for a group that is a participant's own. */
    private final int[] @Nullable [] rows;

    private final int dimension;

    /** The axes, in order of time. */
    private final int[] axes;

    private final Map<List<List<Integer>>, Layout> layouts = new ConcurrentHashMap<>();
    private int count;

    LinkingRows(CouplingGroups groups, List<SumColumns> sums, IntPredicate linking, int steps) {
        dimension = groups.dimension();
        int layers = dimension / steps;
        axes = IntStream.range(0, dimension)
                .map(k -> k % layers * steps + k / layers)
                .toArray();
        rows = new int[groups.fleet() + 1][];
        for (int g : innerFirst(groups, linking)) {
            int[] own = new int[dimension];
            Arrays.setAll(own, t -> sums.get(g).hasRow(t) ? count++ : -1);
            rows[g] = Arrays.stream(own).anyMatch(row -> row >= 0) ? own : null;
        }
    }

    /** A post-order of nested groups, in which each follows straight on those inside it. The fleet comes last. */
    private static List<Integer> innerFirst(CouplingGroups groups, IntPredicate linking) {
        Comparator<Integer> outerFirst = Comparator.<Integer>comparingInt(
                        g -> -groups.limit(g).members().length)
                .thenComparingInt(g -> g);
        Map<int[], Integer> byPath = new TreeMap<>(Arrays::compare);
        IntStream.range(0, groups.fleet()).filter(linking).forEach(g -> {
            int[] members = groups.limit(g).members();
            Stream<Integer> around = Arrays.stream(
                            members.length == 0
                                    ? members
                                    : groups.zoneOf(members[0]).groups())
                    .filter(other -> other < groups.fleet() && linking.test(other) && outerFirst.compare(other, g) < 0)
                    .boxed()
                    .sorted(outerFirst);
            byPath.put(
                    Stream.concat(around, Stream.of(g, Integer.MAX_VALUE))
                            .mapToInt(step -> step)
                            .toArray(),
                    g);
        });
        return Stream.concat(byPath.values().stream(), Stream.of(groups.fleet()).filter(linking::test))
                .toList();
    }

    int count() {
        return count;
    }

    boolean has(int group) {
        return rows[group] != null;
    }

    /** Negative where there is none. */
    int row(int group, int axis) {
        int[] own = rows[group];
        return own == null ? -1 : own[axis];
    }

    /** @param ways for each way in which a block's sets are counted, the groups that count them so */
    Layout layoutOf(List<List<Integer>> ways) {
        return layouts.computeIfAbsent(ways, key -> {
            List<int[]> ports = new ArrayList<>();
            int[][] index = new int[ways.size()][dimension];
            for (int axis : axes) {
                for (int way = 0; way < ways.size(); way++) {
                    int[] own = ways.get(way).stream()
                            .mapToInt(g -> row(g, axis))
                            .filter(row -> row >= 0)
                            .toArray();
                    index[way][axis] = own.length == 0 ? -1 : ports.size();
                    if (own.length > 0) {
                        ports.add(own);
                    }
                }
            }
            return new Layout(new Ports(ports.toArray(int[][]::new)), index);
        });
    }
}
