package dev.flexsum.aggregate.box;

import static dev.flexsum.paper.Deliverable.assertSplits;
import static dev.flexsum.paper.PaperFleets.UNLIMITED;
import static dev.flexsum.paper.PaperFleets.decompose;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.aggregate.InnerSet;
import dev.flexsum.aggregate.coverage.PqAreas;
import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.decompose.Decomposition;
import dev.flexsum.decompose.DecompositionBudget;
import dev.flexsum.decompose.DecompositionParameters;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.paper.PaperFleets;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CandidateBoxesTest {
    private final Random random = new Random(1);

    /** The mean of two schedules can overfill a lossy store, so the hull is the harder half of this. */
    @Test
    void boxesAndTheirHullSplitIntoDeliverableShares() {
        for (int trial = 0; trial < 120; trial++) {
            int steps = 1 + random.nextInt(5);
            boolean product = trial % 4 == 0;
            List<FlexSet> fleet = PaperFleets.many(
                    1 + random.nextInt(3),
                    () -> random.nextInt(5) == 0
                            ? RandomSets.polytope(random, steps)
                            : RandomSets.store(random, steps, 5, true));
            List<Decomposition> devices = decompose(fleet, DecompositionParameters.free(product ? 1 : 2));
            CandidateBoxes candidates =
                    product ? CandidateBoxes.product(devices, UNLIMITED) : CandidateBoxes.matched(devices, UNLIMITED);
            List<InnerSet> union = candidates.union(MinkowskiSum.natural(fleet));
            for (int i = 0; i < 4; i++) {
                assertSplits(union.get(random.nextInt(union.size())), fleet, random);
                assertSplits(candidates.hull(MinkowskiSum.natural(fleet)), fleet, random);
            }
        }
    }

    @Test
    void aDeviceWithoutABoxAtAPlaceAddsItsNearestOneAbove() {
        Box load = new Box(new double[] {1, 0}, new double[] {3, 0});
        List<Decomposition> devices = decompose(
                List.of(PaperFleets.fourInverters().get(1), Polygon.of(load)), DecompositionParameters.free(2));
        List<Box> sums = CandidateBoxes.matched(devices, UNLIMITED).boxes();
        assertThat(sums).hasSize(devices.get(0).size());
        for (int c = 0; c < sums.size(); c++) {
            Box expected = devices.get(0).box(c).plus(load);
            assertThat(sums.get(c).lower()).containsExactly(expected.lower(), within(1e-12));
            assertThat(sums.get(c).upper()).containsExactly(expected.upper(), within(1e-12));
        }
    }

    @Test
    void theFullProductApproachesTheTrueSum() {
        List<Polygon> two = PaperFleets.fourInverters().subList(0, 2);
        List<Decomposition> devices = decompose(two, DecompositionParameters.free(4));
        List<Box> product = CandidateBoxes.product(devices, UNLIMITED).boxes();
        double matched =
                PqAreas.ofUnion(CandidateBoxes.matched(devices, UNLIMITED).boxes());
        double truth = PolygonSum.of(two).area();
        assertThat(product).hasSize(devices.get(0).size() * devices.get(1).size());
        assertThat(PqAreas.ofUnion(product)).isBetween(0.98 * truth, truth).isGreaterThan(matched);
    }

    @Test
    void aProductPastTheLimitNamesTheStagesThatFit() {
        List<Decomposition> devices = decompose(PaperFleets.fourInverters(), DecompositionParameters.free(3));
        assertThatThrownBy(() -> CandidateBoxes.product(devices, new DecompositionBudget(1000, Deadline.never())))
                .hasMessageContaining("stages 0 to 1 fit");
    }
}
