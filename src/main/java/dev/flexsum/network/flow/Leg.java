package dev.flexsum.network.flow;

import dev.flexsum.network.LoadModel;

/**
 * Something that draws power between two nodes. Its nominal admittance is part of the {@link YBus}, so the flow iterates on the
 * current that it draws beside that.
 *
 * @param from a node; negative for the ground, as is {@code to}
 * @param conductance in the matrix, in siemens; so is {@code susceptance}
 */
record Leg(int bus, int from, int to, double ratedVolts, LoadModel model, double conductance, double susceptance) {
    private static final double DIFFERENCE_PU = 1e-7;

    /** Writes the current at {@code at} and the place after it, given the voltage across it and its nominal power. */
    void current(double re, double im, double watts, double vars, double[] into, int at) {
        double square = re * re + im * im;
        double pu = Math.sqrt(square) / ratedVolts;
        double g = square == 0 ? 0 : watts * model.kwShare(pu) / square;
        double b = square == 0 ? 0 : -vars * model.kvarShare(pu) / square;
        into[at] = (g - conductance) * re - (b - susceptance) * im;
        into[at + 1] = (g - conductance) * im + (b - susceptance) * re;
    }

    /** Writes the current's derivatives by the real part of the voltage, and then those by its imaginary part. */
    void derivatives(double re, double im, double watts, double vars, double[] into, int at) {
        double h = DIFFERENCE_PU * ratedVolts;
        double[] here = new double[2];
        current(re, im, watts, vars, here, 0);
        current(re + h, im, watts, vars, into, at);
        current(re, im + h, watts, vars, into, at + 2);
        for (int k = 0; k < 4; k++) {
            into[at + k] = (into[at + k] - here[k % 2]) / h;
        }
    }
}
