package dev.flexsum.work;

/** A query's share of the heap, asked before each large allocation. */
@FunctionalInterface
public interface Memory {
    Memory UNLIMITED = bytes -> {};

    /** Takes more, or throws a refusal. */
    void reserve(long bytes);

    /** Gives back what was reserved, for the same work to use again. */
    default void release(long bytes) {}

    /** What an array of doubles takes, with its header and a reference to it. */
    static long bytesOfArray(int length) {
        return 8L * length + 24;
    }
}
