package dev.flexsum.work;

/** The memory of one stretch of work. Closing it gives all of that back. */
public final class MemoryLease implements Memory, AutoCloseable {
    private final Memory source;
    private long held;

    public MemoryLease(Memory source) {
        this.source = source;
    }

    @Override
    public synchronized void reserve(long bytes) {
        source.reserve(bytes);
        held += bytes;
    }

    @Override
    public synchronized void release(long bytes) {
        source.release(bytes);
        held -= bytes;
    }

    @Override
    public synchronized void close() {
        release(held);
    }
}
