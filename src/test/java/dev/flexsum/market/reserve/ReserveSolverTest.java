package dev.flexsum.market.reserve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.Problems;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the bids of odd stores against a general solver, which has rows for every activation of every length. */
class ReserveSolverTest {
    private static final int STEPS = 8;
    private static final int BLOCK = 3;

    private record Market(
            double[] energy, double[] up, double[] down, int sustain, boolean symmetric, double incrementKw) {
        ReserveProduct product() {
            return new ReserveProduct(
                    up, down, BLOCK, sustain, false, symmetric, new ReserveProduct.Sizes(0, incrementKw));
        }
    }

    @Test
    void losslessStoresMeetTheOptimumAndLossyOnesAreSafe() {
        int sold = 0;
        for (int seed = 0; seed < 60; seed++) {
            Random random = new Random(seed);
            boolean lossy = seed % 3 == 2;
            List<StorageSet> stores = Stream.generate(() -> RandomSets.store(random, STEPS, 5, lossy))
                    .limit(1 + seed % 6)
                    .toList();
            Market market = new Market(
                    RandomSets.gaussian(random, STEPS, 0.3),
                    random.doubles(STEPS, -0.1, 0.5).toArray(),
                    random.doubles(STEPS, -0.1, 0.5).toArray(),
                    1 + random.nextInt(seed % 4 == 0 ? STEPS : 2),
                    seed % 5 == 0,
                    seed % 7 < 2 ? 1.5 : 0);
            Problem problem = Problems.of(
                    new Cost(new double[STEPS], market.energy(), market.energy(), 0), List.of(), StoppingRule.ANY);
            ReserveSolver.Result result = ReserveSolver.solve(
                    List.copyOf(stores),
                    problem,
                    (Solution.Found) Solver.solve(stores, STEPS, problem),
                    market.product(),
                    null,
                    1e-6);
            sold += result.plan().revenue() > 0 ? 1 : 0;

            for (int i = 0; i < stores.size(); i++) {
                assertThat(worstBreach(stores.get(i), result.plan(), i, market.sustain()))
                        .as("seed %d", seed)
                        .isLessThan(1e-7);
            }
            if (!lossy) {
                double least = optimum(stores, market);
                assertThat(result.plan().value()).as("seed %d", seed).isCloseTo(least, within(1e-4));
                assertThat(result.bound()).as("seed %d", seed).isCloseTo(least, within(1e-4));
            }
        }
        assertThat(sold).isGreaterThan(30);
    }

    /** As after a solve that the time limit has cut short. */
    @Test
    void anyProposalIsMadeSafe() {
        for (int seed = 0; seed < 100; seed++) {
            Random random = new Random(seed);
            int sustain = 1 + seed % 4;
            ReserveProduct product =
                    new Market(new double[STEPS], new double[STEPS], new double[STEPS], sustain, false, 0).product();
            ReserveAxes axes = new ReserveAxes(STEPS);
            Box range = new Box(Vectors.filled(STEPS, -1), Vectors.filled(STEPS, 2));
            FlexSet set = seed % 3 == 0
                    ? new BoxSet(range, range.lower())
                    : seed % 3 == 1 ? RandomSets.polytope(random, STEPS) : RandomSets.store(random, STEPS, 5, true);
            double[] wild = RandomSets.gaussian(random, axes.dimension(), 4);
            double[][] kw = PlanRounding.of(List.of(set), i -> wild, axes, Deadline.never());
            double[][] upKw = {axes.shares(Direction.UP, wild)};
            double[][] downKw = {axes.shares(Direction.DOWN, wild)};
            SafeShares.withinDevice(set, kw[0], upKw[0], downKw[0], product);

            assertThat(worstBreach(set, new ReservePlan(kw, upKw, downKw, upKw[0], downKw[0], 0, 0, null), 0, sustain))
                    .as("seed %d", seed)
                    .isLessThan(1e-7);
        }
    }

    private static double worstBreach(FlexSet set, ReservePlan plan, int device, int sustain) {
        double worst = RandomSets.violation(set, plan.kw()[device]);
        for (Direction direction : Direction.values()) {
            for (int first = 0; first < STEPS; first++) {
                double[] kw = plan.kw()[device].clone();
                int end = Math.min(STEPS, first + sustain);
                System.arraycopy(plan.called(direction, device), first, kw, first, end - first);
                worst = Math.max(
                        worst, RandomSets.violation(set, set instanceof StorageSet ? Arrays.copyOf(kw, end) : kw));
            }
        }
        return worst;
    }

    private static double optimum(List<StorageSet> stores, Market market) {
        try (GeneralProgram peer = new GeneralProgram("SCIP", stores, false)) {
            return peer.minimising(new Cost(new double[STEPS], market.energy(), market.energy(), 0))
                    .sellingReserve(
                            market.up(),
                            market.down(),
                            BLOCK,
                            market.sustain(),
                            market.symmetric(),
                            market.incrementKw())
                    .solve()
                    .orElseThrow();
        }
    }
}
