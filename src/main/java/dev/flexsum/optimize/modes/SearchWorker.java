package dev.flexsum.optimize.modes;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.function.IntToDoubleFunction;

/** One worker of a portfolio search: some of the moves, on a state of their own. They take turns so that each gets its share of the work. */
final class SearchWorker {

    private static final class Move {
        private final IntToDoubleFunction share;
        private final Runnable step;
        private int turns;

        /** Its work so far, over its share. */
        private double used;

        Move(IntToDoubleFunction share, Runnable step) {
            this.share = share;
            this.step = step;
        }
    }

    private final SearchState search;
    private final List<Move> moves = new ArrayList<>();

    SearchWorker(SearchState search) {
        this.search = search;
    }

    SearchState search() {
        return search;
    }

    /** Among moves that are equally due, the one that was added first goes first. */
    void add(double share, Runnable step) {
        add(turns -> share, step);
    }

    /** The same with a share that depends on how many turns the move has had. */
    void add(IntToDoubleFunction share, Runnable step) {
        moves.add(new Move(share, step));
    }

    /** Makes moves until the state has done so much work, or has reason to stop. */
    void run(double work, BooleanSupplier stop) {
        while (search.work() < work && !search.solved() && !stop.getAsBoolean()) {
            Move due = Collections.min(moves, Comparator.comparingDouble(move -> move.used));
            double before = search.work();
            search.spend(search.budget().ofSolve() / 10);
            due.step.run();
            due.used += (search.work() - before) / due.share.applyAsDouble(due.turns++);
        }
    }
}
