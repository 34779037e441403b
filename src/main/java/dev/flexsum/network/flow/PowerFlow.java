package dev.flexsum.network.flow;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.BackgroundLoad;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.LoadModel;
import dev.flexsum.network.Node;
import dev.flexsum.network.Source;
import dev.flexsum.network.Topology;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jspecify.annotations.Nullable;

/**
 * The unbalanced AC power flow of one feeder, radial or meshed, by the current-injection method.
 *
 * <p>The admittance matrix is factored once. An iteration turns the loads' powers into currents at the latest voltages, and
 * solves for the voltages that those give, only at the nodes that draw. It converges linearly: in a few iterations on a feeder
 * within its limits, ever more slowly toward voltage collapse, and never to a low-voltage solution.
 *
 * <p>A <em>port</em> is a phase of a bus at which the caller sets a constant power, phase to neutral. Any number of threads may
 * solve at once.
 */
public final class PowerFlow {
    private static final double TOLERANCE = 1e-9;
    private static final int MOST_ITERATIONS = 300;

    /** After this many iterations, each goes only part of the way, which ends a swing between two states. */
    private static final int UNDAMPED_ITERATIONS = 40;

    private static final double DAMPING = 0.5;
    private static final double COLLAPSED = 1e3;

    private final Topology topology;
    private final List<Node> ports;

    /** The ports', and then those of the background. */
    private final List<Leg> legs = new ArrayList<>();

    private final YBus matrix;
    private final OpenCircuit own;
    private final OpenCircuit atOnePerUnit;
    private final MonitoredQuantities quantities;

    /** The voltages where the legs draw nothing beside their admittance. */
    private record OpenCircuit(double[] byNode, double[] byLeg) {}

    public PowerFlow(Topology topology, List<Node> ports) {
        this(topology, ports, Memory.UNLIMITED);
    }

    /**
     * A port or a load that no source reaches is refused.
     *
     * @param memory lends what the factorisation takes while it runs. The caller reserves the {@link #bytes} that stay
     */
    public PowerFlow(Topology topology, List<Node> ports, Memory memory) {
        this.topology = topology;
        this.ports = List.copyOf(ports);
        for (Node port : ports) {
            int node = topology.indexOf(port.bus(), port.conductor());
            if (!topology.isEnergised(node)) {
                throw island(port.bus(), "a device on phase " + port.phase());
            }
            legs.add(new Leg(
                    port.bus(),
                    node,
                    topology.neutralOf(port.bus()),
                    topology.baseVoltsOf(node),
                    LoadModel.CONSTANT_POWER,
                    0,
                    0));
        }
        topology.feeder().loads().forEach(this::addLegs);
        BitSet injecting = new BitSet();
        legs.forEach(leg -> injecting.set(leg.bus()));
        EliminationOrder order = EliminationOrder.of(topology, injecting);
        try (MemoryLease lease = new MemoryLease(memory)) {
            lease.reserve(order.bytes());
            matrix = new YBus(topology, legs, order);
        }
        own = openCircuit(source -> 1);
        atOnePerUnit = openCircuit(source -> 1 / source.voltagePu());
        quantities = new MonitoredQuantities(topology, legs, matrix);
    }

    /** With no ports. */
    public static PowerFlow of(Feeder feeder) {
        return new PowerFlow(new Topology(feeder), List.of());
    }

    private void addLegs(BackgroundLoad load) {
        if (!topology.isEnergised(load)) {
            throw island(load.bus(), Faults.quote(load.id()));
        }
        double perKw = load.generator() || load.kw() < 0
                ? 0
                : 1000 / (load.from().length * load.ratedVolts() * load.ratedVolts());
        for (int k = 0; k < load.from().length; k++) {
            legs.add(new Leg(
                    load.bus(),
                    topology.indexOf(load.bus(), load.from()[k]),
                    topology.indexOf(load.bus(), load.to()[k]),
                    load.ratedVolts(),
                    load.model(),
                    perKw * load.kw(),
                    -perKw * load.kvar()));
        }
    }

    private Refusal island(int bus, String what) {
        return Refusal.unanswerable(
                "network-island",
                "bus %s has %s, but is on an island at all times: no source reaches it"
                        .formatted(
                                Faults.quote(topology.feeder().buses().get(bus).name()), what));
    }

    private OpenCircuit openCircuit(ToDoubleFunction<Source> scale) {
        double[] amperes = matrix.zerosByNode();
        for (Source source : topology.feeder().sources()) {
            int[] nodes = topology.indicesOf(List.of(source.terminal()));
            ZMatrixRMaj norton = new ZMatrixRMaj(nodes.length, 1);
            CommonOps_ZDRM.mult(source.admittance(), source.volts(), norton);
            for (int k = 0; k < 2 * nodes.length; k++) {
                amperes[YBus.at(nodes[k / 2]) + k % 2] += scale.applyAsDouble(source) * norton.data[k];
            }
        }
        double[] volts = matrix.solve(amperes);
        return new OpenCircuit(volts, matrix.across(volts));
    }

    public Topology topology() {
        return topology;
    }

    public List<Node> ports() {
        return ports;
    }

    public MonitoredQuantities quantities() {
        return quantities;
    }

    /** The heap that it holds, and may come to hold. */
    public long bytes() {
        return matrix.bytes() + quantities.bytes();
    }

    /** The heap that one solved state takes, once all of it has been read. */
    public long bytesOfState() {
        return Memory.bytesOfArray(own.byNode().length) + 5 * Memory.bytesOfArray(2 * legs.size());
    }

    /** With nothing at the ports, under the file's own conditions. */
    public FlowState solve() {
        return solve(Conditions.NOMINAL, new double[ports.size()], new double[ports.size()], null);
    }

    /**
     * The state may not have {@link FlowState#converged}.
     *
     * @param kw drawn, by port; so is {@code kvar}
     * @param near a state to start from, which saves iterations
     */
    public FlowState solve(Conditions conditions, double[] kw, double[] kvar, @Nullable FlowState near) {
        double[] power = powerOfLegs(conditions, kw, kvar);
        double scale = Objects.requireNonNullElse(conditions.sourceVoltagePu(), 1.0);
        double[] open = (conditions.sourceVoltagePu() == null ? own : atOnePerUnit).byLeg();
        double[] volts = near != null && near.converged() ? near.legVolts().clone() : Vectors.scaled(scale, open);
        double[] amperes = new double[volts.length];
        int worst = -1;
        for (int iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
            for (int k = 0; k < volts.length; k += 2) {
                legs.get(k / 2).current(volts[k], volts[k + 1], power[k], power[k + 1], amperes, k);
            }
            double[] drops = matrix.dropsOf(amperes, false);
            double largest = TOLERANCE;
            worst = -1;
            for (int k = 0; k < volts.length; k++) {
                double change = scale * open[k] - drops[k] - volts[k];
                double share = Math.abs(change) / legs.get(k / 2).ratedVolts();
                if (!(share <= largest)) {
                    largest = share;
                    worst = k / 2;
                }
                volts[k] += iteration < UNDAMPED_ITERATIONS ? change : DAMPING * change;
            }
            if (worst < 0 || !(largest < COLLAPSED)) {
                break;
            }
        }
        return new FlowState(
                this,
                conditions,
                power,
                volts,
                amperes,
                worst < 0 ? -1 : legs.get(worst).bus());
    }

    /** Watts and vars, side by side. */
    private double[] powerOfLegs(Conditions conditions, double[] kw, double[] kvar) {
        double[] power = new double[2 * legs.size()];
        int k = 0;
        for (int port = 0; port < ports.size(); port++) {
            power[k++] = 1000 * kw[port];
            power[k++] = 1000 * kvar[port];
        }
        for (BackgroundLoad load : topology.feeder().loads()) {
            double scale = 1000 * (load.generator() ? 1 : conditions.loadScale()) / load.from().length;
            for (int leg = 0; leg < load.from().length; leg++) {
                power[k++] = scale * load.kw();
                power[k++] = scale * load.kvar();
            }
        }
        return power;
    }

    /** By node, given what the legs draw beside their admittance. */
    double[] voltsOf(Conditions conditions, double[] legAmperes) {
        double[] volts = Vectors.scaled(-1, matrix.solve(matrix.drawnBy(legAmperes)));
        Vectors.addScaled(
                volts,
                Objects.requireNonNullElse(conditions.sourceVoltagePu(), 1.0),
                (conditions.sourceVoltagePu() == null ? own : atOnePerUnit).byNode());
        return volts;
    }

    List<Leg> legs() {
        return legs;
    }

    YBus matrix() {
        return matrix;
    }
}
