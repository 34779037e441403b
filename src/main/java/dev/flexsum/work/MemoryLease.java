package dev.flexsum.work;

/** The memory of one stretch of work, on one thread. Closing it gives all of that back. */
public final class MemoryLease implements Memory, AutoCloseable {
    private final Memory source;
    private long held;

    public MemoryLease(Memory source) {
        this.source = source;
    }

    @Override
    public void reserve(long bytes) {
        source.reserve(bytes);
        held += bytes;
    }

    @Override
    public void release(long bytes) {
        source.release(bytes);
        held -= bytes;
    }

    @Override
    public void close() {
        release(held);
    }
}
