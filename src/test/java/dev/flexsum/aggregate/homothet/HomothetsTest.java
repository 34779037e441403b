package dev.flexsum.aggregate.homothet;

import static dev.flexsum.paper.Deliverable.assertSplits;
import static dev.flexsum.paper.PaperFleets.many;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.flexsum.aggregate.minkowski.PolygonSum;
import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.demo.SyntheticFleet.Kind;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.storage.StateLaw;
import dev.flexsum.geometry.storage.StorageBuilder;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.paper.PaperFleets;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HomothetsTest {
    private final Random random = new Random(1);

    @Test
    void invertersThatDifferOnlyInRatingLoseNothing() {
        List<Polygon> fleet = many(20, () -> PaperFleets.inverter(random.nextDouble(1, 30), 0.8, 1.2));
        assertThat(area(fleet)).isCloseTo(PolygonSum.of(fleet).area(), withinPercentage(1e-7));
    }

    @Test
    void unlikeInvertersGiveAtLeastWhatTheoremTwoDoes() {
        List<Polygon> fleet = PaperFleets.exampleOne(random, 3);
        assertThat(area(fleet))
                .isBetween(
                        PaperFleets.inverter(100 * 0.75, 0.75, 1.27).area(),
                        PolygonSum.of(fleet).area());
    }

    @Test
    void anInverterAtDuskDoesNotSpoilThoseInTheSun() {
        List<Polygon> fleet = new ArrayList<>(PaperFleets.exampleOne(random, 1));
        double before = area(fleet);
        fleet.add(PaperFleets.inverter(1, 0.001, 1.45));
        assertThat(area(fleet)).isGreaterThanOrEqualTo(before);
    }

    @Test
    void anyPolygonsSplitIntoDeliverableShares() {
        for (int seed = 0; seed < 40; seed++) {
            List<Polygon> fleet = new ArrayList<>(
                    many(30, () -> RandomSets.polytope(random, 2).toPolygon()));
            Horizon instant = new Horizon(
                    SyntheticFleet.NOON.plusHours(seed % 24),
                    SyntheticFleet.day(96).step(),
                    1);
            new SyntheticFleet(seed, true)
                    .devices(40, SyntheticFleet.MIXED, 1)
                    .forEach(device -> fleet.add(device.at(instant, new InverterCircle(24), why -> {})
                            .discharging()));
            assertSplits(PqHomothets.of(fleet, Deadline.never()), fleet, random);
        }
    }

    @Test
    void everyScheduleOfAVirtualBatteryIsDeliverable() {
        for (int trial = 0; trial < 400; trial++) {
            int steps = 1 + random.nextInt(10);
            double firstShare = RandomSets.firstShare(trial);
            List<FlexSet> fleet = many(
                    1 + random.nextInt(4),
                    () -> random.nextInt(6) == 0
                            ? RandomSets.polytope(random, steps)
                            : RandomSets.store(
                                    random,
                                    steps,
                                    Math.pow(10, random.nextInt(-1, 3)),
                                    random.nextBoolean(),
                                    firstShare));
            assertSplits(
                    VirtualBattery.of(fleet, RandomSets.outlook(RandomSets.hours(steps, firstShare)), Deadline.never()),
                    fleet,
                    random);
        }
    }

    @ParameterizedTest
    @CsvSource({"BATTERY", "EV", "HEAT_PUMP", "TANK", "LOAD", "PV"})
    void everyKindOfDeviceGivesAVirtualBatteryThatCanMove(Kind kind) {
        for (int seed = 0; seed < 3; seed++) {
            List<FlexSet> fleet = households(seed, List.of(kind), 24, true);
            VirtualBattery virtual =
                    VirtualBattery.of(fleet, RandomSets.outlook(SyntheticFleet.day(24)), Deadline.never());
            assertThat(virtual.battery().bounds().longestSide()).isGreaterThan(3);
            assertSplits(virtual, fleet, random);
        }
    }

    @Test
    void devicesThatComeAndGoAddAFixedSchedule() {
        List<FlexSet> fleet = households(1, List.of(Kind.BATTERY, Kind.BATTERY, Kind.PV), 24, true);
        VirtualBattery virtual = VirtualBattery.of(fleet, RandomSets.outlook(SyntheticFleet.day(24)), Deadline.never());
        assertThat(virtual.fixedDevices()).isEqualTo(10);
        assertSplits(virtual, fleet, random);
    }

    @ParameterizedTest
    @CsvSource({"24, false, 0.6", "96, false, 0.6", "24, true, 0.4", "96, true, 0.4"})
    void homeBatteriesEarnAFairShareOfWhatTheyCan(int steps, boolean lossy, double least) {
        for (int seed = 0; seed < 3; seed++) {
            assertThat(PaperFleets.virtualBatteryShare(seed, steps, lossy)).isBetween(least, 1.0);
        }
    }

    @Test
    void equalBatteriesAddUpExactly() {
        Box kw = VirtualBattery.of(
                        Collections.nCopies(3, battery(2, 5)),
                        RandomSets.outlook(RandomSets.hours(2, 1)),
                        Deadline.never())
                .battery()
                .bounds();
        assertThat(kw.lower()).containsExactly(new double[] {-6, -6}, within(1e-9));
        assertThat(kw.upper()).containsExactly(new double[] {6, 6}, within(1e-9));
    }

    @Test
    void aSlowLargeBatteryAndAFastSmallOneDoNotLendEachOtherTheirLimits() {
        VirtualBattery virtual = VirtualBattery.of(
                List.of(battery(1, 10), battery(10, 1)), RandomSets.outlook(RandomSets.hours(2, 1)), Deadline.never());
        assertThat(virtual.battery().bounds().upper()[0]).isPositive().isLessThanOrEqualTo(2);
    }

    /** Two hours, with this much room each way. */
    private static StorageSet battery(double kw, double kwh) {
        return new StorageBuilder(
                        new double[] {-kw, -kw}, new double[] {kw, kw}, new double[] {-kwh, -kwh}, new double[] {
                            kwh, kwh
                        })
                .from(0, new StateLaw(1, 1, 1))
                .build(shortfall -> {});
    }

    private static List<FlexSet> households(int seed, List<Kind> kinds, int steps, boolean lossy) {
        return RandomSets.over(new SyntheticFleet(seed, lossy).devices(30, kinds, 1), SyntheticFleet.day(steps));
    }

    private static double area(List<Polygon> fleet) {
        return PolygonSum.of(PqHomothets.of(fleet, Deadline.never()).summands()).area();
    }
}
