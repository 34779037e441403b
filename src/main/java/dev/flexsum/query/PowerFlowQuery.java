package dev.flexsum.query;

import dev.flexsum.device.Device;
import dev.flexsum.fault.Faults;
import dev.flexsum.fault.Refusal;
import dev.flexsum.fleet.FleetSnapshot;
import dev.flexsum.network.Topology;
import dev.flexsum.network.flow.MonitoredQuantities;
import dev.flexsum.network.flow.TimeSeriesFlow;
import dev.flexsum.query.admission.MemoryNeed;
import dev.flexsum.query.answer.PowerFlowAnswer;
import dev.flexsum.query.answer.PowerRounding;
import dev.flexsum.query.context.QueryContext;
import dev.flexsum.query.method.Method;
import dev.flexsum.query.network.FleetOnFeeder;
import dev.flexsum.query.network.NetworkOptions;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.ejml.data.Complex_F64;

/** What do these setpoints do to the feeder? */
public record PowerFlowQuery(NetworkOptions network, List<Given> setpoints) implements Query<PowerFlowAnswer> {

    /** One device's power, by step. Its kvar come on top of what its power factor gives. */
    public record Given(String id, double[] kw, double[] kvar) {}

    @Override
    public String route() {
        return "powerflow";
    }

    @Override
    public MemoryNeed memoryNeed() {
        return MemoryNeed.ONE_PASS;
    }

    @Override
    public boolean needsDevices() {
        return false;
    }

    @Override
    public PowerFlowAnswer answer(QueryContext context) {
        TimeSeriesFlow series = FleetOnFeeder.of(context, network, steered(context));
        Topology topology = series.flow().topology();
        MonitoredQuantities quantities = series.flow().quantities();
        int[] nodes = IntStream.range(0, topology.nodes().size())
                .filter(node -> topology.nodes().get(node).isPhase())
                .toArray();
        int[] branches = IntStream.range(quantities.voltages(), quantities.count())
                .map(quantities::elementOf)
                .distinct()
                .toArray();
        int steps = series.steps();
        context.memory().reserve((nodes.length + branches.length) * Memory.bytesOfArray(steps / 2 + 1));
        float[][] volts = new float[nodes.length][steps];
        float[][] loadings = new float[topology.feeder().branches().size()][];
        Arrays.stream(branches).forEach(branch -> loadings[branch] = new float[steps]);
        double[][] totals = new double[3][steps];
        series.solveAll(
                (i, t) -> setpoints.get(i).kw()[t],
                (i, t) -> setpoints.get(i).kvar()[t],
                context.deadline(),
                (t, state) -> {
                    for (int k = 0; k < nodes.length; k++) {
                        volts[k][t] = topology.isEnergised(nodes[k]) ? (float) state.volts(nodes[k]) : 0;
                    }
                    double[] values = state.values();
                    for (int quantity = quantities.voltages(); quantity < values.length; quantity++) {
                        float[] loading = loadings[quantities.elementOf(quantity)];
                        loading[t] = Math.max(loading[t], (float) values[quantity]);
                    }
                    Complex_F64 kva = state.sourceKva();
                    totals[0][t] = kva.real;
                    totals[1][t] = kva.imaginary;
                    totals[2][t] = state.lossKw();
                });
        warnOfIslands(context, topology.islandedBuses());
        return new PowerFlowAnswer(
                context.header(Method.EXACT.word()),
                new LazyList<>(nodes.length, k -> voltageOf(topology, nodes[k], volts[k])),
                new LazyList<>(
                        branches.length,
                        k -> new PowerFlowAnswer.BranchLoading(
                                topology.feeder().branches().get(branches[k]).id(), loadings[branches[k]])),
                PowerRounding.all(totals[0]),
                PowerRounding.all(totals[1]),
                PowerRounding.all(totals[2]));
    }

    private List<Device> steered(QueryContext context) {
        FleetSnapshot fleet = context.parameters().view().snapshot();
        return IntStream.range(0, setpoints.size())
                .mapToObj(k -> fleet.device(setpoints.get(k).id())
                        .orElseThrow(() -> Refusal.unanswerable(
                                "device-not-in-query",
                                "/setpoints/" + k + "/id",
                                "the fleet has no device "
                                        + Faults.quote(setpoints.get(k).id()))))
                .toList();
    }

    private static void warnOfIslands(QueryContext context, List<String> buses) {
        if (!buses.isEmpty()) {
            context.warnings()
                    .add(
                            null,
                            "buses-not-energised",
                            "no source reaches %d of the buses, the first being %s; they have no load, and 0 volts"
                                    .formatted(buses.size(), Faults.quote(buses.get(0))));
        }
    }

    private static PowerFlowAnswer.NodeVoltage voltageOf(Topology topology, int node, float[] volts) {
        float[] perUnit = new float[volts.length];
        for (int t = 0; t < volts.length; t++) {
            perUnit[t] = (float) (volts[t] / topology.baseVoltsOf(node));
        }
        return new PowerFlowAnswer.NodeVoltage(
                topology.busNameOf(node), topology.nodes().get(node).phase(), volts, perUnit);
    }
}
