package dev.flexsum.network.flow;

import dev.flexsum.fault.Refusal;
import dev.flexsum.network.Feeder;
import dev.flexsum.network.Node;
import dev.flexsum.network.Topology;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixSparseCSC;
import org.ejml.data.DMatrixSparseTriplet;
import org.ejml.data.ZMatrixRMaj;
import org.ejml.ops.DConvertMatrixStruct;
import org.ejml.sparse.csc.CommonOps_DSCC;

/**
 * The factored nodal admittance matrix, with each complex entry written as a real block of two by two.
 *
 * <p>A vector by node or by leg has each real and imaginary part side by side. One by node starts with the ground, so that
 * {@link #at} finds that too.
 */
final class YBus {
    /** A wire that no source reaches is grounded by this share of its own admittance, so that it has a voltage at all. */
    private static final double LEAKAGE = 1e-9;

    private static final double LEAST_SIEMENS = 1e-10;

    /** Rows lose up to this share of their weight along the order, so that a tie between pivots goes to the diagonal. */
    private static final double PIVOT_BIAS = 0.5;

    /** By place in a vector by node, the matrix's row and column; negative for the ground. */
    private final int[] index;

    private final double[] rowWeights;
    private final LuFactors factors;

    /** By place in a vector by leg, those of its two ends in a vector by node. */
    private final int[] from;

    private final int[] to;
    private final LuFactors betweenLegs;

    YBus(Topology topology, List<Leg> legs, EliminationOrder order) {
        index = indexOf(topology, order);
        rowWeights = new double[index.length - 2];
        Arrays.setAll(rowWeights, row -> 1 - PIVOT_BIAS * row / rowWeights.length);
        factors = LuFactors.of(assemble(topology, legs))
                .orElseThrow(
                        () -> Refusal.unanswerable(
                                "network-singular",
                                "the network's admittance matrix is singular; look for a winding or a wire with no path to the ground"));
        from = IntStream.range(0, 2 * legs.size())
                .map(k -> at(legs.get(k / 2).from()) + k % 2)
                .toArray();
        to = IntStream.range(0, 2 * legs.size())
                .map(k -> at(legs.get(k / 2).to()) + k % 2)
                .toArray();
        betweenLegs = factors.restrictedTo(IntStream.concat(Arrays.stream(from), Arrays.stream(to))
                .map(place -> index[place])
                .filter(row -> row >= 0)
                .toArray());
    }

    /** Where a node's real part is in a vector by node. The ground is node -1. */
    static int at(int node) {
        return 2 * node + 2;
    }

    private static int[] indexOf(Topology topology, EliminationOrder order) {
        Map<Integer, List<Node>> byBus = topology.nodes().stream().collect(Collectors.groupingBy(Node::bus));
        int[] index = new int[at(topology.nodes().size())];
        Arrays.fill(index, -1);
        int next = 0;
        for (int bus : order.buses()) {
            for (Node node : byBus.getOrDefault(bus, List.of())) {
                int place = at(topology.indexOf(bus, node.conductor()));
                index[place] = next++;
                index[place + 1] = next++;
            }
        }
        return index;
    }

    private DMatrixSparseCSC assemble(Topology topology, List<Leg> legs) {
        DMatrixSparseTriplet entries = new DMatrixSparseTriplet(rowWeights.length, rowWeights.length, 1);
        Feeder feeder = topology.feeder();
        feeder.branches()
                .forEach(branch ->
                        stamp(entries, topology, topology.indicesOf(branch.terminals()), branch.admittance()));
        feeder.sources()
                .forEach(source ->
                        stamp(entries, topology, topology.indicesOf(List.of(source.terminal())), source.admittance()));
        for (Leg leg : legs) {
            double g = leg.conductance();
            double b = leg.susceptance();
            stamp(
                    entries,
                    topology,
                    new int[] {leg.from(), leg.to()},
                    new ZMatrixRMaj(2, 2, true, g, b, -g, -b, -g, -b, g, b));
        }
        IntStream.range(0, topology.nodes().size()).forEach(node -> add(entries, node, node, LEAST_SIEMENS, 0));
        DMatrixSparseCSC matrix = DConvertMatrixStruct.convert(entries, (DMatrixSparseCSC) null);
        CommonOps_DSCC.duplicatesAdd(matrix, null);
        return matrix;
    }

    private void stamp(DMatrixSparseTriplet entries, Topology topology, int[] nodes, ZMatrixRMaj admittance) {
        for (int i = 0; i < nodes.length; i++) {
            for (int j = 0; j < nodes.length && nodes[i] >= 0; j++) {
                double g = admittance.getReal(i, j);
                double b = admittance.getImag(i, j);
                if (nodes[j] >= 0 && (g != 0 || b != 0)) {
                    boolean leaks = i == j && !topology.isEnergised(nodes[i]);
                    add(entries, nodes[i], nodes[j], leaks ? g + LEAKAGE * Math.hypot(g, b) : g, b);
                }
            }
        }
    }

    private void add(DMatrixSparseTriplet entries, int rowNode, int columnNode, double g, double b) {
        int row = index[at(rowNode)];
        int column = index[at(columnNode)];
        entries.addItem(row, column, rowWeights[row] * g);
        entries.addItem(row, column + 1, -rowWeights[row] * b);
        entries.addItem(row + 1, column, rowWeights[row + 1] * b);
        entries.addItem(row + 1, column + 1, rowWeights[row + 1] * g);
    }

    double[] zerosByNode() {
        return new double[index.length];
    }

    long bytes() {
        return factors.bytes() + betweenLegs.bytes();
    }

    /** The voltages that some currents into the nodes give. */
    double[] solve(double[] byNode) {
        double[] x = new double[factors.size()];
        for (int place = 2; place < index.length; place++) {
            x[factors.row(index[place])] = rowWeights[index[place]] * byNode[place];
        }
        factors.solve(x);
        double[] volts = zerosByNode();
        for (int place = 2; place < index.length; place++) {
            volts[place] = x[index[place]];
        }
        return volts;
    }

    double[] solveTransposed(double[] byNode) {
        double[] x = new double[factors.size()];
        for (int place = 2; place < index.length; place++) {
            x[index[place]] = byNode[place];
        }
        factors.solveTransposed(x);
        double[] solution = zerosByNode();
        for (int place = 2; place < index.length; place++) {
            solution[place] = rowWeights[index[place]] * x[factors.row(index[place])];
        }
        return solution;
    }

    /** By leg, the difference between its ends. */
    double[] across(double[] byNode) {
        double[] byLeg = new double[from.length];
        Arrays.setAll(byLeg, k -> byNode[from[k]] - byNode[to[k]]);
        return byLeg;
    }

    /** By node, what the legs draw from it. */
    double[] drawnBy(double[] byLeg) {
        double[] byNode = zerosByNode();
        for (int k = 0; k < byLeg.length; k++) {
            byNode[from[k]] += byLeg[k];
            byNode[to[k]] -= byLeg[k];
        }
        return byNode;
    }

    /** The fall in each leg's voltage that the legs' currents cause, or the product with the transpose of that matrix. */
    double[] dropsOf(double[] byLeg, boolean transposed) {
        double[] x = new double[betweenLegs.size()];
        for (int k = 0; k < byLeg.length; k++) {
            spread(x, index[from[k]], byLeg[k], !transposed);
            spread(x, index[to[k]], -byLeg[k], !transposed);
        }
        if (transposed) {
            betweenLegs.solveTransposed(x);
        } else {
            betweenLegs.solve(x);
        }
        double[] drops = new double[byLeg.length];
        for (int k = 0; k < drops.length; k++) {
            drops[k] = read(x, index[from[k]], transposed) - read(x, index[to[k]], transposed);
        }
        return drops;
    }

    private void spread(double[] x, int at, double value, boolean byRow) {
        if (at >= 0) {
            x[byRow ? betweenLegs.row(at) : betweenLegs.column(at)] += byRow ? rowWeights[at] * value : value;
        }
    }

    private double read(double[] x, int at, boolean byRow) {
        if (at < 0) {
            return 0;
        }
        return byRow ? rowWeights[at] * x[betweenLegs.row(at)] : x[betweenLegs.column(at)];
    }
}
