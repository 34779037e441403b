package dev.flexsum.query;

import com.github.benmanes.caffeine.cache.Cache;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.Recipe;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.Polygon;
import dev.flexsum.work.Memory;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The polygons and boxes of recent instant queries, by position. A repeated query brings the very same polygon for every
 * device that has not changed, and comparing references is many times quicker than looking up contents.
 */
final class RecentRuns {
    private record Key(Recipe recipe, int devices) {}

    private record Run(List<? extends FlexSet> polygons, List<Decomposition> found) {
        long bytes() {
            long bytes = 0;
            for (int i = 0; i < found.size(); i++) {
                bytes += found.get(i).bytes() + Memory.bytesOfArray(2 * ((Polygon) polygons.get(i)).vertexCount());
            }
            return bytes;
        }
    }

    private final Cache<Key, Run> runs;

    RecentRuns(long budgetBytes) {
        this.runs = ByteBudget.cache(budgetBytes, (key, run) -> run.bytes());
    }

    /** By index, the decompositions of those sets that a recent run had in the same position. */
    @SuppressWarnings("ReferenceEquality")
    @Nullable
    Decomposition[] recall(List<? extends FlexSet> sets, Recipe recipe) {
        @Nullable Decomposition[] found = new Decomposition[sets.size()];
        Run run = runs.getIfPresent(new Key(recipe, sets.size()));
        for (int i = 0; run != null && i < found.length; i++) {
            found[i] = run.polygons().get(i) == sets.get(i) ? run.found().get(i) : null;
        }
        return found;
    }

    void remember(List<? extends FlexSet> sets, Recipe recipe, List<Decomposition> found) {
        if (sets.get(0) instanceof Polygon) {
            runs.put(new Key(recipe, sets.size()), new Run(sets, found));
        }
    }

    long bytes() {
        return ByteBudget.used(runs);
    }
}
