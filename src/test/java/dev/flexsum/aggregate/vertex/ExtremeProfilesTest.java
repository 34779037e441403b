package dev.flexsum.aggregate.vertex;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.aggregate.scenario.PriceOutlook;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.Problems;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ExtremeProfilesTest {

    @Test
    void everyMixtureOfALossyStoresProfilesIsDeliverable() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            StorageSet store = RandomSets.store(random, 24, 5, true, RandomSets.firstShare(seed));
            List<double[]> directions = List.of(RandomSets.gaussian(random, 24, 1), RandomSets.tiedPrices(random, 24));

            List<double[]> vertices =
                    vertices(List.of(store), RandomSets.hours(24, RandomSets.firstShare(seed)), directions, 16);

            assertThat(vertices.get(0)).as("seed %d", seed).containsExactly(store.natural(), within(1e-9));
            for (int k = 0; k < 60; k++) {
                double[] one = vertices.get(random.nextInt(vertices.size()));
                double[] other = vertices.get(random.nextInt(vertices.size()));
                double[] mixture = Vectors.plus(one, random.nextDouble(), Vectors.plus(other, -1, one));
                assertThat(store.violation(mixture)).as("seed %d", seed).isLessThan(1e-8);
            }
        }
    }

    @Test
    void holdsTheCheapestProfileOfEachDirection() {
        SyntheticFleet town = new SyntheticFleet(1, false);
        List<FlexSet> sets = RandomSets.over(town.devices(16, SyntheticFleet.MIXED, 1), SyntheticFleet.day(24));
        List<double[]> directions = List.of(town.prices(24, 0.2), RandomSets.gaussian(new Random(1), 24, 1));

        List<double[]> vertices = vertices(sets, SyntheticFleet.day(24), directions, 10);

        assertThat(vertices).hasSize(10);
        for (double[] price : directions) {
            assertThat(vertices.stream()
                            .mapToDouble(kw -> Vectors.dot(price, kw))
                            .min()
                            .orElseThrow())
                    .isCloseTo(GeneralProgram.leastCost(sets, price), within(1e-6));
        }
    }

    @Test
    void theHullHoldsMostOfTheGainOnDaysThatItWasNotGiven() {
        SyntheticFleet town = new SyntheticFleet(2, false);
        List<FlexSet> sets = RandomSets.over(town.devices(40, SyntheticFleet.MIXED, 1), SyntheticFleet.day(24));

        List<double[]> vertices = vertices(sets, SyntheticFleet.day(24), List.of(), 48);

        double[] price = town.prices(24, 0.2);
        assertThat(share(sets, vertices, new Cost(new double[24], price, price, 0)))
                .isBetween(0.88, 1.0);
        assertThat(share(sets, vertices, new Peak(town.baseLoadKw(24, 40)))).isBetween(0.95, 1 + 1e-9);
    }

    private static double share(List<FlexSet> sets, List<double[]> vertices, Objective objective) {
        BoxHull hull = new BoxHull(vertices.stream().map(Box::point).toList(), vertices.get(0));
        double natural = objective.value(vertices.get(0));
        return (natural - Problems.optimum(List.of(hull), objective, 1e-4).value())
                / (natural - GeneralProgram.optimum(sets, objective, List.of()).orElseThrow());
    }

    private static List<double[]> vertices(List<FlexSet> sets, Horizon horizon, List<double[]> directions, int count) {
        PriceOutlook outlook = RandomSets.outlook(horizon, directions);
        return ExtremeProfiles.of(sets, ProfileSource.ofEach(sets, outlook), outlook, count, Deadline.never())
                .vertices();
    }
}
