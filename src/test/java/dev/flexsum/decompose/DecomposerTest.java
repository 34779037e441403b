package dev.flexsum.decompose;

import static dev.flexsum.paper.Deliverable.assertDeliverable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.decompose.fit.Subregions;
import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.paper.PaperFleets;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class DecomposerTest {
    private static final Polygon INVERTER_A = PaperFleets.fourInverters().get(0);

    private final Random random = new Random(1);

    @Test
    void everyBoxOfAwkwardSetsIsDeliverable() {
        for (int trial = 0; trial < 600; trial++) {
            FlexSet set = trial % 3 == 0
                    ? convexSet(trial / 3)
                    : RandomSets.store(
                            random,
                            1 + random.nextInt(8),
                            Math.pow(10, random.nextInt(-3, 6)),
                            true,
                            RandomSets.firstShare(trial));
            double[] aspect = random.nextBoolean() ? null : aspect(set);
            for (Box box : decompose(set, new DecompositionParameters(set.dimension() < 4 ? 2 : 1, aspect, 0))
                    .boxes()) {
                assertDeliverable(set, box, random);
            }
        }
    }

    /** The objective is concave, so a box is the largest when no other gains on it to first order. */
    @Test
    void noBoxInItsRegionIsLargerAndNoRegionIsOverlooked() {
        for (int trial = 0; trial < 150; trial++) {
            FlexSet set = convexSet(trial);
            Decomposition found = decompose(set, DecompositionParameters.free(1));
            double[] first = found.box(0).widths();
            assertLargest(set, Box.open(set.dimension()), found.box(0));
            for (int face = 0; face < 2 * set.dimension(); face++) {
                Box window = Subregions.beyond(Box.open(set.dimension()), found.box(0), face);
                if (found.indexAt(face + 1) > 0) {
                    assertLargest(set, window, found.box(found.indexAt(face + 1)));
                } else if (first[face / 2] > 0) {
                    try (BoxProgram boxes = new BoxProgram(set, window)) {
                        assertThat(boxes.mostScale(first)).isLessThan(2e-3);
                    }
                }
            }
        }
    }

    private static void assertLargest(FlexSet set, Box window, Box box) {
        double[] widths = box.widths();
        try (BoxProgram boxes = new BoxProgram(set, window)) {
            double axes = Arrays.stream(widths).filter(width -> width > 0).count();
            double[] gradient = Arrays.stream(widths)
                    .map(width -> width > 0 ? 1 / width : 0)
                    .toArray();
            assertThat(boxes.mostWidth(gradient)).isCloseTo(axes, within(1e-4));
            double[] flatAxes =
                    Arrays.stream(widths).map(width -> width > 0 ? 0 : 1).toArray();
            assertThat(boxes.mostWidth(flatAxes)).as("width lost").isLessThan(1e-5);
        }
    }

    @Test
    void aPrescribedAspectGivesTheLargestCopyAndFlatSetsIgnoreIt() {
        for (int trial = 0; trial < 150; trial++) {
            FlexSet set = convexSet(trial);
            double[] aspect = aspect(set);
            Box box = decompose(set, new DecompositionParameters(0, aspect, 0)).box(0);
            Decomposition free = decompose(set, DecompositionParameters.free(0));
            if (Double.isFinite(free.logVolume())) {
                try (BoxProgram boxes = new BoxProgram(set, Box.open(set.dimension()))) {
                    double scale = boxes.mostScale(aspect);
                    for (int k = 0; k < aspect.length; k++) {
                        assertThat(box.width(k)).isCloseTo(scale * aspect[k], withinPercentage(1e-3));
                    }
                }
            } else {
                assertThat(box).isEqualTo(free.box(0));
            }
        }
    }

    @Test
    void aCopyThatCanSlideSitsMidway() {
        Polygon wedge = Polygon.ofBoundary(new double[] {0, 0, 10, 0, 8, 1, 7, 1, 0, 1}, 5);
        Box box = decompose(wedge, new DecompositionParameters(0, new double[] {1, 1}, 0))
                .box(0);
        assertThat(box.lower()).containsExactly(new double[] {3.5, 0}, within(1e-6));
        assertThat(box.upper()).containsExactly(new double[] {4.5, 1}, within(1e-6));
    }

    @Test
    void aBoxIsCutIntoCopiesOfThePrototype() {
        Box set = new Box(new double[] {0, 0}, new double[] {3, 1});
        assertThat(decompose(new BoxSet(set, set.lower()), DecompositionParameters.free(2))
                        .boxes())
                .containsExactly(set);
        assertThat(decompose(new BoxSet(set, set.lower()), new DecompositionParameters(2, new double[] {2, 2}, 0))
                        .boxes())
                .extracting(box -> box.lower()[0], box -> box.upper()[0])
                .map(ends -> ends.toList())
                .containsExactly(List.of(1.0, 2.0), List.of(0.0, 1.0), List.of(2.0, 3.0));
    }

    @Test
    void aLoadKeepsItsWidthAndASlantedSegmentHoldsAPoint() {
        Box load = new Box(new double[] {1, 0}, new double[] {3, 0});
        assertThat(decompose(Polygon.of(load), DecompositionParameters.free(2)).boxes())
                .containsExactly(load);
        Decomposition slanted =
                decompose(Polygon.ofBoundary(new double[] {1, 1, 2, 3}, 2), DecompositionParameters.free(2));
        assertThat(slanted.boxes()).containsExactly(Box.point(new double[] {1, 1}));
        assertThat(slanted.isFrozen()).isTrue();
    }

    @Test
    void aCarWithAFixedNeedHoldsOnlyItsNaturalSchedule() {
        StorageSet car = new StorageBuilder(
                        new double[2], new double[] {5, 5}, new double[] {0, 5}, new double[] {5, 5})
                .eagerFor(5)
                .from(0, new StateLaw(1, 1, 1))
                .build(shortfall -> {});
        Decomposition found = decompose(car, DecompositionParameters.free(2));
        assertThat(found.boxes()).containsExactly(Box.point(new double[] {5, 0}));
        assertThat(found.isFrozen()).isTrue();
    }

    @Test
    void anEqualityFixesOnlyTheAxesThatItInvolves() {
        double[][] a = {{1, 1, 0}, {-1, -1, 0}, {-1, 0, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}};
        Box box = decompose(Polytope.of(a, new double[] {4, -4, 0, 0, 2, 1}), DecompositionParameters.free(0))
                .box(0);
        assertThat(box.widths()).containsExactly(new double[] {0, 0, 3}, within(1e-7));
    }

    /** One step from 4 of 10 kWh: 6 kWh of room take 7.5 kW at 80%, and 4 kWh give 3.2 kW. */
    @Test
    void lossesWidenChargingAndNarrowDischarging() {
        StorageSet battery = new StorageBuilder(new double[] {-9}, new double[] {9}, new double[1], new double[] {10})
                .from(4, new StateLaw(1, 0.8, 1 / 0.8))
                .build(shortfall -> {});
        Box box = decompose(battery, DecompositionParameters.free(0)).box(0);
        assertThat(box.lower()[0]).isCloseTo(-3.2, within(1e-6));
        assertThat(box.upper()[0]).isCloseTo(7.5, within(1e-6));
    }

    @Test
    void aBatteryOverADayHasABoxBeyondEveryFace() {
        StorageSet battery = PaperFleets.homeBattery(random, 96, true);
        for (double[] aspect : new double[][] {null, aspect(battery)}) {
            assertThat(decompose(battery, new DecompositionParameters(1, aspect, 0))
                            .boxes())
                    .hasSize(193)
                    .allSatisfy(box -> assertDeliverable(battery, box, random));
        }
    }

    @Test
    void theVolumeThresholdDropsExactlyTheSmallBoxes() {
        List<Box> all = decompose(INVERTER_A, DecompositionParameters.free(6)).boxes();
        double least = 0.01 * area(all.get(0));
        assertThat(Decomposer.decompose(
                                INVERTER_A,
                                new DecompositionParameters(25, null, 0.01),
                                new DecompositionBudget(100, Deadline.never()))
                        .boxes())
                .hasSizeBetween(4, 20)
                .isEqualTo(all.stream().filter(box -> area(box) >= least).toList());
    }

    @Test
    void tooManyBoxesAreRefusedWithTheStagesThatFit() {
        DecompositionBudget budget = new DecompositionBudget(100, Deadline.never());
        for (int stages : new int[] {4, Integer.MAX_VALUE}) {
            assertThatThrownBy(() -> Decomposer.decompose(INVERTER_A, DecompositionParameters.free(stages), budget))
                    .hasMessageContaining("stages 0 to 3 fit");
        }
        DecompositionBudget fourStages = new DecompositionBudget(
                decompose(INVERTER_A, DecompositionParameters.free(4)).size(), Deadline.never());
        assertThatThrownBy(() ->
                        Decomposer.decompose(INVERTER_A, new DecompositionParameters(20, null, 1e-12), fourStages))
                .hasMessageContaining("stages 0 to 4 fit");
    }

    @Test
    void hopelessWorkIsRefusedBeforeItStarts() {
        List<StorageSet> batteries = PaperFleets.many(1000, () -> PaperFleets.homeBattery(random, 96, false));
        Duration limit = Duration.ofSeconds(2).dividedBy(Runtime.getRuntime().availableProcessors());
        assertThatThrownBy(() -> new DecompositionBudget(20_000, Deadline.after(limit))
                        .checkTime(batteries, DecompositionParameters.free(1)))
                .hasMessageContaining("1000 different devices")
                .hasMessageContaining("stage 0 fits");
    }

    @Test
    void aCancelledQueryStops() {
        Deadline deadline = Deadline.never();
        deadline.cancel();
        assertThatThrownBy(() -> Decomposer.decompose(
                        INVERTER_A, DecompositionParameters.free(1), new DecompositionBudget(100, deadline)))
                .isInstanceOfSatisfying(
                        Refusal.class, refusal -> assertThat(refusal.code()).isEqualTo("time-limit-reached"));
    }

    private FlexSet convexSet(int trial) {
        return switch (trial % 3) {
            case 0 ->
                PaperFleets.inverter(random.nextDouble(1, 50), random.nextDouble(0.05, 1.1), random.nextDouble(0.3, 2));
            case 1 -> RandomSets.store(random, 1 + random.nextInt(6), 5, false, RandomSets.firstShare(trial / 3));
            default -> RandomSets.polytope(random, 1 + random.nextInt(5));
        };
    }

    private double[] aspect(FlexSet set) {
        return IntStream.range(0, set.dimension())
                .mapToDouble(k -> random.nextDouble(0.3, 3))
                .toArray();
    }

    private static double area(Box box) {
        return box.width(0) * box.width(1);
    }

    private static Decomposition decompose(FlexSet set, DecompositionParameters parameters) {
        return Decomposer.decompose(set, parameters, PaperFleets.UNLIMITED);
    }
}
