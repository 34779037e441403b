package dev.flexsum.optimize.secure;

import dev.flexsum.fault.Refusal;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.Sensitivities;
import dev.flexsum.optimize.problem.NetworkSolution;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * The rows of one step, and the flow at which they were linearised.
 *
 * <p>When one limit is broken, so are hundreds like it: the same cable's other sections, and the neighbours' voltages. Few of
 * them will bind. So a row is added for the worst, the ports that count most in it are moved until it holds, as a linear programme
 * would move them, and the flow there shows which limit is the worst now.
 */
final class StepTangents {
    private static final int FEWEST_PICKS = 8;
    private static final int PORTS_PER_PICK = 4;
    private static final int HALVINGS = 24;

    /** A row with less room than this, per unit, is touched. */
    static final double TOUCHING = 1e-6;

    private final SecureNetwork network;
    private final int step;
    private final List<Tangent> rows = new ArrayList<>();

    /** The least and the most that each port can draw. */
    private final PortPower lowest;

    private final PortPower highest;
    private double excess = Double.POSITIVE_INFINITY;
    private double error;
    private double errorBefore;
    private double wasted;
    private double foreseenExcess;
    private List<NetworkSolution.Constraint> broken = List.of();

    StepTangents(SecureNetwork network, int step, PortPower lowest, PortPower highest) {
        this.network = network;
        this.step = step;
        this.lowest = lowest;
        this.highest = highest;
    }

    List<Tangent> rows() {
        return rows;
    }

    /** The most by which the latest flow broke a limit; infinite where it did not converge. */
    double excess() {
        return excess;
    }

    /** The same among the limits whose rows foresaw it; 0 where none did. */
    double foreseenExcess() {
        return foreseenExcess;
    }

    /** The most by which a row that mattered missed the latest flow. */
    double error() {
        return error;
    }

    double errorBefore() {
        return errorBefore;
    }

    /** The most room that a touched row had left in the latest flow. */
    double wasted() {
        return wasted;
    }

    /** The limits that the latest flow broke: those whose rows foresaw that, or else the worst of each kind. */
    List<NetworkSolution.Constraint> broken() {
        return broken;
    }

    /**
     * Solves the flow, judges the rows by it, and linearises there.
     *
     * @param mostRoundsIdle after how many solutions that did not touch it a row goes
     *
     * @return a refusal where the flow does not converge, and no limit stands in the way of that
     */
    Optional<Refusal> moveTo(PortPower power, int mostRoundsIdle) {
        FlowState state = network.series().solve(step, power, null);
        if (state.converged()) {
            linearise(state, power, mostRoundsIdle);
            return Optional.empty();
        }
        Optional<PortPower> before = beforeCollapse(power);
        before.ifPresent(less -> linearise(network.series().solve(step, less, null), less, mostRoundsIdle));
        excess = Double.POSITIVE_INFINITY;
        return before.isPresent()
                ? Optional.empty()
                : Optional.of(state.refusal(network.series().when().apply(step)));
    }

    private void linearise(FlowState state, PortPower power, int mostRoundsIdle) {
        double[] values = state.values();
        excess = network.worstExcess(values);
        errorBefore = error;
        error = 0;
        wasted = 0;
        List<NetworkSolution.Constraint> foreseen = new ArrayList<>();
        for (Tangent row : rows) {
            double predicted = row.room(row.predicted(power));
            double actual = row.room(row.valueIn(state));
            if (predicted < -TOUCHING
                    && network.excess(row.quantity(), values[row.quantity()]) > OperatingLimits.TOLERANCE) {
                foreseen.add(
                        new NetworkSolution.Constraint(row.quantity(), row.sign(), step, values[row.quantity()], 0));
            }
            if (predicted <= TOUCHING || actual < 0) {
                error = Math.max(error, Math.abs(actual - predicted));
                wasted = Math.max(wasted, actual);
            }
        }
        rows.removeIf(row -> row.roundsIdle() >= mostRoundsIdle && row.room(row.valueIn(state)) > 0);
        foreseenExcess = foreseen.stream()
                .mapToDouble(each -> network.excess(each.quantity(), each.value()))
                .max()
                .orElse(0);
        broken = foreseen.isEmpty() ? worstOfEachKind(values) : foreseen;
        if (excess > OperatingLimits.TOLERANCE || !rows.isEmpty()) {
            Sensitivities sensitivities = new Sensitivities(state);
            rows.forEach(row -> row.renew(state, sensitivities, power));
            addRows(state, values, sensitivities, power);
        }
    }

    /** Of the powers on the way from the least that the ports can draw or give, one that converges and breaks a limit. */
    private Optional<PortPower> beforeCollapse(PortPower power) {
        PortPower least = power.copy();
        Arrays.setAll(least.kw(), port -> Vectors.clamp(0, lowest.kw()[port], highest.kw()[port]));
        Arrays.setAll(least.kvar(), port -> Vectors.clamp(0, lowest.kvar()[port], highest.kvar()[port]));
        double secure = 0;
        double collapsed = 1;
        for (int k = 0; k < HALVINGS; k++) {
            double share = (secure + collapsed) / 2;
            FlowState state = network.series().solve(step, least.toward(power, share), null);
            if (!state.converged()) {
                collapsed = share;
            } else if (network.worstExcess(state.values()) > OperatingLimits.TOLERANCE) {
                return Optional.of(least.toward(power, share));
            } else {
                secure = share;
            }
        }
        return Optional.empty();
    }

    private List<NetworkSolution.Constraint> worstOfEachKind(double[] values) {
        Map<Integer, NetworkSolution.Constraint> byKind = new TreeMap<>();
        for (int q = 0; excess > OperatingLimits.TOLERANCE && q < values.length; q++) {
            if (network.excess(q, values[q]) > OperatingLimits.TOLERANCE) {
                int sign = network.sideOf(q, values[q]);
                byKind.merge(
                        network.quantities().isVoltage(q) ? sign : 0,
                        new NetworkSolution.Constraint(q, sign, step, values[q], 0),
                        (a, b) -> sign * (b.value() - a.value()) > 0 ? b : a);
            }
        }
        return List.copyOf(byKind.values());
    }

    private void addRows(FlowState state, double[] values, Sensitivities sensitivities, PortPower power) {
        PortPower moved = power.copy();
        double[] after = values;
        BitSet picked = new BitSet();
        for (int pick = 0; pick < FEWEST_PICKS + power.kw().length / PORTS_PER_PICK; pick++) {
            int quantity = worstOf(after, values, picked);
            if (quantity < 0) {
                return;
            }
            picked.set(quantity);
            int sign = network.sideOf(quantity, values[quantity]);
            Tangent row = rows.stream()
                    .filter(known -> known.covers(quantity, sign, state))
                    .findFirst()
                    .orElse(null);
            if (row == null) {
                row = new Tangent(quantity, sign, network, state, sensitivities, power);
                rows.add(row);
            }
            boolean relieved = relieve(row, network.excess(quantity, after[quantity]) + 2 * Tangent.AIM_INSIDE, moved);
            FlowState there = network.series().solve(step, moved, state);
            if (!relieved || !there.converged()) {
                return;
            }
            after = there.values();
        }
    }

    /** Of those that are broken both before and after the moves. Negative where there is none. */
    private int worstOf(double[] after, double[] before, BitSet picked) {
        int worst = -1;
        double most = OperatingLimits.TOLERANCE;
        for (int quantity = 0; quantity < after.length; quantity++) {
            double over = network.excess(quantity, after[quantity]);
            if (over > most && !picked.get(quantity) && network.excess(quantity, before[quantity]) > 0) {
                worst = quantity;
                most = over;
            }
        }
        return worst;
    }

    /** Moves the ports that count most in a row, each as far as it can go, until it has fallen by enough. */
    private boolean relieve(Tangent row, double needed, PortPower power) {
        double left = needed;
        for (boolean real : new boolean[] {true, false}) {
            double[] slopes = Vectors.scaled(
                    row.sign(), real ? row.gradient().perKw() : row.gradient().perKvar());
            double[] drawn = real ? power.kw() : power.kvar();
            List<Integer> order = IntStream.range(0, slopes.length)
                    .filter(port -> slopes[port] != 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(port -> -Math.abs(slopes[port])))
                    .toList();
            for (int port : order) {
                PortPower end = slopes[port] > 0 ? lowest : highest;
                double relief =
                        Vectors.clamp(slopes[port] * (drawn[port] - (real ? end.kw() : end.kvar())[port]), 0, left);
                drawn[port] -= relief / slopes[port];
                left -= relief;
            }
        }
        return left <= 0;
    }
}
