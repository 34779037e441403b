package dev.flexsum.query.cache;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import java.util.function.ToLongBiFunction;

/** Caches that are bounded by the heap that their entries take. */
final class ByteBudget {
    /** Caffeine's weights are ints; in these units they reach past any entry. */
    private static final int BYTES_PER_UNIT = 64;

    private static final int BYTES_PER_ENTRY = 96;

    private ByteBudget() {}

    /** Evicts on the writer's thread, so that the budget holds even while every core is busy filling it. */
    static <K, V> Cache<K, V> cache(long budgetBytes, ToLongBiFunction<K, V> bytes) {
        return Caffeine.newBuilder()
                .executor(Runnable::run)
                .maximumWeight(budgetBytes / BYTES_PER_UNIT)
                .<K, V>weigher((key, value) -> (int) Math.min(
                        Integer.MAX_VALUE, 1 + (BYTES_PER_ENTRY + bytes.applyAsLong(key, value)) / BYTES_PER_UNIT))
                .build();
    }

    static long used(Cache<?, ?> cache) {
        cache.cleanUp();
        return BYTES_PER_UNIT
                * cache.policy().eviction().orElseThrow().weightedSize().orElseThrow();
    }
}
