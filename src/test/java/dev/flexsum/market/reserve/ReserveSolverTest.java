package dev.flexsum.market.reserve;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.google.ortools.Loader;
import com.google.ortools.linearsolver.MPConstraint;
import com.google.ortools.linearsolver.MPSolver;
import com.google.ortools.linearsolver.MPVariable;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.market.Direction;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds the bids of odd stores against a general solver, which has rows for every activation of every length. */
class ReserveSolverTest {
    private static final int STEPS = 8;
    private static final int BLOCK = 3;

    static {
        Loader.loadNativeLibraries();
    }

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
            Problem problem = new Problem(
                    new Cost(new double[STEPS], market.energy(), market.energy(), 0),
                    List.of(),
                    StoppingRule.ANY,
                    Deadline.never(),
                    Memory.UNLIMITED,
                    Progress.IGNORED);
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
        MPSolver peer = MPSolver.createSolver("SCIP");
        MPConstraint[][] sums = new MPConstraint[2][STEPS];
        MPVariable[][] bids = new MPVariable[2][STEPS];
        double unitKw = market.incrementKw() > 0 ? market.incrementKw() : 1;
        for (int side = 0; side < 2; side++) {
            for (int t = 0; t < STEPS; t++) {
                bids[side][t] = side == 1 && market.symmetric()
                        ? bids[0][t]
                        : t % BLOCK > 0 ? bids[side][t - 1] : peer.makeVar(0, 1e3, market.incrementKw() > 0, "");
                sums[side][t] = peer.makeConstraint(0, 0);
                sums[side][t].setCoefficient(bids[side][t], -unitKw);
            }
        }
        for (StorageSet store : stores) {
            MPVariable[] plan = peer.makeNumVarArray(STEPS, -1e3, 1e3);
            for (int side = 0; side < 2; side++) {
                MPVariable[] shares = peer.makeNumVarArray(STEPS, 0, 1e3);
                for (int t = 0; t < STEPS; t++) {
                    peer.objective().setCoefficient(plan[t], market.energy()[t]);
                    peer.objective().setCoefficient(shares[t], -(side == 0 ? market.up() : market.down())[t]);
                    sums[side][t].setCoefficient(shares[t], 1);
                    addActivationsTo(t, peer, store, plan, shares, 2 * side - 1, market.sustain());
                }
            }
        }
        double least = GeneralProgram.optimumOf(peer).orElseThrow();
        peer.delete();
        return least;
    }

    /** The power and the state in one step, under each activation that includes it, and under none. */
    private static void addActivationsTo(
            int last, MPSolver peer, StorageSet store, MPVariable[] plan, MPVariable[] shares, int sign, int sustain) {
        double idle = store.statesAlong(new double[STEPS])[last];
        for (int first = last + 1; first >= Math.max(0, last + 1 - sustain); first--) {
            MPConstraint power = peer.makeConstraint(store.lowKw()[last], store.highKw()[last]);
            power.setCoefficient(plan[last], 1);
            power.setCoefficient(shares[last], first <= last ? sign : 0);
            MPConstraint state =
                    peer.makeConstraint(store.floor()[last] - idle - 1e-9, store.ceiling()[last] - idle + 1e-9);
            for (int t = 0; t <= last; t++) {
                double effect = store.law(t).gain() * Math.pow(store.laterLaw().keep(), last - t);
                state.setCoefficient(plan[t], effect);
                state.setCoefficient(shares[t], t >= first ? sign * effect : 0);
            }
        }
    }
}
