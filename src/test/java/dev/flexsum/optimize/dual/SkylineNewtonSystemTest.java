package dev.flexsum.optimize.dual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The plain twin is the system of dense blocks. */
class SkylineNewtonSystemTest {

    @Test
    void solvesAsTheDenseSystemDoesForALimitOrAPeak() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            int steps = 1 + random.nextInt(40);
            List<FlexSet> sets = Stream.<FlexSet>generate(() -> RandomSets.store(random, steps, 3, false))
                    .limit(5)
                    .toList();
            GridLimit limit = new GridLimit(0, new int[] {1, 2, 4}, new double[steps], new double[steps]);
            CouplingGroups groups = new CouplingGroups(5, steps, List.of(limit), Deadline.never(), Memory.UNLIMITED);
            ProximalSubproblems subproblems = new ProximalSubproblems(
                    sets,
                    groups,
                    sets.stream()
                            .map(set -> RandomSets.gaussian(random, steps, 2))
                            .toArray(double[][]::new));
            subproblems.respond(groups.zeros());
            ProjectionJacobian ofPeak = new ProjectionJacobian(steps);
            new Peak(new double[steps]).proximal(RandomSets.gaussian(random, steps, 1), 3, ofPeak);
            int group = seed % 2;
            int[][] axes = {{}, {}};
            axes[group] = IntStream.range(0, steps)
                    .filter(t -> t == 0 || random.nextInt(4) > 0)
                    .toArray();
            double[][] damping = groups.zeros();
            double[][] residual = groups.zeros();
            Arrays.setAll(damping, g -> random.doubles(steps, 0.01, 1).toArray());
            Arrays.setAll(residual, g -> RandomSets.gaussian(random, steps, 1));

            List<double[]> solutions = Stream.<NewtonSystem>of(
                            new SkylineNewtonSystem(groups, group, axes[group], damping[group]),
                            new BlockNewtonSystem(groups, axes, damping))
                    .map(system -> {
                        subproblems.addTo(system);
                        system.addToFleet(ofPeak);
                        return system.solve(residual)[group];
                    })
                    .toList();

            assertThat(solutions.get(0)).as("seed %d", seed).containsExactly(solutions.get(1), within(1e-8));
        }
    }
}
