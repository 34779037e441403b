package dev.flexsum.settings;

import org.jspecify.annotations.Nullable;
import org.springframework.util.unit.DataSize;

/** Sizes budgets by the heap, less what the framework and the collector need however small it is. */
final class Heap {
    private static final long KEPT_BACK_BYTES = 128L << 20;

    private Heap() {}

    static long orShare(@Nullable DataSize given, double share) {
        long heap = Runtime.getRuntime().maxMemory();
        return given != null ? given.toBytes() : (long) (share * Math.max(heap / 2, heap - KEPT_BACK_BYTES));
    }
}
