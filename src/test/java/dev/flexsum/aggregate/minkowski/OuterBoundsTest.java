package dev.flexsum.aggregate.minkowski;

import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OuterBoundsTest {

    @Test
    void cumulativeBoundsAreTightWithoutLossesAndOuterWithThem() {
        for (int seed = 0; seed < 120; seed++) {
            Random random = new Random(seed);
            boolean lossy = seed % 2 == 0;
            List<FlexSet> sets = List.of(
                    RandomSets.store(random, 8, 5, lossy, RandomSets.firstShare(seed)),
                    RandomSets.store(random, 8, 2, false, RandomSets.firstShare(seed)),
                    RandomSets.polytope(random, 8));
            double[] hours = RandomSets.hours(8, RandomSets.firstShare(seed)).hours();
            int step = random.nextInt(8);
            double[] upToStep = IntStream.range(0, 8)
                    .mapToDouble(t -> t <= step ? hours[t] : 0)
                    .toArray();
            double least = GeneralProgram.leastCost(sets, upToStep);
            double most = -GeneralProgram.leastCost(sets, Vectors.scaled(-1, upToStep));

            Box bounds = OuterBounds.of(sets, hours, Deadline.never()).energy();

            double looseness = lossy ? Double.POSITIVE_INFINITY : 1e-5;
            assertThat(least - bounds.lower()[step]).as("seed %d", seed).isBetween(-1e-5, looseness);
            assertThat(bounds.upper()[step] - most).as("seed %d", seed).isBetween(-1e-5, looseness);
        }
    }
}
