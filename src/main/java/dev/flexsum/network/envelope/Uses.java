package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.IntStream;

/**
 * All the ways in which the sites may use given envelopes in one step: a convex set of {@link Connections uses}.
 *
 * <p>A site may draw any power within its envelope at its meter's ports. One with circuits may instead run each of them
 * anywhere in its range while their sum keeps to the envelope, so it can give on one phase what it draws on another.
 */
final class Uses {
    /** The change in an envelope over which a slope is taken. */
    private static final double NUDGE_KW = 1e-4;

    private final Connections connections;
    private final double[] envelopes;
    private final double[] lowKw;
    private final double[] highKw;

    /** @param envelopes each site's import and then its export */
    Uses(Connections connections, int step, double[] envelopes) {
        this.connections = connections;
        this.envelopes = envelopes;
        lowKw = new double[connections.count()];
        highKw = new double[connections.count()];
        for (int s = 0; s < sites(); s++) {
            int k = connections.meterOf(s);
            highKw[k] = envelopes[2 * s];
            lowKw[k] = -envelopes[2 * s + 1];
            for (EnvelopeSite.Circuit circuit : connections.sites().get(s).circuits()) {
                k++;
                lowKw[k] = circuit.lowKw()[step];
                highKw[k] = circuit.highKw()[step];
            }
        }
    }

    private int sites() {
        return connections.sites().size();
    }

    Connections connections() {
        return connections;
    }

    /** With {@link #highKw}, a box around the set. */
    double[] lowKw() {
        return lowKw;
    }

    double[] highKw() {
        return highKw;
    }

    /** Every meter in the middle of its envelope. */
    double[] centre() {
        double[] use = new double[connections.count()];
        for (int s = 0; s < sites(); s++) {
            use[connections.meterOf(s)] = (envelopes[2 * s] - envelopes[2 * s + 1]) / 2;
        }
        return use;
    }

    /** The use at which {@code slopes·use} is highest. */
    double[] cornerFor(double[] slopes) {
        double[] use = new double[connections.count()];
        for (int s = 0; s < sites(); s++) {
            corner(s, slopes, envelopes[2 * s], envelopes[2 * s + 1], use);
        }
        return use;
    }

    /** The use that lies in these envelopes as another does in its own. Circuits, and envelopes that had no width, go by some slopes. */
    double[] likeIn(Uses other, double[] use, double[] slopes) {
        double[] like = cornerFor(slopes);
        for (int s = 0; s < sites(); s++) {
            int k = connections.meterOf(s);
            if (connections.meterOf(s + 1) == k + 1 && other.highKw[k] > other.lowKw[k]) {
                double share = (use[k] - other.lowKw[k]) / (other.highKw[k] - other.lowKw[k]);
                like[k] = share * highKw[k] + (1 - share) * lowKw[k];
            }
        }
        return like;
    }

    /**
     * By how much the highest {@code slopes·use} rises with each kW of each envelope. Where it levels off, as a site's circuits reach their
     * own limits, the mean rise from 0 stands in, so that a smaller envelope is always seen to help.
     */
    double[] ratesFor(double[] slopes) {
        double[] rates = new double[envelopes.length];
        double[] scratch = new double[connections.count()];
        for (int s = 0; s < sites(); s++) {
            int meter = connections.meterOf(s);
            if (connections.meterOf(s + 1) == meter + 1) {
                rates[2 * s] = Math.max(0, slopes[meter]);
                rates[2 * s + 1] = Math.max(0, -slopes[meter]);
                continue;
            }
            double in = envelopes[2 * s];
            double out = envelopes[2 * s + 1];
            double here = corner(s, slopes, in, out, scratch);
            double moreIn = corner(s, slopes, in + NUDGE_KW, out, scratch);
            double moreOut = corner(s, slopes, in, out + NUDGE_KW, scratch);
            rates[2 * s] = Math.max(
                    (moreIn - here) / NUDGE_KW, (moreIn - corner(s, slopes, 0, out, scratch)) / (in + NUDGE_KW));
            rates[2 * s + 1] = Math.max(
                    (moreOut - here) / NUDGE_KW, (moreOut - corner(s, slopes, in, 0, scratch)) / (out + NUDGE_KW));
        }
        return rates;
    }

    /** Writes one site's part of the best use, and returns its value. */
    private double corner(int site, double[] slopes, double importKw, double exportKw, double[] use) {
        int meter = connections.meterOf(site);
        int end = connections.meterOf(site + 1);
        double atMeterKw = slopes[meter] > 0 ? importKw : -exportKw;
        double ofMeter = slopes[meter] * atMeterKw;
        double ofCircuits = end > meter + 1 ? runCircuits(meter + 1, end, slopes, importKw, exportKw, use) : 0;
        if (ofCircuits > ofMeter) {
            use[meter] = 0;
            return ofCircuits;
        }
        use[meter] = atMeterKw;
        Arrays.fill(use, meter + 1, end, 0);
        return ofMeter;
    }

    /** Each goes to the end of its range, and those that matter least then go back until the sum fits. */
    private double runCircuits(int from, int to, double[] slopes, double importKw, double exportKw, double[] use) {
        double netKw = 0;
        for (int k = from; k < to; k++) {
            use[k] = slopes[k] > 0 ? highKw[k] : lowKw[k];
            netKw += use[k];
        }
        double overKw = netKw - Vectors.clamp(netKw, -exportKw, importKw);
        boolean overImport = overKw > 0;
        double value = 0;
        for (int k : IntStream.range(from, to)
                .boxed()
                .sorted(Comparator.comparingDouble(k -> Math.abs(slopes[k])))
                .toList()) {
            if ((slopes[k] > 0) == overImport) {
                double backKw = Vectors.clamp(overKw, use[k] - highKw[k], use[k] - lowKw[k]);
                use[k] -= backKw;
                overKw -= backKw;
            }
            value += slopes[k] * use[k];
        }
        return value;
    }
}
