package dev.flexsum.optimize.interior;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.ModelOptions;
import dev.flexsum.device.Pricing;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.RelaxedSolution;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.optimize.relaxation.RelaxationMethod;
import dev.flexsum.optimize.ties.TieBreaking;
import dev.flexsum.query.site.SiteModels;
import dev.flexsum.query.site.SiteOptions;
import dev.flexsum.query.site.Sites;
import dev.flexsum.testing.RandomHomes;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import java.time.Duration;
import java.util.BitSet;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

/** Holds the network simplex against the interior-point method on random homes. Quarter hours under hourly prices make many ties. */
class SiteSimplexTest {
    private static final int SEEDS = 150;

    private record Home(List<FlexSet> sets, Problem problem, double[] price, CouplingGroups groups) {
        static Home of(int seed) {
            Random random = new Random(seed);
            List<Device> devices = RandomHomes.street(random, 1);
            int steps = 1 + random.nextInt(4 * RandomHomes.STEPS);
            Horizon window = new Horizon(
                    SyntheticFleet.NOON, Duration.ofMinutes(15), steps, Duration.ofMinutes(seed % 4 == 0 ? 7 : 15));
            return of(
                    devices,
                    new ModelOptions(window, false, seed % 7 == 0 ? Pricing.NONE : Pricing.SOFT_NEEDS),
                    RandomSets.gaussian(random, steps, seed % 3 == 0 ? 0.05 : 0));
        }

        static Home of(List<Device> devices, ModelOptions options, double[] price) {
            SiteModels models = new SiteModels(
                    Sites.of(devices),
                    devices,
                    new BitSet(),
                    new SiteOptions(options, false, Deadline.never(), Memory.UNLIMITED),
                    (device, why) -> {});
            List<GridLimit> limits = models.limits(true);
            return new Home(
                    IntStream.range(0, devices.size()).mapToObj(models::set).toList(),
                    new Problem(
                            Quadratic.linear(price),
                            limits,
                            models::reference,
                            StoppingRule.ANY,
                            Deadline.never(),
                            Memory.UNLIMITED,
                            Progress.IGNORED),
                    price,
                    new CouplingGroups(devices.size(), price.length, limits, Deadline.never(), Memory.UNLIMITED));
        }
    }

    @Test
    void itKeepsTheLimitsAndProvesWhatTheInteriorPointMethodDoes() {
        int solved = 0;
        for (int seed = 0; seed < SEEDS; seed++) {
            Home home = Home.of(seed);
            RelaxedSolution vertex =
                    SiteSimplex.solve(home.sets(), home.problem(), home.price()).orElse(null);
            if (vertex == null) {
                continue;
            }
            solved++;
            RelaxedSolution interior = new InteriorPointSolver(home.sets(), home.groups(), home.problem()).solve();

            assertThat(home.groups().worstExcess(home.groups().sum(vertex.points())))
                    .as("seed %d", seed)
                    .isLessThan(1e-9);
            assertThat(vertex.dualBound().bound())
                    .as("seed %d", seed)
                    .isCloseTo(interior.dualBound().bound(), within(1e-3))
                    .isCloseTo(home.groups().leastCost(home.sets(), vertex.prices()), within(1e-9));
            if (home.sets().stream().allMatch(FlexSet::isConvex)) {
                assertThat(vertex.value())
                        .as("seed %d", seed)
                        .isCloseTo(vertex.dualBound().bound(), within(1e-5));
            }
        }
        assertThat(solved).isGreaterThan(SEEDS * 8 / 10);
    }

    @Test
    void equalCarsShareAFuseEvenly() {
        Device fuse =
                new DeviceDraft(DeviceType.SITE, "home").set("maxImportKw", 8).restore();
        Home home = Home.of(
                List.of(fuse, car("a"), car("b")),
                new ModelOptions(
                        new Horizon(SyntheticFleet.NOON, Duration.ofHours(1), 4, Duration.ofHours(1)),
                        false,
                        Pricing.SOFT_NEEDS),
                Vectors.filled(4, 0.2));
        Solution.Found found = (Solution.Found) Solver.solve(home.sets(), 4, home.problem());

        assertThat(found.points().apply(1)).containsExactly(new double[] {4, 4, 2, 0}, within(1e-3));
        assertThat(found.points().apply(2)).containsExactly(new double[] {4, 4, 2, 0}, within(1e-3));
    }

    private static Device car(String id) {
        return new DeviceDraft(DeviceType.EV, id)
                .behind("home")
                .set("arrival", new FieldValue.Time(SyntheticFleet.NOON))
                .set("departure", new FieldValue.Time(SyntheticFleet.NOON.plusHours(4)))
                .set("energyKwh", 10)
                .set("maxChargeKw", 11)
                .restore();
    }

    @Test
    void itsScheduleIsDeliverableAndLeavesNoDeviceAFreeMoveTowardItsNaturalOne() {
        for (int seed = 0; seed < SEEDS; seed++) {
            Home home = Home.of(seed);
            Solution.Found found = (Solution.Found) Solver.solve(home.sets(), home.price().length, home.problem());
            Solution.Found settled = TieBreaking.apply(
                    home.sets(), home.groups(), home.problem(), RelaxationMethod.INTERIOR_POINT, found);

            for (int i = 0; i < home.sets().size(); i++) {
                double[] kw = found.points().apply(i);
                assertThat(RandomSets.violation(home.sets().get(i), kw))
                        .as("seed %d", seed)
                        .isLessThan(1e-9);
                assertThat(Vectors.largestMagnitude(
                                Vectors.plus(kw, -1, settled.points().apply(i))))
                        .as("seed %d, set %d", seed, i)
                        .isLessThan(1e-6);
            }
        }
    }
}
