package dev.flexsum.linprog;

import java.nio.IntBuffer;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps one copy of equal arrays of indices. Blocks of one kind of device differ only in their numbers, so this spares a third of the heap. */
final class SharedIndices {
    private final Map<IntBuffer, int[]> known = new ConcurrentHashMap<>();

    /** Nobody may change the array afterwards. */
    int[] share(int[] indices) {
        return Objects.requireNonNullElse(known.putIfAbsent(IntBuffer.wrap(indices), indices), indices);
    }

    long bytes() {
        return known.values().stream()
                .mapToLong(indices -> 4L * indices.length + 120)
                .sum();
    }
}
