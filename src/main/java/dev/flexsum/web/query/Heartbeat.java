package dev.flexsum.web.query;

/** Repeats a step on a thread of its own while a query runs. Once {@link #close} has returned, no step is running or will. */
final class Heartbeat implements AutoCloseable {
    private static final long PERIOD_MILLIS = 200;

    private boolean closed;

    void start(Runnable step) {
        Thread thread = new Thread(() -> repeat(step), "heartbeat");
        thread.setDaemon(true);
        thread.start();
    }

    private synchronized void repeat(Runnable step) {
        try {
            while (!closed) {
                wait(PERIOD_MILLIS);
                if (!closed) {
                    step.run();
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    @Override
    public synchronized void close() {
        closed = true;
        notifyAll();
    }
}
