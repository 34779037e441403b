package dev.flexsum.aggregate.coverage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.paper.PaperFleets;
import dev.flexsum.work.Deadline;
import java.util.Collections;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ForkJoinPool;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;

class MonteCarloCoverageTest {
    private final Random random = new Random(1);

    /** Three unit simplices add up to one of side 3 and volume 3⁴/4!, which holds a cube of side 3/4. */
    @Test
    void aCubeInASumOfSimplicesHasItsKnownShare() {
        Coverage found = sampled(Collections.nCopies(3, tank(4, 0)))
                .orElseThrow()
                .shareOfUnion(List.of(new Box(new double[4], Vectors.filled(4, 0.75))));
        assertThat(found.standardError()).isBetween(0.004, 0.005);
        assertThat(found.ratio()).isCloseTo(24 / 256.0, within(3 * found.standardError()));
    }

    @Test
    void twoStepsAgreeWithTheExactAreas() {
        List<Polytope> fleet = List.of(
                Polytope.of(new double[][] {{-1, 0}, {0, -1}, {1, 2}}, new double[] {0, 0, 4}),
                Polytope.of(new double[][] {{1, -1}, {-1, 1}, {1, 0}, {-1, 0}}, new double[] {1, 1, 1, 1}));
        List<Box> boxes = List.of(
                new Box(new double[2], new double[] {2, 1}), new Box(new double[] {1, 1}, new double[] {1.5, 3}));
        List<Polygon> polygons = fleet.stream().map(Polytope::toPolygon).toList();
        double truth = PolygonSum.of(polygons).area();
        MonteCarloCoverage sum = sampled(fleet).orElseThrow();
        Coverage union = sum.shareOfUnion(boxes);
        Coverage hull = sum.shareOfHull(boxes);
        assertThat(PqAreas.ofUnion(boxes)).isEqualTo(3);
        assertThat(union.ratio()).isCloseTo(3 / truth, within(3 * union.standardError()));
        assertThat(hull.ratio()).isCloseTo(4.5 / truth, within(3 * hull.standardError()));
    }

    @Test
    void theAnswerDoesNotDependOnTheCores() throws InterruptedException, ExecutionException {
        List<StorageSet> fleet = PaperFleets.many(100, () -> PaperFleets.storageLoad(random));
        Predicate<double[]> test = kw -> kw[0] + kw[5] > 350;
        ForkJoinPool five = new ForkJoinPool(5);
        try {
            assertThat(five.submit(() -> sampled(fleet).orElseThrow().share(test))
                            .get())
                    .isEqualTo(sampled(fleet).orElseThrow().share(test));
        } finally {
            five.shutdown();
        }
    }

    @Test
    void flatLossyAndLongSumsAreNotMeasured() {
        assertThat(sampled(List.of(tank(3, 1)))).isEmpty();
        assertThat(sampled(List.of(PaperFleets.homeBattery(random, 4, true)))).isEmpty();
        assertThat(sampled(List.of(tank(9, 0)))).isEmpty();
    }

    /** An empty store of 1 kWh that only charges. */
    private static StorageSet tank(int steps, double neededKwh) {
        double[] floor = new double[steps];
        floor[steps - 1] = neededKwh;
        return new StorageBuilder(new double[steps], Vectors.filled(steps, 1), floor, Vectors.filled(steps, 1))
                .from(0, new StateLaw(1, 1, 1))
                .build(shortfall -> {});
    }

    private static Optional<MonteCarloCoverage> sampled(List<? extends FlexSet> sets) {
        return MonteCarloCoverage.of(sets, Deadline.never());
    }
}
