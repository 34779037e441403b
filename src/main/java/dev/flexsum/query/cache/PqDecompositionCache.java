package dev.flexsum.query.cache;

import com.github.benmanes.caffeine.cache.Cache;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The polygons and boxes of recent instant queries, by position. A repeated query brings the very same polygon for
 * every device that has not changed, and comparing references is many times quicker than hashing the polygons.
 */
final class PqDecompositionCache {
    private record Key(DecompositionParameters parameters, int devices) {}

    private record Run(Object[] polygons, Decomposition[] found, long bytes) {
        long bytesAt(int i) {
            return found[i].bytes() + Memory.bytesOfArray(2 * ((Polygon) polygons[i]).vertexCount());
        }
    }

    /** Gives the decompositions of the sets at some indices. */
    @FunctionalInterface
    interface Source {
        List<Decomposition> at(int[] indices);
    }

    private final Cache<Key, Run> runs;

    PqDecompositionCache(long budgetBytes) {
        this.runs = ByteBudget.cache(budgetBytes, (key, run) -> run.bytes());
    }

    /** One decomposition for each polygon. The source is asked only for those that a recent run did not have there. */
    @SuppressWarnings("ReferenceEquality")
    List<Decomposition> update(List<? extends FlexSet> polygons, DecompositionParameters parameters, Source source) {
        Key key = new Key(parameters, polygons.size());
        Run last = runs.getIfPresent(key);
        Object[] now = polygons.toArray();
        int[] changed = IntStream.range(0, now.length)
                .filter(i -> last == null || last.polygons()[i] != now[i])
                .toArray();
        List<Decomposition> fresh = source.at(changed);
        Run run = new Run(
                now, last == null ? new Decomposition[now.length] : last.found().clone(), 0);
        long bytes = last == null ? 0 : last.bytes();
        for (int k = 0; k < changed.length; k++) {
            run.found()[changed[k]] = fresh.get(k);
            bytes += run.bytesAt(changed[k]) - (last == null ? 0 : last.bytesAt(changed[k]));
        }
        runs.put(key, new Run(now, run.found(), bytes));
        return Collections.unmodifiableList(Arrays.asList(run.found()));
    }

    long bytes() {
        return ByteBudget.used(runs);
    }
}
