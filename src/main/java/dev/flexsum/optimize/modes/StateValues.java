package dev.flexsum.optimize.modes;

import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import java.util.stream.IntStream;

/**
 * The dual prices of one store's state, and their adjustment. They are level between the steps at which a limit on the state
 * binds. Each such stretch is moved by resilient subgradient steps, until the store gains in it what it does in the convex solve.
 */
final class StateValues {

    // As shares of the price scale.
    private static final double SMALLEST_JUMP = 1e-3;
    private static final double FIRST_MOVE = 0.015;

    // Of a move that goes the same way as the last, and of one that turns around.
    private static final double GROWTH = 1.5;
    private static final double SHRINKING = 0.5;

    private final StorageSet store;
    private final double[] values;
    private final double[] targets;
    private final int[] ends;
    private final boolean endsFreely;
    private final double[] moves;
    private final double firstMove;

    /** @param kw the store's schedule in the convex solve that gave the values */
    StateValues(StorageSet store, double[] values, double[] kw, double priceScale) {
        this.store = store;
        this.values = values.clone();
        targets = store.statesAlong(kw);
        double scale = priceScale / store.laterLaw().gain();
        int last = values.length - 1;
        ends = IntStream.rangeClosed(0, last)
                .filter(t -> t == last
                        || Math.abs(values[t] - values[t + 1] * store.law(t + 1).keep()) > SMALLEST_JUMP * scale)
                .toArray();
        endsFreely = Math.abs(values[last] - store.endValue()) <= SMALLEST_JUMP * scale;
        moves = new double[ends.length];
        firstMove = FIRST_MOVE * scale;
    }

    double[] values() {
        return values;
    }

    /** Takes one step, given what the store does at the present values. */
    void adjustTo(double[] kw) {
        for (int k = 0, from = 0; k < ends.length; from = ends[k++] + 1) {
            double state = from == 0 ? store.start() : targets[from - 1];
            for (int t = from; t <= ends[k]; t++) {
                state = store.advance(state, kw[t], t);
            }
            boolean free = endsFreely && k + 1 == ends.length && moves[k] == 0;
            double lack =
                    (free ? Vectors.clamp(state, store.floor()[ends[k]], store.ceiling()[ends[k]]) : targets[ends[k]])
                            - state;
            if (Math.abs(lack) > DisjunctiveSet.FRACTIONAL * store.size()) {
                moves[k] = moves[k] == 0
                        ? Math.copySign(firstMove, lack)
                        : moves[k] * (moves[k] * lack > 0 ? GROWTH : -SHRINKING);

                for (int t = from; t <= ends[k]; t++) {
                    values[t] += moves[k];
                }
            }
        }
    }
}
