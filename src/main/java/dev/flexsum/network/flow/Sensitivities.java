package dev.flexsum.network.flow;

import dev.flexsum.linalg.Vectors;
import java.util.List;

/**
 * The exact derivatives of a solved flow's {@link MonitoredQuantities} by the power at its ports.
 *
 * <p>One quantity's derivatives by all ports come from one adjoint problem. That is the flow's own fixed point, transposed, so it
 * needs no new factorisation and converges as fast as the flow did.
 */
public final class Sensitivities {
    private static final double TOLERANCE = 1e-6;
    private static final int MOST_ITERATIONS = 200;
    private static final int UNDAMPED_ITERATIONS = 20;

    /** The change in a quantity, per unit, for each kW and each kvar more that a port draws. */
    public record Gradient(double[] perKw, double[] perKvar) {}

    private final FlowState state;

    /** By leg, the two by two derivatives of its current by its voltage. */
    private final double[] jacobians;

    public Sensitivities(FlowState state) {
        this.state = state;
        List<Leg> legs = state.flow().legs();
        double[] volts = state.legVolts();
        double[] power = state.legPower();
        jacobians = new double[4 * legs.size()];
        for (int k = 0; k < volts.length; k += 2) {
            legs.get(k / 2).derivatives(volts[k], volts[k + 1], power[k], power[k + 1], jacobians, 2 * k);
        }
    }

    /** That of a quantity's size. A current of 0 has none, and gets that of its real part. */
    public Gradient of(int quantity) {
        double[] phasor = state.phasor(quantity);
        double size = Vectors.norm(phasor);
        return size == 0 ? along(quantity, 1, 0) : along(quantity, phasor[0] / size, phasor[1] / size);
    }

    /** That of the part of a quantity's phasor which lies along a direction of length 1. */
    public Gradient along(int quantity, double re, double im) {
        return along(quantity, re, im, state.flow().ports().size());
    }

    /** The same by the power of some of the first legs, among which the ports come first. */
    Gradient along(int quantity, double re, double im, int legs) {
        double[] transfer = state.flow().quantities().transferOf(quantity);
        double[] direct = new double[transfer.length];
        for (int k = 0; k < direct.length; k += 2) {
            direct[k] = re * transfer[k] - im * transfer[k + 1];
            direct[k + 1] = re * transfer[k + 1] + im * transfer[k];
        }
        double[] adjoint = adjoint(direct);
        double[] volts = state.legVolts();
        Gradient gradient = new Gradient(new double[legs], new double[legs]);
        for (int leg = 0, k = 0; leg < legs; leg++, k += 2) {
            double scale = -1000 / (volts[k] * volts[k] + volts[k + 1] * volts[k + 1]);
            gradient.perKw()[leg] = scale * (adjoint[k] * volts[k] + adjoint[k + 1] * volts[k + 1]);
            gradient.perKvar()[leg] = scale * (adjoint[k] * volts[k + 1] - adjoint[k + 1] * volts[k]);
        }
        return gradient;
    }

    /** By leg, the fall in the quantity for each ampere, once all other legs have answered the change in their voltage. */
    private double[] adjoint(double[] direct) {
        double[] adjoint = direct.clone();
        double[] answer = new double[direct.length];
        double enough = TOLERANCE * Vectors.largestMagnitude(direct);
        double largest = Double.POSITIVE_INFINITY;
        for (int iteration = 0; iteration < MOST_ITERATIONS && largest > enough; iteration++) {
            for (int k = 0; k < answer.length; k += 2) {
                answer[k] = jacobians[2 * k] * adjoint[k] + jacobians[2 * k + 1] * adjoint[k + 1];
                answer[k + 1] = jacobians[2 * k + 2] * adjoint[k] + jacobians[2 * k + 3] * adjoint[k + 1];
            }
            double[] drops = state.flow().matrix().dropsOf(answer, true);
            largest = 0;
            for (int k = 0; k < adjoint.length; k++) {
                double change = direct[k] - drops[k] - adjoint[k];
                largest = Math.max(largest, Math.abs(change));
                adjoint[k] += iteration < UNDAMPED_ITERATIONS ? change : change / 2;
            }
        }
        return adjoint;
    }
}
