package dev.flexsum.optimize;

/** Temporary. */
public final class Tune {
    private Tune() {}

    static double p(String n, double d) {
        return Double.parseDouble(System.getProperty(n, "" + d));
    }

    public static final boolean TRACE = Boolean.getBoolean("trace");
    public static int sweeps;
    public static int solves;
    public static int rounds;
    static final double KAPPA = p("kappa", 1);
    static final double RADIUS = p("radius", 1);
    static final double RADIUS_MIN = p("rmin", 0.3);
    static final double RADIUS_MAX = p("rmax", 10);
    static final double BACK = p("back", 0.7);
    static final double OVER = p("over", 0.5);
    static final double UNDER = p("under", 0.2);
    static final double TAKEN = p("taken", 2);
    static final double GROW = p("grow", 3);
    static final double FLOOR = p("floor", 0.01);
    static final double MODEL_ROUNDS = p("mr", 4);
    static final double MODEL_TOL = p("mt", 1e-2);
    static final double BOLD = p("bold", 3);
    static final double BOLDER = p("bolder", 4);
    static final double ETA = p("eta", 0.03);
}
