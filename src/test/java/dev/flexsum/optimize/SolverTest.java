package dev.flexsum.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.dual.ProximalPointSolver;
import dev.flexsum.optimize.modes.ModeSearch;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.objective.Track;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.Problems;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class SolverTest {

    private static double scale(RandomProblem problem, double value) {
        return Math.max(
                0.01, Math.max(Math.abs(value), Math.abs(problem.objective().value(new double[problem.dimension()]))));
    }

    private static Solution.Found assertProvedOptimal(RandomProblem problem, Solution solution, double best) {
        assertThat(solution).isInstanceOf(Solution.Found.class);
        Solution.Found found = (Solution.Found) solution;
        problem.assertDeliverable(found);
        double bound = found.dualBound().boundFor(problem.objective());
        assertThat(bound).as("bound").isLessThanOrEqualTo(best + 1e-6 * scale(problem, best));
        assertThat(found.value() - bound)
                .as("gap")
                .isLessThanOrEqualTo(RandomProblem.TOLERANCE * scale(problem, found.value()));
        return found;
    }

    private static RandomProblem town(
            long seed, int count, int steps, boolean lossy, Function<SyntheticFleet, Objective> objective) {
        SyntheticFleet town = new SyntheticFleet(seed, lossy);
        List<FlexSet> sets = RandomSets.over(town.devices(count, SyntheticFleet.MIXED, 2), SyntheticFleet.day(steps));
        return new RandomProblem(sets, steps, objective.apply(town), List.of());
    }

    private static Cost linear(double[] price) {
        return new Cost(new double[price.length], price, price, 0);
    }

    private static RandomProblem capped(RandomProblem problem, double capKw) {
        int steps = problem.dimension();
        GridLimit cap =
                GridLimit.onAll(problem.sets().size(), new Box(Box.open(steps).lower(), Vectors.filled(steps, capKw)));
        return new RandomProblem(problem.sets(), steps, problem.objective(), List.of(cap));
    }

    private static double lowestPeak(RandomProblem problem) {
        return GeneralProgram.optimum(problem.sets(), new Peak(new double[problem.dimension()]), List.of())
                .orElseThrow();
    }

    private static void eachSeed(int count, IntConsumer check) {
        for (int seed = 0; seed < count; seed++) {
            try {
                check.accept(seed);
            } catch (AssertionError failure) {
                throw new AssertionError("seed " + seed + ": " + failure.getMessage(), failure);
            }
        }
    }

    @Test
    void awkwardFleetsAreSolvedToTheGeneralSolversOptimum() {
        eachSeed(300, seed -> {
            RandomProblem problem = RandomProblem.of(seed, false, false);
            double best = problem.optimum().orElseThrow();

            assertProvedOptimal(problem, problem.solve(), best);
        });
    }

    @Test
    void overlappingLimitsAreKeptOrProvedOutOfReach() {
        eachSeed(150, seed -> {
            RandomProblem problem = RandomProblem.of(seed, false, true);
            OptionalDouble best = problem.optimum();

            Solution solution = problem.solve();

            if (best.isPresent()) {
                assertProvedOptimal(problem, solution, best.getAsDouble());
            } else {
                assertThat(solution)
                        .isInstanceOfSatisfying(
                                Solution.OverLimits.class,
                                over -> assertThat(over.proved()).isTrue());
            }
        });
    }

    @Test
    void lossyFleetsGetDeliverableSchedulesAndTrueBounds() {
        eachSeed(200, seed -> {
            RandomProblem problem = RandomProblem.of(seed, true, seed % 2 == 0);
            OptionalDouble best = problem.optimum();

            Solution solution = problem.solve();

            assertThat(solution instanceof Solution.Found).isEqualTo(best.isPresent());
            if (solution instanceof Solution.Found found) {
                double scale = scale(problem, found.value());
                problem.assertDeliverable(found);
                assertThat(found.dualBound().boundFor(problem.objective()))
                        .isLessThanOrEqualTo(best.getAsDouble() + 1e-5 * scale);
                assertThat(found.value()).isLessThanOrEqualTo(best.getAsDouble() + 0.005 * scale);
            }
        });
    }

    @Test
    void costAtNegativePricesMeetsTheMixedIntegerOptimum() {
        eachSeed(50, seed -> {
            RandomProblem problem = town(seed, 8, 24, true, town -> linear(town.prices(24, 0)));
            double best = problem.optimum().orElseThrow();

            assertThat(assertProvedOptimal(problem, problem.solve(), best).value())
                    .isCloseTo(best, within(1e-4));
        });
    }

    /** Schedules for negative prices have the relaxation waste energy, so this takes the search over directions. */
    @Test
    void smallLossyFleetFollowsAnyProfileThatItsDevicesCan() {
        eachSeed(100, seed -> {
            Random random = new Random(seed);
            List<FlexSet> sets = List.of(RandomSets.store(random, 4, 5, true), RandomSets.store(random, 4, 3, true));
            double[] target = new double[4];
            for (FlexSet set : sets) {
                double[] kw = new double[4];
                set.cheapest(random.doubles(4, -1, 0).toArray(), kw);
                Vectors.addScaled(target, 1, kw);
            }
            RandomProblem problem = new RandomProblem(sets, 4, new Track(target, 4), List.of());

            assertProvedOptimal(problem, problem.solve(), 0);
        });
    }

    @Test
    void householdsBesideAGridBatteryAreProved() {
        eachSeed(30, seed -> {
            RandomProblem homes = town(seed, 5, 24, false, town -> new Peak(town.baseLoadKw(24, 5)));
            Device giant = new DeviceDraft(DeviceType.BATTERY, "giant")
                    .set("capacityKwh", 4e5)
                    .set("soc", 0.5)
                    .set("finalSoc", 0.5)
                    .set("maxChargeKw", 1e5)
                    .set("maxDischargeKw", 1e5)
                    .restore();
            List<FlexSet> sets = Stream.concat(
                            homes.sets().stream(), RandomSets.over(List.of(giant), SyntheticFleet.day(24)).stream())
                    .toList();
            RandomProblem problem = new RandomProblem(sets, 24, homes.objective(), List.of());

            assertProvedOptimal(problem, problem.solve(), problem.optimum().orElseThrow());
        });
    }

    @Test
    void solveCutShortUnderLimitsIsMendedToKeepThem() {
        RandomProblem free = town(6, 24, 24, true, town -> linear(town.prices(24, 0.2)));
        RandomProblem problem = capped(free, lowestPeak(free) + 3);

        Problem whole = problem.stated();
        CouplingGroups groups = CouplingGroups.of(24, 24, whole);
        double[][] natural = problem.sets().stream().map(FlexSet::natural).toArray(double[][]::new);
        RelaxedSolution cutShort = new ProximalPointSolver(
                        problem.sets(), groups, whole.until(whole.deadline().leaving(1)), natural, null, false)
                .solve();

        Solution mended =
                new ModeSearch(problem.sets(), groups, whole, RelaxationMethod.PROXIMAL_POINT, cutShort, 1).run();

        assertThat(cutShort.found()).isFalse();
        problem.assertDeliverable((Solution.Found) mended);
    }

    @Test
    void leakyStoresOverAWeekAreProved() {
        eachSeed(2, seed -> {
            Random random = new Random(seed);
            List<FlexSet> sets = Stream.<FlexSet>generate(() -> RandomSets.store(random, 672, 3, false))
                    .limit(4)
                    .toList();
            RandomProblem problem =
                    new RandomProblem(sets, 672, new Peak(RandomSets.gaussian(random, 672, 5)), List.of());

            assertProvedOptimal(problem, problem.solve(), problem.optimum().orElseThrow());
        });
    }

    /** A convex function lies above its tangent, so the general solver's least cost at the slope bounds the optimum. */
    @Test
    void smoothObjectivesMeetTheBoundOfTheirTangent() {
        eachSeed(40, seed -> {
            RandomProblem fleet = town(seed, 8, 6, false, town -> new Peak(new double[6]));
            Random random = new Random(seed);
            double[] target = RandomSets.gaussian(random, 6, 30);
            double[][] identity = new double[6][6];
            IntStream.range(0, 6).forEach(t -> identity[t][t] = 1);
            Objective objective = seed % 2 == 0
                    ? new Track(target, 6)
                    : Quadratic.of(Vectors.scaled(-1, target), identity).orElseThrow();
            double[] kw = Problems.optimum(fleet.sets(), objective, 1e-10).fleet();

            double[] miss = Vectors.plus(kw, -1, target);
            assertThat(Vectors.dot(miss, kw))
                    .isCloseTo(GeneralProgram.leastCost(fleet.sets(), miss), within(1e-3 * Vectors.norm(miss)));
        });
    }

    @Test
    void indefiniteMatrixIsNoObjective() {
        assertThat(Quadratic.of(new double[2], new double[][] {{1, 2}, {2, 1}})).isEmpty();
        assertThat(Quadratic.of(new double[2], new double[][] {{1, 2}, {0, 1}})
                        .orElseThrow()
                        .value(new double[] {1, 2}))
                .isCloseTo(4.5, within(1e-12));
    }

    @Test
    void priceOfALimitIsWhatOneMoreKwSaves() {
        RandomProblem free = town(1, 24, 24, false, town -> linear(town.prices(24, 0.2)));
        double capKw = lowestPeak(free) + 8;
        RandomProblem problem = capped(free, capKw);
        double before = problem.optimum().orElseThrow();
        double after = capped(free, capKw + 0.1).optimum().orElseThrow();

        Solution.Found found = assertProvedOptimal(problem, problem.solve(), before);

        assertThat(Arrays.stream(found.prices()[0]).sum()).isCloseTo((before - after) / 0.1, withinPercentage(5));
    }

    @Test
    void unreachableLimitIsMissedByAboutWhatThePeakIsOver() {
        RandomProblem free = town(2, 24, 24, false, town -> linear(town.prices(24, 0.2)));
        RandomProblem problem = capped(free, lowestPeak(free) - 2);

        Solution.OverLimits closest = (Solution.OverLimits) problem.solve();

        assertThat(closest.proved()).isTrue();
        assertThat(problem.limits().get(0).worstExcess(closest.sums()[0])).isBetween(2 - 1e-6, 2.1);
    }

    @Test
    void sameAnswerOnAnyNumberOfCores() throws Exception {
        RandomProblem problem = town(3, 400, 48, true, town -> new Peak(town.baseLoadKw(48, 400)));
        List<double[]> answers = new ArrayList<>();
        for (int cores : new int[] {1, 7}) {
            ForkJoinPool pool = new ForkJoinPool(cores);
            answers.add(pool.submit(() -> ((Solution.Found) problem.solve()).fleet())
                    .get());
            pool.shutdown();
        }

        assertThat(answers.get(1)).containsExactly(answers.get(0));
    }

    @Test
    void stoppedSolveGivesItsBestDeliverableScheduleAndATrueBound() {
        RandomProblem problem = town(4, 64, 48, true, town -> new Peak(town.baseLoadKw(48, 64)));
        double best = ((Solution.Found) problem.solve()).value();
        Deadline deadline = Deadline.never();
        AtomicInteger iterations = new AtomicInteger();

        Solution.Found found = (Solution.Found) problem.solve(deadline, (value, bound) -> {
            iterations.incrementAndGet();
            deadline.cancel();
        });

        problem.assertDeliverable(found);
        assertThat(iterations).hasValue(1);
        assertThat(found.value()).isGreaterThan(best * (1 + RandomProblem.TOLERANCE));
        assertThat(found.dualBound().boundFor(problem.objective())).isFinite().isLessThanOrEqualTo(best);
    }

    @Test
    void peakLeavesTheSunUncurtailed() {
        RandomProblem problem = town(5, 64, 24, false, town -> new Peak(town.baseLoadKw(24, 64)));
        int roof = SyntheticFleet.MIXED.indexOf(SyntheticFleet.Kind.PV);

        double[] kw = ((Solution.Found) problem.solve()).points().apply(roof);

        assertThat(kw).containsExactly(problem.sets().get(roof).bounds().lower());
    }
}
