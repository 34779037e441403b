package dev.flexsum.optimize.secure;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.network.flow.Sensitivities;
import org.jspecify.annotations.Nullable;

/**
 * One linear row: a side of a quantity's range, linearised at one step's latest flow.
 *
 * <p>A voltage's row is on its size. A current's is on its part along a fixed direction, which no current within its rating can
 * exceed, so the rows of one current are the sides of a polygon around its circle.
 */
final class Tangent {
    /** Rows aim this far inside their limit, per unit, which leaves room for the error of the linearisation. */
    static final double AIM_INSIDE = 2e-5;

    /** Directions whose cosine is above this are the same: the sides' corner then lies within the tolerance. */
    private static final double SAME_DIRECTION = 1 - 1e-5;

    private final int quantity;
    private final int sign;
    private final double @Nullable [] direction;
    private final double limit;
    private Sensitivities.Gradient gradient;
    private Sensitivities.@Nullable Gradient across;
    private double constant;
    private double margin = AIM_INSIDE;
    private double price;
    private int roundsIdle;

    Tangent(
            int quantity,
            int sign,
            SecureNetwork network,
            FlowState state,
            Sensitivities sensitivities,
            PortPower power) {
        boolean voltage = network.quantities().isVoltage(quantity);
        double[] phasor = state.phasor(quantity);
        this.quantity = quantity;
        this.sign = sign;
        direction = voltage ? null : Vectors.scaled(1 / Vectors.norm(phasor), phasor);
        limit = network.limits().limit(voltage, sign);
        gradient = new Sensitivities.Gradient(new double[0], new double[0]);
        renew(state, sensitivities, power);
    }

    void renew(FlowState state, Sensitivities sensitivities, PortPower power) {
        gradient = direction == null
                ? sensitivities.of(quantity)
                : sensitivities.along(quantity, direction[0], direction[1]);
        across = direction == null ? null : sensitivities.along(quantity, -direction[1], direction[0]);
        constant = valueIn(state) - change(power);
    }

    int quantity() {
        return quantity;
    }

    int sign() {
        return sign;
    }

    Sensitivities.Gradient gradient() {
        return gradient;
    }

    /** For a current, the gradient of its part at right angles to the row's direction, along which its circle curves away. */
    Sensitivities.@Nullable Gradient across() {
        return across;
    }

    double limit() {
        return limit;
    }

    double valueIn(FlowState state) {
        double[] phasor = state.phasor(quantity);
        return direction == null ? Vectors.norm(phasor) : Vectors.dot(direction, phasor);
    }

    private double change(PortPower power) {
        return Vectors.dot(gradient.perKw(), power.kw()) + Vectors.dot(gradient.perKvar(), power.kvar());
    }

    double predicted(PortPower power) {
        return constant + change(power);
    }

    /** How far a value may still move toward what the row aims at; negative past it. */
    double room(double value) {
        return sign * (limit - value) - margin;
    }

    /** Whether it is the row that a quantity's excess in a state calls for. */
    boolean covers(int other, int side, FlowState state) {
        return other == quantity
                && side == sign
                && valueIn(state) >= SAME_DIRECTION * Vectors.norm(state.phasor(quantity));
    }

    void tighten(double by) {
        margin += by;
    }

    /** Per unit of the quantity. */
    double price() {
        return price;
    }

    void solved(double perUnit, boolean touched) {
        price = perUnit;
        roundsIdle = touched ? 0 : roundsIdle + 1;
    }

    /** What its margin costs beyond the usual one. */
    double costOfTightening() {
        return price * Math.max(0, margin - AIM_INSIDE);
    }

    /** Gives up its margin, for a limit that can only just be kept. */
    void loosen() {
        margin = -OperatingLimits.TOLERANCE / 2;
    }

    int roundsIdle() {
        return roundsIdle;
    }
}
