package dev.flexsum.geometry.deferrable;

/**
 * One run of a deferrable load, laid on the steps of a horizon. In a step it either waits, or runs for all the time that is
 * available until the run is complete. Times are in microseconds, and the arrays are shared, never changed.
 *
 * @param phaseKw the power in each of the run's equally long phases
 * @param doneAtStart how much of the run lies before the horizon
 * @param available by step, for how long it may run
 * @param availableLater the same after the horizon
 * @param optional whether it may stay undone: as a whole, or any part of it if it is interruptible
 */
public record DeferrableRun(
        double[] phaseKw,
        long duration,
        boolean interruptible,
        long doneAtStart,
        long[] stepLengths,
        long[] available,
        long availableLater,
        boolean optional) {

    private static final double MICROS_PER_HOUR = 3.6e9;

    public DeferrableRun asOptional() {
        return new DeferrableRun(
                phaseKw, duration, interruptible, doneAtStart, stepLengths, available, availableLater, true);
    }

    int steps() {
        return available.length;
    }

    double hoursOf(int t) {
        return stepLengths[t] / MICROS_PER_HOUR;
    }

    /** How much is done after running in a step. */
    long doneAfter(long done, int t) {
        return Math.min(duration, done + available[t]);
    }

    boolean mayWait(long done, int t) {
        return interruptible || done == 0 || doneAfter(done, t) == done;
    }

    /** Whether it can be completed in so much more time, or need not be. */
    boolean mayEndWith(long done, long timeLeft) {
        return done + timeLeft >= duration || (optional && (interruptible || done == 0));
    }

    /** The phase that is under way just after so much is done. */
    public int phaseAt(long done) {
        int phase = (int) Math.min(phaseKw.length - 1, (double) done / duration * phaseKw.length);
        return phase + 1 < phaseKw.length && endOf(phase) <= done ? phase + 1 : phase;
    }

    /** How much is done when a phase ends. */
    public long endOf(int phase) {
        return duration / phaseKw.length * (phase + 1) + duration % phaseKw.length * (phase + 1) / phaseKw.length;
    }

    /** The energy between two points of the run. */
    double kwh(long from, long to) {
        double sum = 0;
        long at = from;
        for (int phase = phaseAt(from); at < to; phase++) {
            long until = Math.max(at, Math.min(to, endOf(phase)));
            sum += phaseKw[phase] * ((until - at) / MICROS_PER_HOUR);
            at = until;
        }
        return sum;
    }
}
