package dev.flexsum.optimize.coupling;

import dev.flexsum.optimize.problem.GridLimit;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * Sets that nested groups tie together, and those groups: an outermost site with all that is behind it, or one set alone.
 *
 * @param sets ascending
 * @param groups ascending
 */
public record Component(int[] sets, int[] groups) {
    /**
     * Every set's component, in the order of their first sets.
     *
     * @param ties picks the groups that count, any two of which must be nested or apart
     */
    public static List<Component> of(int setCount, List<GridLimit> limits, IntPredicate ties) {
        // By set, the largest group that holds it.
        int[] outermost = new int[setCount];
        Arrays.fill(outermost, -1);
        int[] tying = IntStream.range(0, limits.size()).filter(ties).toArray();
        for (int g : tying) {
            int[] members = limits.get(g).members();
            for (int set : members) {
                if (outermost[set] < 0 || limits.get(outermost[set]).members().length < members.length) {
                    outermost[set] = g;
                }
            }
        }
        Map<Integer, IntStream.Builder> inside = new HashMap<>();
        for (int g : tying) {
            inside.computeIfAbsent(outermost[limits.get(g).members()[0]], key -> IntStream.builder())
                    .add(g);
        }
        List<Component> components = new ArrayList<>();
        for (int set = 0; set < setCount; set++) {
            if (outermost[set] < 0) {
                components.add(new Component(new int[] {set}, new int[0]));
            } else if (limits.get(outermost[set]).members()[0] == set) {
                int[] groups = Objects.requireNonNull(inside.get(outermost[set]))
                        .build()
                        .toArray();
                components.add(new Component(limits.get(outermost[set]).members(), groups));
            }
        }
        return components;
    }

    /** Those of the outermost sites. */
    public static List<Component> ofSites(int setCount, List<GridLimit> limits) {
        return of(setCount, limits, g -> limits.get(g).ofSite()).stream()
                .filter(component -> component.groups.length > 0)
                .toList();
    }
}
