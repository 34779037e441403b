package dev.flexsum.linprog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.work.Deadline;
import java.util.OptionalDouble;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds random networks against a general solver. Whole numbers make ties, and cycles that neither gain nor lose. */
class NetworkSimplexTest {
    static {
        Loader.loadNativeLibraries();
    }

    @Test
    void reachesTheOptimumOrFindsThatThereIsNoneAsRangesChange() {
        int solved = 0;
        int refused = 0;
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            boolean whole = seed % 2 == 0;
            int nodes = 1 + seed % 30;
            MPSolver peer = MPSolver.createSolver("CLP");
            BlockBuilder builder = new BlockBuilder(new Ports(new int[0][]), 5 * nodes);
            for (int v = 0; v < nodes; v++) {
                double supply = number(random, whole, -1, 2);
                builder.row(v, supply);
                peer.makeConstraint(supply, supply);
            }
            for (int arc = 0; arc < 5 * nodes; arc++) {
                // The last arc of each node leads to a later one, or to the ground.
                int from = arc < 4 * nodes ? random.nextInt(nodes) : arc % nodes;
                int to = random.nextInt(arc < 4 * nodes ? 0 : from, nodes + 1);
                MPVariable twin = peer.makeNumVar(number(random, whole, -2, 0), number(random, whole, 0, 3), "");
                peer.objective().setCoefficient(twin, number(random, whole, -2, 3));
                builder.column(twin.lb(), twin.ub(), peer.objective().getCoefficient(twin));
                builder.output(arc);
                enter(builder, peer, twin, from, arc < 4 * nodes ? -1 : 1);
                if (to != from && to < nodes) {
                    enter(builder, peer, twin, to, whole ? 1 : random.nextDouble(0.5, 1.5));
                }
            }
            NetworkProgram program = builder.buildNetwork();

            for (int round = 0; round < 3; round++) {
                OptionalDouble least = GeneralProgram.optimumOf(peer);
                assertThat(program.solve(Deadline.never())).as("seed %d", seed).isEqualTo(least.isPresent());
                if (least.isEmpty()) {
                    refused++;
                    break;
                }
                solved++;
                assertOptimal(program, peer, least.getAsDouble());
                for (int arc = round; arc < peer.numVariables(); arc += 3) {
                    MPVariable twin = peer.variable(arc);
                    twin.setUb(twin.lb() + random.nextDouble() * (twin.ub() - twin.lb()));
                    program.setRange(arc, twin.ub() - twin.lb());
                }
            }
            peer.delete();
        }
        assertThat(solved).isGreaterThan(200);
        assertThat(refused).isGreaterThan(20);
    }

    private static double number(Random random, boolean whole, int from, int to) {
        return whole ? random.nextInt(from, to) : random.nextDouble(from, to);
    }

    private static void enter(BlockBuilder builder, MPSolver peer, MPVariable twin, int row, double value) {
        builder.entry(row, value);
        peer.constraint(row).setCoefficient(twin, value);
    }

    /** The flows keep every row and bound, and both they and the duals give the optimum. */
    private static void assertOptimal(NetworkProgram program, MPSolver peer, double least) {
        double[] flows = program.outputs();
        double[] duals = program.duals();
        MPConstraint[] rows = peer.constraints();
        double[] sums = new double[rows.length];
        double value = 0;
        double bound = 0;
        for (int arc = 0; arc < flows.length; arc++) {
            MPVariable twin = peer.variable(arc);
            double reducedCost = peer.objective().getCoefficient(twin);
            value += reducedCost * flows[arc];
            for (int v = 0; v < rows.length; v++) {
                sums[v] += rows[v].getCoefficient(twin) * flows[arc];
                reducedCost -= rows[v].getCoefficient(twin) * duals[v];
            }
            bound += reducedCost * (reducedCost > 0 ? twin.lb() : twin.ub());
            assertThat(flows[arc]).isBetween(twin.lb() - 1e-9, twin.ub() + 1e-9);
        }
        for (int v = 0; v < rows.length; v++) {
            assertThat(sums[v]).isCloseTo(rows[v].lb(), within(1e-9));
            bound += duals[v] * rows[v].lb();
        }
        assertThat(value).isCloseTo(least, within(1e-7));
        assertThat(bound).isCloseTo(least, within(1e-7));
    }
}
