package dev.flexsum.linprog;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class BlockAngularProgramTest {
    private static final int STAGES = 9;
    private static final int LINKS = 5;
    private static final double ROUGH_GAP = 0.05;

    static {
        Loader.loadNativeLibraries();
    }

    /** Random banded blocks, joined at random stages. */
    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void reachesAGeneralSolversOptimum(boolean roughly) {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            MPSolver peer = MPSolver.createSolver("CLP");
            MPConstraint[] links = Stream.generate(() -> peer.makeConstraint(0, 0))
                    .limit(LINKS)
                    .toArray(MPConstraint[]::new);
            List<Block> blocks = new ArrayList<>();
            List<double[]> costs = new ArrayList<>();
            for (int b = 0; b < 1 + seed; b++) {
                costs.add(RandomSets.gaussian(random, 3 * STAGES, 1));
                blocks.add(block(random, costs.get(b), peer, links));
            }
            BlockAngularProgram program = new BlockAngularProgram(blocks, LINKS, Deadline.never(), bytes -> {});
            if (roughly) {
                assertThat(program.solveRoughly(1, gap -> gap <= ROUGH_GAP, () -> {}))
                        .as("seed %d", seed)
                        .isTrue();
            } else {
                assertThat(program.solve(1, 1e-12, true, () -> {}))
                        .as("seed %d", seed)
                        .isTrue();
            }

            double value = IntStream.range(0, blocks.size())
                    .mapToDouble(b -> Vectors.dot(costs.get(b), blocks.get(b).outputs()))
                    .sum();
            assertThat(peer.solve()).isEqualTo(MPSolver.ResultStatus.OPTIMAL);
            assertThat(value)
                    .as("seed %d", seed)
                    .isCloseTo(peer.objective().value(), within(roughly ? ROUGH_GAP : 1e-6));
            peer.delete();
        }
    }

    /** Every column's range holds zero, and every row sums to zero. */
    private static Block block(Random random, double[] cost, MPSolver peer, MPConstraint[] links) {
        BlockBuilder block = new BlockBuilder(
                new Ports(IntStream.range(0, LINKS)
                        .mapToObj(row -> new int[] {row})
                        .toArray(int[][]::new)),
                cost.length);
        MPConstraint[] rows = new MPConstraint[STAGES];
        for (int stage = 0; stage < STAGES; stage++) {
            block.row(stage, 0);
            rows[stage] = peer.makeConstraint(0, 0);
        }
        for (int j = 0; j < cost.length; j++) {
            MPVariable twin = peer.makeNumVar(-random.nextDouble(), random.nextDouble(5), "");
            peer.objective().setCoefficient(twin, cost[j]);
            block.column(twin.lb(), twin.ub(), cost[j]);
            block.output(j);
            for (int row = j / 3; row < Math.min(STAGES, j / 3 + 1 + j % 3); row++) {
                rows[row].setCoefficient(twin, random.nextGaussian());
                block.entry(row, rows[row].getCoefficient(twin));
            }
            if (random.nextBoolean()) {
                int port = random.nextInt(LINKS);
                links[port].setCoefficient(twin, random.nextGaussian());
                block.port(port, links[port].getCoefficient(twin));
            }
        }
        return block.build();
    }
}
