package dev.flexsum.optimize.dual;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.RandomProblem;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.LimitWeights;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.query.admission.Admission;
import dev.flexsum.settings.Capacity;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.springframework.util.unit.DataSize;

class NestedLimitsTest {

    /** The first-order model gives the matrix's product with a vector without the blocks, so it checks their solution. */
    @Test
    void newtonSystemIsSolvedForChainsThatCrossAndWeigh() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            int steps = 1 + random.nextInt(6);
            int count = 8;
            List<FlexSet> sets = Stream.<FlexSet>generate(() -> RandomSets.store(random, steps, 3, false))
                    .limit(count)
                    .toList();
            double[][] weights = new double[count][];
            Arrays.setAll(
                    weights,
                    i -> i % 3 == 0 ? null : random.doubles(steps, 0, 3).toArray());
            LimitWeights weighted = i -> weights[i];
            List<GridLimit> limits = new ArrayList<>();
            for (int g = 0; g < 12; g++) {
                int[] members = g % 4 == 3
                        ? IntStream.range(0, count)
                                .filter(i -> random.nextBoolean())
                                .toArray()
                        : IntStream.range(random.nextInt(count), count).toArray();
                limits.add(new GridLimit(
                        g,
                        members,
                        g % 2 > seed % 2 ? weighted : LimitWeights.ONES,
                        new double[steps],
                        new double[steps]));
            }
            CouplingGroups groups = new CouplingGroups(count, steps, limits, Deadline.never(), Memory.UNLIMITED);
            ProximalSubproblems subproblems = new ProximalSubproblems(
                    sets,
                    groups,
                    sets.stream()
                            .map(set -> RandomSets.gaussian(random, steps, 1))
                            .toArray(double[][]::new));
            subproblems.respond(groups.zeros());
            int[][] axes = new int[13][];
            double[][] damping = groups.zeros();
            double[][] residual = groups.zeros();
            Arrays.setAll(
                    axes,
                    g -> IntStream.range(0, steps)
                            .filter(t -> random.nextInt(3) > 0)
                            .toArray());
            Arrays.setAll(damping, g -> random.doubles(steps, 0.01, 1).toArray());
            Arrays.setAll(residual, g -> RandomSets.gaussian(random, steps, 1));

            double[][] solution;
            try (NewtonSystem system = NewtonSystem.of(groups, axes, damping)) {
                subproblems.addTo(system);
                solution = system.solve(residual);
            }

            double[][] product = subproblems.linearResponse(solution);
            for (int g = 0; g < axes.length; g++) {
                for (int t : axes[g]) {
                    assertThat(product[g][t] + damping[g][t] * solution[g][t])
                            .as("seed %d", seed)
                            .isCloseTo(residual[g][t], within(1e-8));
                }
            }
        }
    }

    private static RandomProblem batteries(int count, int steps, IntFunction<int[]> members) {
        SyntheticFleet town = new SyntheticFleet(1, false);
        List<FlexSet> sets = RandomSets.over(
                town.devices(count, List.of(SyntheticFleet.Kind.BATTERY), 1), SyntheticFleet.day(steps));
        double[] price = town.prices(steps, 0.2);
        List<GridLimit> limits = IntStream.range(0, count)
                .mapToObj(k -> {
                    int[] behind = members.apply(k);
                    double[] mostKw = Vectors.filled(steps, behind.length);
                    return new GridLimit(k, behind, Vectors.scaled(-1, mostKw), mostKw);
                })
                .toList();
        return new RandomProblem(sets, steps, new Cost(new double[steps], price, price, 0), limits);
    }

    private static Solution solveInThreeMegabytes(RandomProblem problem) {
        Admission admission = new Admission(new Capacity(DataSize.ofMegabytes(3), null, null, 0, Duration.ZERO));
        try (Admission.Permit memory = admission.admit(0, Deadline.never())) {
            return Solver.solve(
                    problem.sets(), problem.dimension(), problem.stated().using(memory));
        }
    }

    /** A block for each pair of these limits would take 10 MB. */
    @Test
    void radialFeederIsSolvedInMemoryThatGrowsWithItsLength() {
        RandomProblem feeder = batteries(60, 24, k -> IntStream.range(k, 60).toArray());

        Solution.Found found = (Solution.Found) solveInThreeMegabytes(feeder);

        feeder.assertDeliverable(found);
        double best = feeder.optimum().orElseThrow();
        assertThat(found.value()).isCloseTo(best, within(RandomProblem.TOLERANCE * Math.abs(best)));
    }

    @Test
    void limitsThatAllOverlapAreRefusedByCause() {
        Random random = new Random(1);
        RandomProblem tangle = batteries(
                60,
                24,
                k -> IntStream.range(0, 60).filter(i -> random.nextBoolean()).toArray());

        assertThatThrownBy(() -> solveInThreeMegabytes(tangle)).isInstanceOfSatisfying(Refusal.class, refusal -> {
            assertThat(refusal.code()).isEqualTo("query-too-large");
            assertThat(refusal.detail()).contains("limits bind at once", "overlap");
        });
    }
}
