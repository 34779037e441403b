package dev.flexsum.network.flow;

import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Branch;
import dev.flexsum.network.Source;
import dev.flexsum.network.Terminal;
import java.util.Arrays;
import java.util.List;
import org.ejml.data.Complex_F64;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.dense.row.CommonOps_ZDRM;
import org.jspecify.annotations.Nullable;

/** One solved flow. What was not needed to solve it is worked out when it is first read, so it belongs to one thread at a time. */
public final class FlowState {
    private final PowerFlow flow;
    private final Conditions conditions;
    private final double[] legPower;
    private final double[] legVolts;
    private final double[] legAmperes;
    private final int unsettledBus;
    private double @Nullable [] nodeVolts;

    FlowState(
            PowerFlow flow,
            Conditions conditions,
            double[] legPower,
            double[] legVolts,
            double[] legAmperes,
            int unsettledBus) {
        this.flow = flow;
        this.conditions = conditions;
        this.legPower = legPower;
        this.legVolts = legVolts;
        this.legAmperes = legAmperes;
        this.unsettledBus = unsettledBus;
    }

    /** Where it has not, none of its numbers means anything. */
    public boolean converged() {
        return unsettledBus < 0;
    }

    /**
     * For a state that has not converged, a refusal that says where.
     *
     * @param when as in "at 12:00"
     */
    public Refusal refusal(String when) {
        return Refusal.unanswerable(
                "flow-not-converged",
                "the power flow does not converge %s, least of all at bus %s; the feeder probably cannot carry that much power"
                        .formatted(
                                when,
                                Faults.quote(flow.topology()
                                        .feeder()
                                        .buses()
                                        .get(unsettledBus)
                                        .name())));
    }

    public PowerFlow flow() {
        return flow;
    }

    /** By port, the real and the imaginary part of the current that one kW draws there. */
    public double[] amperesPerKw() {
        double[] amperes = new double[2 * flow.ports().size()];
        for (int k = 0; k < amperes.length; k += 2) {
            double scale = 1000 / (legVolts[k] * legVolts[k] + legVolts[k + 1] * legVolts[k + 1]);
            amperes[k] = scale * legVolts[k];
            amperes[k + 1] = scale * legVolts[k + 1];
        }
        return amperes;
    }

    double[] legVolts() {
        return legVolts;
    }

    double[] legPower() {
        return legPower;
    }

    private double[] nodeVolts() {
        if (nodeVolts == null) {
            nodeVolts = flow.voltsOf(conditions, legAmperes);
        }
        return nodeVolts;
    }

    /** The phasors of some terminals' conductors against the ground, as a column. */
    public ZMatrixRMaj voltsAt(List<Terminal> terminals) {
        int[] nodes = flow.topology().indicesOf(terminals);
        ZMatrixRMaj volts = new ZMatrixRMaj(nodes.length, 1);
        Arrays.setAll(volts.data, k -> nodeVolts()[YBus.at(nodes[k / 2]) + k % 2]);
        return volts;
    }

    /** The currents into a branch, by conductor, as a column. */
    public ZMatrixRMaj amperesInto(Branch branch) {
        ZMatrixRMaj amperes = new ZMatrixRMaj(branch.admittance().numRows, 1);
        CommonOps_ZDRM.mult(branch.admittance(), voltsAt(branch.terminals()), amperes);
        return amperes;
    }

    /** The size of a node's voltage against its bus's neutral. */
    public double volts(int node) {
        double[] volts = nodeVolts();
        int own = YBus.at(node);
        int neutral = YBus.at(
                flow.topology().neutralOf(flow.topology().nodes().get(node).bus()));
        return size(volts[own] - volts[neutral], volts[own + 1] - volts[neutral + 1]);
    }

    /** The real and the imaginary part of one of the {@link MonitoredQuantities}. */
    public double[] phasor(int quantity) {
        double[] phasor = new double[2];
        if (!flow.quantities().phasorAcrossLeg(quantity, legVolts, phasor)) {
            flow.quantities().phasor(quantity, nodeVolts(), phasor);
        }
        return phasor;
    }

    /** The sizes of all {@link MonitoredQuantities}. */
    public double[] values() {
        double[] volts = nodeVolts();
        double[] phasor = new double[2];
        double[] values = new double[flow.quantities().count()];
        for (int quantity = 0; quantity < values.length; quantity++) {
            flow.quantities().phasor(quantity, volts, phasor);
            values[quantity] = size(phasor[0], phasor[1]);
        }
        return values;
    }

    private static double size(double re, double im) {
        return Math.sqrt(re * re + im * im);
    }

    /** The kW and kvar that the sources give at their terminals. */
    public Complex_F64 sourceKva() {
        Complex_F64 sum = new Complex_F64();
        for (Source source : flow.topology().feeder().sources()) {
            ZMatrixRMaj volts = voltsAt(List.of(source.terminal()));
            double scale = conditions.sourceVoltagePu() == null ? 1 : conditions.sourceVoltagePu() / source.voltagePu();
            ZMatrixRMaj drop = new ZMatrixRMaj(volts.numRows, 1);
            Arrays.setAll(drop.data, k -> scale * source.volts().data[k] - volts.data[k]);
            ZMatrixRMaj amperes = new ZMatrixRMaj(volts.numRows, 1);
            CommonOps_ZDRM.mult(source.admittance(), drop, amperes);
            for (int k = 0; k < volts.numRows; k++) {
                sum.real += (volts.getReal(k, 0) * amperes.getReal(k, 0) + volts.getImag(k, 0) * amperes.getImag(k, 0))
                        / 1000;
                sum.imaginary +=
                        (volts.getImag(k, 0) * amperes.getReal(k, 0) - volts.getReal(k, 0) * amperes.getImag(k, 0))
                                / 1000;
            }
        }
        return sum;
    }

    /** What the sources give, less what the ports and the background draw. */
    public double lossKw() {
        double watts = 0;
        for (int k = 0; k < legVolts.length; k += 2) {
            Leg leg = flow.legs().get(k / 2);
            watts += legPower[k] * leg.model().kwShare(size(legVolts[k], legVolts[k + 1]) / leg.ratedVolts());
        }
        return sourceKva().real - watts / 1000;
    }
}
