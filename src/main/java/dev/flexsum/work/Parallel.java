package dev.flexsum.work;

import dev.flexsum.fault.Refusal;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Loops on all cores. Work is cut into chunks by its size alone and results come back in order, so sums of floating
 * point numbers do not depend on the number of cores.
 */
public final class Parallel {
    private static final int MOST_CHUNKS = 64;
    private static final int SMALLEST_CHUNK = 32;

    /** Work on the indices from one number up to, but not including, another. */
    @FunctionalInterface
    public interface Chunk<T> {
        T run(int from, int to);
    }

    private Parallel() {}

    public static void forEach(int count, IntConsumer task) {
        if (count == 1) {
            task.accept(0);
        } else {
            IntStream.range(0, count).parallel().forEach(task);
        }
    }

    public static <T> List<T> map(int count, IntFunction<T> task) {
        return count == 1
                ? Collections.singletonList(task.apply(0))
                : IntStream.range(0, count).parallel().mapToObj(task).toList();
    }

    /** One result per chunk of {@code count} small items, in order. */
    public static <T> List<T> chunks(int count, Chunk<T> chunk) {
        int size = Math.max(SMALLEST_CHUNK, (count + MOST_CHUNKS - 1) / MOST_CHUNKS);
        return map((count + size - 1) / size, k -> chunk.run(k * size, Math.min(count, (k + 1) * size)));
    }

    /** Throws the earliest of the refusals that some tasks have returned, so that which one is told does not depend on timing. */
    public static void throwFirst(List<Optional<Refusal>> refusals) {
        refusals.stream().flatMap(Optional::stream).findFirst().ifPresent(first -> {
            throw first;
        });
    }
}
