package dev.flexsum.network;

/**
 * How a load's power follows its voltage v, per unit of its rating.
 *
 * <p>Outside its range the load does as in OpenDSS. At an end of the range it is taken to draw v^{@code edgeExponent} of its
 * power. Above, it is that impedance. Below, its current falls in a straight line to that of its nominal impedance at
 * {@code lowPu}, and further down it is that impedance.
 */
public record LoadModel(Zip kw, Zip kvar, double lowPu, double minPu, double maxPu, double edgeExponent) {
    /** An end of the range that no voltage reaches. */
    public static final double NO_MAXIMUM = 1e9;

    /** In place of an {@code edgeExponent}: at an end of the range, each power is taken as it is just inside. */
    public static final double CONTINUOUS = -1;

    public static final LoadModel CONSTANT_POWER = new LoadModel(Zip.POWER, Zip.POWER, 0, 0, NO_MAXIMUM, 0);

    /** A model may jump at an end of its range, where a flow would have no solution. The jump is spread over this much. */
    private static final double RAMP_PU = 1e-3;

    /** The share {@code impedance}·v² + {@code current}·v + the rest·v^{@code exponent}. */
    public record Zip(double impedance, double current, double exponent) {
        public static final Zip POWER = new Zip(0, 0, 0);
        public static final Zip CURRENT = new Zip(0, 1, 0);
        public static final Zip IMPEDANCE = new Zip(1, 0, 0);

        double at(double v) {
            return (impedance * v + current) * v
                    + (1 - impedance - current) * (exponent == 0 ? 1 : Math.pow(v, exponent));
        }
    }

    /** The share of its nominal real power that it draws. */
    public double kwShare(double v) {
        return share(kw, v);
    }

    public double kvarShare(double v) {
        return share(kvar, v);
    }

    /** How much more of its nominal power it draws just inside an end of its range than just outside. */
    public double jumpAt(Zip zip, double edge) {
        return zip.at(edge) - outsideAt(zip, edge);
    }

    /** The share of that jump which it draws at a voltage: 1 on the range's side of the end, and 0 past the ramp. */
    public double insideShare(double v, double edge) {
        double outside = edge == minPu && (v < minPu || minPu < maxPu) ? edge - v : v - edge;
        return Math.max(0, Math.min(1, 1 - outside / RAMP_PU));
    }

    private double outsideAt(Zip zip, double edge) {
        return edgeExponent == CONTINUOUS ? zip.at(edge) : edgeExponent == 0 ? 1 : Math.pow(edge, edgeExponent);
    }

    private double share(Zip zip, double v) {
        if (v >= minPu && v <= maxPu) {
            return zip.at(v);
        }
        double edge = v < minPu ? minPu : maxPu;
        double atEdge = outsideAt(zip, edge);
        double jump = jumpAt(zip, edge) * insideShare(v, edge);
        if (v > maxPu) {
            return jump + atEdge * v * v / (edge * edge);
        }
        return jump + v * (v <= lowPu ? v : lowPu + (atEdge / edge - lowPu) * (v - lowPu) / (edge - lowPu));
    }
}
