package dev.flexsum.network.flow;

import dev.flexsum.linalg.Vectors;

/** What is drawn at each port of a {@link PowerFlow}. */
public record PortPower(double[] kw, double[] kvar) {
    public static PortPower none(int ports) {
        return new PortPower(new double[ports], new double[ports]);
    }

    public PortPower copy() {
        return new PortPower(kw.clone(), kvar.clone());
    }

    /** The point that lies a share of the way to another. */
    public PortPower toward(PortPower other, double share) {
        return new PortPower(
                Vectors.plus(Vectors.scaled(1 - share, kw), share, other.kw),
                Vectors.plus(Vectors.scaled(1 - share, kvar), share, other.kvar));
    }
}
