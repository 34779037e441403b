package dev.flexsum.network.flow;

import dev.flexsum.linalg.Vectors;
import java.util.Random;
import java.util.stream.IntStream;

/**
 * How the phasors of all {@link MonitoredQuantities} move with the current that is drawn, while all else draws what it did. It
 * follows from the admittance matrix alone, so it holds in every state. Real and imaginary parts lie side by side.
 */
public record LinearResponse(PowerFlow flow) {

    /** The phasors where only the loads' nominal impedances draw. */
    public double[] atRest() {
        return phasorsOf(
                flow.voltsOf(Conditions.NOMINAL, new double[2 * flow.legs().size()]), all());
    }

    /** The change in some of them for each ampere at one port. */
    public double[] toPort(int port, int[] quantities) {
        double[] amperes = new double[2 * flow.legs().size()];
        amperes[2 * port] = 1;
        return to(amperes, quantities);
    }

    /** Their change when every port and load draws about 1 kVA, at a random angle. */
    public double[] toRandomLoads(Random random) {
        double[] amperes = new double[2 * flow.legs().size()];
        for (int k = 0; k < amperes.length; k++) {
            amperes[k] = random.nextGaussian() * 1000 / flow.legs().get(k / 2).ratedVolts();
        }
        return to(amperes, all());
    }

    private int[] all() {
        return IntStream.range(0, flow.quantities().count()).toArray();
    }

    private double[] to(double[] legAmperes, int[] quantities) {
        return phasorsOf(flow.matrix().solve(flow.matrix().drawnBy(Vectors.scaled(-1, legAmperes))), quantities);
    }

    private double[] phasorsOf(double[] nodeVolts, int[] quantities) {
        double[] phasors = new double[2 * quantities.length];
        double[] one = new double[2];
        for (int k = 0; k < phasors.length; k += 2) {
            flow.quantities().phasor(quantities[k / 2], nodeVolts, one);
            phasors[k] = one[0];
            phasors[k + 1] = one[1];
        }
        return phasors;
    }
}
