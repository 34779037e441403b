package dev.flexsum.market.reserve;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.LinearCost;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.linprog.BlockBuilder;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.interior.ExtendedFormulation;
import dev.flexsum.optimize.interior.SetColumns;
import java.util.Arrays;
import java.util.BitSet;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a {@link ReserveSet} into a linear programme. In each step the power under a call up, the two shares and a slack add up to
 * the highest power, and the plan is the first two of them. A store that can both charge and discharge has those two once for each.
 *
 * <p>A state rises with power, so of all activations that have reached a step, a full call that began as early as it could is the
 * worst. A store therefore needs only two chains of states, whatever the length of an activation: the lowest that any can have led to,
 * and the highest. Each follows its call, and gets back what a step's call did once the longest activation from that step is over.
 *
 * <p>A polytope has no state to recover by, so it holds its shares in all steps at once.
 */
final class ReserveColumns {
    private final ReserveSet set;
    private final ReserveAxes axes;
    private final ExtendedFormulation.Target target;
    private final BlockBuilder block;
    private final Box rangeKw;
    private final double[] minKw;
    private final BitSet holdsUp;
    private final BitSet holdsDown;
    private final @Nullable StorageSet store;

    // Rows by step; negative where there is none.
    private final int[] rangeRows;
    private final int[] dischargeRows;
    private final int[] minimumRows;
    private final int[] lowestRows;
    private final int[] highestRows;

    private double[][] inequalities = {};
    private int[] inequalityRows = {};

    ReserveColumns(ReserveSet set, ExtendedFormulation.Target target) {
        this.set = set;
        this.target = target;
        axes = set.product().axes();
        block = target.block();
        rangeKw = set.rangeKw();
        minKw = set.minKw();
        holdsUp = set.holding(Direction.UP, rangeKw);
        holdsDown = set.holding(Direction.DOWN, rangeKw);
        store = set.device().relaxation() instanceof StorageSet own ? own : null;
        rangeRows = rowsWhere(this::holds, t -> rangeKw.upper()[t]);
        dischargeRows = rowsWhere(t -> isSplit(t) && holdsUp.get(t), t -> 0);
        minimumRows = rowsWhere(t -> holds(t) && minKw[t] > 0 && rangeKw.lower()[t] == 0, t -> 0);
        lowestRows = rowsOfStates(true);
        highestRows = rowsOfStates(!holdsUp.isEmpty() || !holdsDown.isEmpty());
    }

    private int[] rowsWhere(IntPredicate needed, IntToDoubleFunction equalTo) {
        return IntStream.range(0, axes.steps())
                .map(t -> needed.test(t) ? block.row(t, equalTo.applyAsDouble(t)) : -1)
                .toArray();
    }

    private int[] rowsOfStates(boolean needed) {
        StorageSet own = store;
        return own == null || !needed
                ? rowsWhere(t -> false, t -> 0)
                : rowsWhere(
                        t -> own.from() <= t && t < own.to(),
                        t -> own.advance(t == own.from() ? own.start() : 0, 0, t));
    }

    private boolean holds(int t) {
        return holdsUp.get(t) || holdsDown.get(t);
    }

    /** Whether charging and discharging need columns of their own. */
    private boolean isSplit(int t) {
        return store != null
                && rangeKw.lower()[t] < 0
                && rangeKw.upper()[t] > 0
                && (store.law(t).drain() > store.law(t).gain() || store.isPriced() || target.tieCost() > 0);
    }

    /** Returns the rows of the lowest states, and then those of the highest. */
    int[] write() {
        if (store != null) {
            writeStore(store);
        } else {
            writeStateless();
        }
        return IntStream.concat(Arrays.stream(lowestRows), Arrays.stream(highestRows))
                .toArray();
    }

    private void writeStateless() {
        if (set.device() instanceof Polytope polytope) {
            inequalities = polytope.a();
            inequalityRows = SetColumns.writeSlacks(block, polytope);
        }
        LinearCost cost = set.device() instanceof BoxSet box ? box.linearCost() : null;
        double[] natural = set.device().natural();
        for (int t = 0; t < natural.length; t++) {
            double away = Math.signum(rangeKw.lower()[t] + rangeKw.upper()[t] - 2 * natural[t]);
            double perKw = (cost == null ? 0 : cost.perKw()[t]) + away * SetColumns.CURTAILING * target.tieCost();
            writePlan(t, rangeKw.lower()[t], rangeKw.upper()[t], perKw, 0, 0);
            writeRest(t, 0);
        }
    }

    private void writeStore(StorageSet own) {
        Box states = own.states();
        double sizeKw = own.size();
        LossModes modes = set.modes();
        for (int t = own.from(); t < own.to(); t++) {
            StateLaw law = own.law(t);
            double low = rangeKw.lower()[t];
            double high = rangeKw.upper()[t];
            double endValue = own.endValue() * Math.pow(own.laterLaw().keep(), own.to() - 1 - t);
            double discharging =
                    SetColumns.tieOfDischarging(own, t) * target.tieCost() - own.wear(t) - endValue * law.drain();
            double charging = SetColumns.tieOfCharging(own, t) * target.tieCost() - endValue * law.gain();
            boolean belowZero = high <= 0
                    || (low < 0 && (!holdsDown.get(t) || modes.calledBelowZero().get(t)));
            double slopeOfCall = belowZero ? law.drain() : law.gain();
            if (isSplit(t)) {
                writePlan(t, low, 0, discharging, law.drain(), slopeOfCall);
            }
            if (high <= 0) {
                writePlan(t, low, high, discharging, law.drain(), slopeOfCall);
            } else if (!isSplit(t) || !modes.discharging().get(t)) {
                writePlan(t, isSplit(t) ? 0 : low, high, charging, law.gain(), law.gain());
            }
            writeRest(t, slopeOfCall);
            writeStates(own, t, states, states.width(t) + sizeKw * law.drain());
        }
    }

    /**
     * The part of the plan between two powers, as the power under a call up and the share that leads from there to the plan.
     *
     * @param slope what a kW adds to the state
     * @param slopeOfCall what it is taken to add while it is called down
     */
    private void writePlan(int t, double low, double high, double perKw, double slope, double slopeOfCall) {
        boolean discharges = isSplit(t) && low < 0;
        double[] centre = target.centre();
        double calledKw = centre == null ? 0 : Vectors.clamp(centre[axes.called(Direction.UP, t)], low, high);
        double plannedKw = centre == null ? 0 : Vectors.clamp(centre[t], low, high);
        if (discharges && set.modes().charging().get(t) && !holdsUp.get(t)) {
            return;
        }
        for (boolean share : holdsUp.get(t) ? new boolean[] {false, true} : new boolean[] {false}) {
            block.column(share ? 0 : low, share ? high - low : high, perKw);
            target.power().accept(t);
            target.power().accept(axes.called(Direction.DOWN, t));
            target.power().accept(share ? axes.share(Direction.UP, t) : axes.called(Direction.UP, t));
            pull(t, share ? plannedKw - calledKw : calledKw);
            entry(rangeRows[t], 1);
            entry(discharges ? dischargeRows[t] : -1, 1);
            entry(minimumRows[t], share || minimumRows[t] < 0 ? 1 : 1 - high / minKw[t]);
            addToChain(lowestRows, t, share ? 0 : slope, slope);
            addToChain(highestRows, t, slopeOfCall, slope);
            for (int i = 0; i < inequalities.length; i++) {
                entry(inequalityRows[i], share ? Math.max(0, inequalities[i][t]) : inequalities[i][t]);
            }
        }
    }

    /** The share down, and the slacks. */
    private void writeRest(int t, double slopeOfCall) {
        double widthKw = rangeKw.width(t);
        if (holdsDown.get(t)) {
            block.column(0, widthKw, 0);
            target.power().accept(axes.called(Direction.DOWN, t));
            target.power().accept(axes.share(Direction.DOWN, t));
            pull(t, target.centre() == null ? 0 : target.centre()[axes.share(Direction.DOWN, t)]);
            entry(rangeRows[t], 1);
            entry(minimumRows[t], 1);
            addToChain(highestRows, t, slopeOfCall, 0);
            for (int i = 0; i < inequalities.length; i++) {
                entry(inequalityRows[i], Math.max(0, inequalities[i][t]));
            }
        }
        writeSlack(rangeRows[t], widthKw);
        writeSlack(dischargeRows[t], set.modes().charging().get(t) ? 0 : -rangeKw.lower()[t]);
        // Being on for a share of the time is the convex hull of on and off:
        // the two calls then keep the ratio of the limits.
        writeSlack(minimumRows[t], minimumRows[t] < 0 ? 0 : widthKw * (widthKw / minKw[t] - 1));
    }

    private void writeSlack(int row, double most) {
        if (row >= 0) {
            block.column(0, most, 0);
            block.entry(row, 1);
        }
    }

    /**
     * The lowest state keeps the floor and the highest the ceiling, and their other bounds lie a margin out, too far to bind. Where no share can
     * have moved the state they are the same, and the first keeps both, which leaves an interior even if floor and ceiling meet.
     */
    private void writeStates(StorageSet own, int t, Box states, double margin) {
        int first = set.product().startOfActivation(t);
        boolean unmoved = holdsUp.previousSetBit(t) < first && holdsDown.previousSetBit(t) < first;
        double ceiling = Math.min(own.ceiling()[t], states.upper()[t] + margin);
        writeState(own, t, lowestRows, states.lower()[t], states.upper()[t] + (unmoved ? 0 : margin));
        writeState(own, t, highestRows, states.lower()[t] - margin, ceiling + (unmoved ? margin : 0));
    }

    private void writeState(StorageSet own, int t, int[] rows, double least, double most) {
        if (rows[t] >= 0) {
            block.column(least, most, 0);
            block.entry(rows[t], 1);
            entry(t + 1 < rows.length ? rows[t + 1] : -1, -own.laterLaw().keep());
        }
    }

    /** The latest column adds so much to a chain's state while its step is called, and so much once that activation is over. */
    private void addToChain(int[] rows, int t, double whileCalled, double afterwards) {
        int over = set.product().endOfActivation(t);
        entry(rows[t], -whileCalled);
        if (store != null && over < rows.length) {
            entry(
                    rows[over],
                    (whileCalled - afterwards) * Math.pow(store.laterLaw().keep(), over - t));
        }
    }

    private void entry(int row, double value) {
        if (row >= 0) {
            block.entry(row, value);
        }
    }

    /** All columns of a step are as stiff as the stiffest of its three schedules. */
    private void pull(int t, double centre) {
        double[] stiffness = target.stiffness();
        if (stiffness != null) {
            double ofCalls =
                    Math.max(stiffness[axes.called(Direction.UP, t)], stiffness[axes.called(Direction.DOWN, t)]);
            block.pull(centre, Math.max(stiffness[t], ofCalls));
        }
    }
}
