package dev.flexsum.geometry.pq;

/** The regular polygon that stands in for an inverter's circle: inscribed, with a vertex on the kW axis. */
public final class InverterCircle {
    /**
     * An inverter's limits on reactive power; infinite where it has none.
     *
     * @param kvarPerKw the most reactive power per unit of real power: tan(acos(power factor))
     */
    public record Rating(double kva, double kvarPerKw, double injectKvar, double absorbKvar) {}

    // The upper half of the unit polygon, from left to right.
    private final double[] cos;
    private final double[] sin;

    public InverterCircle(int sides) {
        int half = sides / 2;
        cos = new double[half + 1];
        sin = new double[half + 1];
        for (int k = 0; 2 * k <= half; k++) {
            cos[half - k] = 2 * k == half ? 0 : Math.cos(Math.PI * k / half);
            cos[k] = 0 - cos[half - k];
            sin[k] = Math.sin(Math.PI * k / half);
            sin[half - k] = sin[k];
        }
    }

    /** The set between two real powers, which under a power-factor limit must not lie on both sides of zero. */
    public Polygon between(double lowKw, double highKw, Rating rating) {
        Arc lower = new Arc(lowKw, highKw, rating, rating.injectKvar());
        Arc upper = rating.absorbKvar() == rating.injectKvar()
                ? lower
                : new Arc(lowKw, highKw, rating, rating.absorbKvar());
        double[] walk = new double[2 * (lower.size + upper.size)];
        int end = 0;
        for (int i = 0; i < lower.size; i++) {
            walk[end++] = lower.kw[i];
            walk[end++] = 0 - lower.kvar[i];
        }
        for (int i = upper.size - 1; i >= 0; i--) {
            walk[end++] = upper.kw[i];
            walk[end++] = upper.kvar[i];
        }
        return Polygon.ofBoundary(walk, end / 2);
    }

    /** The reactive power that the polygon and the power factor leave beside a real power, either way. */
    public double mostKvar(double kw, Rating rating) {
        double kvar = height(kw / rating.kva()) * rating.kva();
        return Double.isFinite(rating.kvarPerKw()) ? Math.min(kvar, rating.kvarPerKw() * Math.abs(kw)) : kvar;
    }

    private double height(double x) {
        int k = 1;
        while (k < cos.length - 1 && cos[k] < x) {
            k++;
        }
        return Math.max(0, sin[k - 1] + (sin[k] - sin[k - 1]) * (x - cos[k - 1]) / (cos[k] - cos[k - 1]));
    }

    /** The most reactive power in one direction, as a function of real power. */
    private final class Arc {
        private final double[] kw = new double[cos.length + 6];
        private final double[] kvar = new double[kw.length];
        private int size;

        Arc(double lowKw, double highKw, Rating rating, double mostKvar) {
            add(lowKw, height(lowKw / rating.kva()) * rating.kva());
            for (int k = 0; k < cos.length; k++) {
                if (cos[k] * rating.kva() > lowKw && cos[k] * rating.kva() < highKw) {
                    add(cos[k] * rating.kva(), sin[k] * rating.kva());
                }
            }
            add(highKw, height(highKw / rating.kva()) * rating.kva());
            if (Double.isFinite(rating.kvarPerKw())) {
                keepUnder(highKw > 0 ? rating.kvarPerKw() : -rating.kvarPerKw(), 0);
            }
            if (Double.isFinite(mostKvar)) {
                keepUnder(0, mostKvar);
            }
        }

        private void add(double p, double q) {
            kw[size] = p;
            kvar[size++] = q;
        }

        private void keepUnder(double slope, double offset) {
            double[] oldKw = kw.clone();
            double[] oldKvar = kvar.clone();
            int count = size;
            size = 0;
            double before = 0;
            for (int i = 0; i < count; i++) {
                double excess = oldKvar[i] - (slope * oldKw[i] + offset);
                if (before * excess < 0) {
                    double share = before / (before - excess);
                    add(
                            oldKw[i - 1] + share * (oldKw[i] - oldKw[i - 1]),
                            oldKvar[i - 1] + share * (oldKvar[i] - oldKvar[i - 1]));
                }
                if (excess <= 0 || i == 0 || i == count - 1) {
                    add(oldKw[i], excess <= 0 ? oldKvar[i] : slope * oldKw[i] + offset);
                }
                before = excess;
            }
        }
    }
}
