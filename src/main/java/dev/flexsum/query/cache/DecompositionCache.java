package dev.flexsum.query.cache;

import com.github.benmanes.caffeine.cache.Cache;
import dev.flexsum.decompose.Decomposer;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionKey;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.settings.CacheSettings;
import dev.flexsum.settings.Limits;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.MeterRegistry;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.springframework.stereotype.Component;

/**
 * Decomposes sets, and keeps the results by content within a byte budget. Equal devices share one entry, and nothing
 * can go stale: a device that changes has a new key. What a query finished before its time ran out is kept too.
 */
@Component
public final class DecompositionCache {
    /** The part of the budget that goes to {@link PqDecompositionCache}. */
    private static final double RECENT_SHARE = 0.35;

    private final Cache<DecompositionKey, Decomposition> byContent;
    private final PqDecompositionCache recent;
    private final int mostBoxes;
    private final Counter computed;
    private final Counter reused;

    DecompositionCache(CacheSettings settings, Limits limits, MeterRegistry meters) {
        this.mostBoxes = limits.boxes();
        long budget = settings.decompositionBytes();
        long forRecent = (long) (RECENT_SHARE * budget);
        this.byContent = ByteBudget.cache(budget - forRecent, (key, found) -> key.bytes() + found.bytes());
        this.recent = new PqDecompositionCache(forRecent);
        this.computed = meters.counter("flexsum.decompositions", "source", "computed");
        this.reused = meters.counter("flexsum.decompositions", "source", "cache");
        Gauge.builder("flexsum.decompositions.cached", () -> ByteBudget.used(byContent) + recent.bytes())
                .baseUnit("bytes")
                .register(meters);
    }

    /** What a query with this deadline may spend on boxes. */
    public DecompositionBudget budget(Deadline deadline) {
        return new DecompositionBudget(mostBoxes, deadline);
    }

    /** One decomposition for each set, in order. Only the sets not yet known count as work. */
    public List<Decomposition> decompose(
            List<? extends FlexSet> sets,
            DecompositionParameters parameters,
            DecompositionBudget budget,
            Memory memory) {
        budget.checkTree(sets.get(0).dimension(), parameters);
        if (!(sets.get(0) instanceof Polygon)) {
            return byContent(sets, parameters, budget, memory);
        }
        return recent.update(sets, parameters, changed -> {
            reused.increment(sets.size() - changed.length);
            return byContent(Arrays.stream(changed).<FlexSet>mapToObj(sets::get).toList(), parameters, budget, memory);
        });
    }

    private List<Decomposition> byContent(
            List<? extends FlexSet> sets,
            DecompositionParameters parameters,
            DecompositionBudget budget,
            Memory memory) {
        @Nullable Decomposition[] found = new Decomposition[sets.size()];
        List<Map.Entry<DecompositionKey, List<Integer>>> missing =
                List.copyOf(lookUp(sets, parameters, found).entrySet());
        List<FlexSet> work = missing.stream()
                .<FlexSet>map(equal -> sets.get(equal.getValue().get(0)))
                .toList();
        budget.checkTime(work, parameters);
        Parallel.forEach(work.size(), k -> {
            Decomposition made = Decomposer.decompose(work.get(k), parameters, budget);
            computed.increment();
            memory.reserve(made.bytes());
            byContent.put(missing.get(k).getKey(), made);
            missing.get(k).getValue().forEach(i -> found[i] = made);
        });
        reused.increment(sets.size() - work.size());
        return Arrays.stream(found).map(Objects::requireNonNull).toList();
    }

    /** Fills in what the cache holds, and gives the indices of the rest by their key. */
    private Map<DecompositionKey, List<Integer>> lookUp(
            List<? extends FlexSet> sets, DecompositionParameters parameters, @Nullable Decomposition[] found) {
        List<DecompositionKey> keys = Parallel.map(found.length, i -> {
            DecompositionKey key = new DecompositionKey(sets.get(i), parameters);
            found[i] = byContent.getIfPresent(key);
            return key;
        });
        Map<DecompositionKey, List<Integer>> missing = new LinkedHashMap<>();
        for (int i = 0; i < found.length; i++) {
            if (found[i] == null) {
                missing.computeIfAbsent(keys.get(i), key -> new ArrayList<>(1)).add(i);
            }
        }
        return missing;
    }
}
