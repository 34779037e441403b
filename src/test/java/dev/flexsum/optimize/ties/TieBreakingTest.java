package dev.flexsum.optimize.ties;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.demo.SyntheticFleet.Kind;
import dev.flexsum.device.Device;
import dev.flexsum.device.DeviceDraft;
import dev.flexsum.device.DeviceType;
import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.RandomProblem;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TieBreakingTest {
    private static final int STEPS = 24;
    private static final List<Kind> KINDS = List.of(Kind.BATTERY, Kind.EV, Kind.PV, Kind.EV, Kind.LOAD);

    private static GridLimit cap(int count, int steps, double exportKw, double importKw) {
        return new GridLimit(
                0,
                IntStream.range(0, count).toArray(),
                Vectors.filled(steps, -exportKw),
                Vectors.filled(steps, importKw));
    }

    /** Three price levels, so that nearly everything ties. */
    private static RandomProblem tied(int seed, int count) {
        SyntheticFleet town = new SyntheticFleet(seed, true);
        List<FlexSet> sets = RandomSets.over(town.devices(count, KINDS, 1), SyntheticFleet.day(STEPS));
        double[] price = new Random(seed)
                .ints(STEPS, 1, 4)
                .mapToDouble(level -> level / 10.0)
                .toArray();
        double[] baseKw = Vectors.scaled(0.3, town.baseLoadKw(STEPS, count));
        Objective objective = switch (seed % 3) {
            case 0 -> new Cost(baseKw, price, price, 0);
            case 1 -> new Cost(baseKw, price, new double[STEPS], seed % 2);
            default -> new Peak(baseKw);
        };
        return new RandomProblem(sets, STEPS, objective, List.of(cap(count, STEPS, 0.5 * count, 2.5 * count)));
    }

    private static RandomProblem peakWithoutLimits(int seed, int count) {
        RandomProblem capped = tied(3 * seed + 2, count);
        return new RandomProblem(capped.sets(), STEPS, capped.objective(), List.of());
    }

    /** What PV loses, a load adds or a car waits; for a battery only what it gives counts. */
    private static double[] unnatural(FlexSet set) {
        if (set instanceof StorageSet store) {
            return IntStream.range(0, STEPS)
                    .mapToDouble(t -> store.lossy() ? 0 : t)
                    .toArray();
        }
        return Vectors.filled(STEPS, 1);
    }

    private static double given(double[] kw) {
        return Arrays.stream(kw).map(power -> Math.max(0, -power)).sum();
    }

    /** The two largest fleets are past the size at which devices move together. */
    @ParameterizedTest
    @CsvSource({"5, 24, true", "20, 6, true", "40000, 3, true", "4000, 3, false"})
    void generalSolverFindsNoFreeMoveForAnyOneDevice(int count, int seeds, boolean limited) {
        for (int seed = 0; seed < seeds; seed++) {
            RandomProblem problem = limited ? tied(seed, count) : peakWithoutLimits(seed, count);
            Solution.Found found = (Solution.Found) problem.solve();
            problem.assertDeliverable(found);
            assertThat(problem.rule().met(found.value(), found.dualBound().bound(), found.fleet()))
                    .isTrue();
            for (int i = 0; i < count; i += 1 + count / 41) {
                FlexSet set = problem.sets().get(i);
                double[] kw = found.points().apply(i);
                double[] others = Vectors.plus(found.fleet(), -1, kw);
                boolean store = set instanceof StorageSet own && own.lossy();
                if (set instanceof StorageSet car && !store && car.floor()[STEPS - 1] < car.goal()) {
                    // It leaves after the horizon, so waiting is not all that sets its schedules apart.
                    continue;
                }
                List<GridLimit> limits = problem.limits().stream()
                        .map(limit -> cap(2, STEPS, 2e-7 - limit.lowKw()[0], 2e-7 + limit.highKw()[0]))
                        .toList();
                try (GeneralProgram alone =
                        new GeneralProgram("CLP", List.of(set, new BoxSet(Box.point(others), others)), false)) {
                    double least = alone.minimising(problem.objective())
                            .under(limits)
                            .atMost(found.value() + 1e-7)
                            .charging(0, unnatural(set), 1)
                            .solve()
                            .orElseThrow();
                    assertThat(store ? given(kw) : Vectors.dot(unnatural(set), kw))
                            .as("seed %d, device %d", seed, i)
                            .isLessThanOrEqualTo(least + 2e-3);
                }
            }
        }
    }

    /** Each house keeps a percent or so of its heat from one step to the next. */
    @Test
    void tiesCostNothingUnderAStrongLeak() {
        int steps = 168;
        for (int seed = 0; seed < 12; seed++) {
            Random random = new Random(seed);
            SyntheticFleet town = new SyntheticFleet(seed, false);
            List<Device> devices = List.of(
                    town.draft(Kind.HEAT_PUMP)
                            .set("mode", new FieldValue.Word("heating"))
                            .set("capacitanceKwhPerC", random.nextDouble(0.03, 0.1))
                            .set("ambientC", 4)
                            .restore(),
                    town.draft(Kind.BATTERY).restore());
            double[] price = town.prices(steps, 0.2);
            RandomProblem problem = new RandomProblem(
                    RandomSets.over(devices, RandomSets.hours(steps, 1)),
                    steps,
                    new Cost(
                            Vectors.plus(RandomSets.gaussian(random, steps, 1), -2, Vectors.filled(steps, 1)),
                            price,
                            Vectors.scaled(0.3, price),
                            0),
                    List.of());

            Solution.Found found = (Solution.Found) problem.solve();

            assertThat(problem.rule().met(found.value(), found.dualBound().bound(), found.fleet()))
                    .as("seed %d", seed)
                    .isTrue();
        }
    }

    @Test
    void storesGiveNoMoreThanTheGeneralSolverFindsThatTheyMust() {
        for (int seed = 0; seed < 18; seed++) {
            RandomProblem problem = tied(seed, 10);
            Solution.Found found = (Solution.Found) problem.solve();
            try (GeneralProgram together = new GeneralProgram("CLP", problem.sets(), false)) {
                together.minimising(problem.objective()).under(problem.limits()).atMost(found.value() + 1e-7);
                double givenKwh = 0;
                for (int i = 0; i < 10; i++) {
                    if (problem.sets().get(i) instanceof StorageSet store && store.lossy()) {
                        together.charging(i, new double[STEPS], 1);
                        givenKwh += given(found.points().apply(i));
                    }
                }
                assertThat(givenKwh)
                        .as("seed %d", seed)
                        .isLessThanOrEqualTo(together.solve().orElseThrow() + 1e-3);
            }
        }
    }

    @Test
    void nextPlanOfADepotIsTheRestOfThisOne() {
        for (int seed = 0; seed < 6; seed++) {
            Random random = new Random(seed);
            int steps = 32;
            int count = 3 + 4 * seed;
            int[] arrivals = random.ints(count, 0, 8).toArray();
            int[] departures = random.ints(count, 20, steps + 1).toArray();
            double[] needKwh = random.doubles(count, 4, 14).toArray();
            double[] hourly = random.ints(steps / 4, 1, 3)
                    .mapToDouble(level -> level / 10.0)
                    .toArray();
            double[] deliveredKwh = new double[count];
            Solution.Found before = null;
            for (int now = 0; now < 12; now++) {
                int from = now;
                Horizon rest =
                        new Horizon(SyntheticFleet.NOON.plusMinutes(15L * now), Duration.ofMinutes(15), steps - now);
                List<Device> cars = IntStream.range(0, count)
                        .mapToObj(i -> car(arrivals[i], departures[i], needKwh[i], deliveredKwh[i]))
                        .toList();
                double[] price = IntStream.range(from, steps)
                        .mapToDouble(t -> hourly[t / 4] / 4)
                        .toArray();
                Solution.Found plan = (Solution.Found) new RandomProblem(
                                RandomSets.over(cars, rest),
                                rest.steps(),
                                new Cost(new double[rest.steps()], price, price, 0),
                                List.of(cap(count, rest.steps(), 0, 3.0 * count)))
                        .solve();
                for (int i = 0; i < count; i++) {
                    double[] kw = plan.points().apply(i);
                    if (before != null) {
                        assertThat(kw)
                                .as("seed %d, car %d, quarter %d", seed, i, now)
                                .containsExactly(
                                        Arrays.copyOfRange(before.points().apply(i), 1, kw.length + 1), within(1e-3));
                    }
                    deliveredKwh[i] += kw[0] / 4;
                }
                before = plan;
            }
        }
    }

    private static Device car(int arrives, int leaves, double needKwh, double deliveredKwh) {
        return new DeviceDraft(DeviceType.EV, "car")
                .set("arrival", new FieldValue.Time(SyntheticFleet.NOON.plusMinutes(15L * arrives)))
                .set("departure", new FieldValue.Time(SyntheticFleet.NOON.plusMinutes(15L * leaves)))
                .set("energyKwh", needKwh)
                .set("deliveredKwh", deliveredKwh)
                .set("maxChargeKw", 11)
                .restore();
    }
}
