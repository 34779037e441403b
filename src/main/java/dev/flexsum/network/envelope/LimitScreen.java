package dev.flexsum.network.envelope;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.LinearResponse;
import dev.flexsum.network.flow.PowerFlow;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Estimates, on the high side, how far any use of the envelopes can take a quantity, from its {@link LinearResponse} alone. An
 * estimate costs one pass over the sites, where a search for the worst case costs several flows. Only a quantity whose
 * estimate breaks its limit needs that search.
 */
final class LimitScreen {
    private static final int PORTS_AT_A_TIME = 16;

    private final Connections connections;

    /** By voltage, its complex change for each ampere at each port. */
    private final float[][] voltagePerAmpere;

    private final int[] currents;

    /** By current and connection, the most that its loading changes for each kW at the nominal voltage. */
    private final float[][] loadingPerKw;

    /** How a voltage's size, and its phasor in any direction, change with each connection's kW. */
    record Slopes(double[] along, double[] size) {}

    LimitScreen(PowerFlow flow, Connections connections, Deadline deadline, Memory memory) {
        this.connections = connections;
        LinearResponse response = new LinearResponse(flow);
        int ports = flow.ports().size();
        int voltages = flow.quantities().voltages();
        currents = DistinctCurrents.of(response);
        memory.reserve(voltages * Memory.bytesOfArray(ports)
                + currents.length * Memory.bytesOfArray(connections.count() / 2 + 1));
        voltagePerAmpere = new float[voltages][2 * ports];
        loadingPerKw = new float[currents.length][connections.count()];
        int[] screened = IntStream.concat(IntStream.range(0, voltages), Arrays.stream(currents))
                .toArray();
        Parallel.forEach((connections.count() + PORTS_AT_A_TIME - 1) / PORTS_AT_A_TIME, batch -> {
            for (int k = batch * PORTS_AT_A_TIME;
                    k < Math.min(connections.count(), (batch + 1) * PORTS_AT_A_TIME);
                    k++) {
                deadline.check();
                addConnection(response, k, screened);
            }
        });
    }

    /** Connections that share a port write the same numbers for it. */
    private void addConnection(LinearResponse response, int connection, int[] screened) {
        int[] ports = connections.portsOf(connection);
        for (int port : ports) {
            double[] phasors = response.toPort(port, screened);
            for (int q = 0; q < voltagePerAmpere.length; q++) {
                voltagePerAmpere[q][2 * port] = (float) phasors[2 * q];
                voltagePerAmpere[q][2 * port + 1] = (float) phasors[2 * q + 1];
            }
            int bus = response.flow().ports().get(port).bus();
            double amperes =
                    1000 / response.flow().topology().feeder().buses().get(bus).baseVolts() / ports.length;
            for (int c = 0; c < currents.length; c++) {
                double re = phasors[2 * (voltagePerAmpere.length + c)];
                double im = phasors[2 * (voltagePerAmpere.length + c) + 1];
                loadingPerKw[c][connection] += (float) (amperes * Math.sqrt(re * re + im * im));
            }
        }
    }

    /** The quantities of the {@link DistinctCurrents}. */
    int[] currents() {
        return currents;
    }

    /** The most that some changes in the connections' kW add to one of those, by its place among them, at the nominal voltage. */
    double loadingOf(int current, double[] kw) {
        float[] row = loadingPerKw[current];
        double sum = 0;
        for (int k = 0; k < row.length; k++) {
            sum += row[k] * kw[k];
        }
        return sum;
    }

    /**
     * They leave out that every load's current answers the change in its voltage.
     *
     * @param phasor the voltage's in a state, of which {@code amperesPerKw} is too
     */
    Slopes slopesOf(int voltage, double[] phasor, double[] amperesPerKw) {
        float[] row = voltagePerAmpere[voltage];
        double[] direction = Vectors.scaled(1 / Vectors.norm(phasor), phasor);
        Slopes slopes = new Slopes(new double[connections.count()], new double[connections.count()]);
        for (int k = 0; k < connections.count(); k++) {
            int[] ports = connections.portsOf(k);
            double re = 0;
            double im = 0;
            for (int port : ports) {
                re += row[2 * port] * amperesPerKw[2 * port] - row[2 * port + 1] * amperesPerKw[2 * port + 1];
                im += row[2 * port] * amperesPerKw[2 * port + 1] + row[2 * port + 1] * amperesPerKw[2 * port];
            }
            slopes.along()[k] = (re * direction[0] + im * direction[1]) / ports.length;
            slopes.size()[k] = Math.sqrt(re * re + im * im) / ports.length;
        }
        return slopes;
    }
}
