package dev.flexsum.aggregate.homothet;

import static dev.flexsum.paper.Deliverable.assertSplits;
import static org.assertj.core.api.Assertions.assertThat;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a mixed fleet's virtual battery saves on days that it was not built for, beside a general solver's optimum. */
class VirtualBatteryShareTest {
    private static final int STEPS = 24;

    @ParameterizedTest
    @CsvSource({"false, 0.6", "true, 0.45"})
    void aMixedFleetKeepsMuchOfItsSavingOnAUsualDay(boolean lossy, double least) {
        SyntheticFleet town = new SyntheticFleet(1, lossy);
        List<FlexSet> fleet = fleet(town);

        VirtualBattery virtual = battery(fleet, List.of());

        assertThat(share(fleet, virtual, town.prices(STEPS, 0.2))).isBetween(least, 1.0);
        assertSplits(virtual, fleet, new Random(1));
    }

    @Test
    void directionsTeachItAMarketWithOtherHours() {
        SyntheticFleet town = new SyntheticFleet(2, false);
        List<FlexSet> fleet = fleet(town);
        List<double[]> known =
                Stream.generate(() -> sixHoursEarly(town)).limit(3).toList();
        double[] unknown = sixHoursEarly(town);

        VirtualBattery guided = battery(fleet, known);

        assertThat(share(fleet, guided, unknown))
                .isBetween(0.65, 1.0)
                .isGreaterThan(share(fleet, battery(fleet, List.of()), unknown) + 0.2);
        assertSplits(guided, fleet, new Random(1));
    }

    @ParameterizedTest
    @CsvSource({"0", "0.3", "-1e6", "1e-320"})
    void aFlatDirectionStillGivesABatteryThatCanMove(double price) {
        List<FlexSet> fleet = fleet(new SyntheticFleet(3, true));

        VirtualBattery virtual = battery(fleet, List.of(Vectors.filled(STEPS, price)));

        assertThat(virtual.battery().bounds().longestSide()).isGreaterThan(1);
        assertSplits(virtual, fleet, new Random(1));
    }

    private static List<FlexSet> fleet(SyntheticFleet town) {
        return RandomSets.over(town.devices(16, SyntheticFleet.MIXED, 1), SyntheticFleet.day(STEPS));
    }

    private static VirtualBattery battery(List<FlexSet> fleet, List<double[]> directions) {
        return VirtualBattery.of(fleet, RandomSets.outlook(SyntheticFleet.day(STEPS), directions), Deadline.never());
    }

    private static double[] sixHoursEarly(SyntheticFleet town) {
        double[] price = town.prices(STEPS, 0.2);
        return IntStream.range(0, STEPS)
                .mapToDouble(t -> price[(t + 6) % STEPS])
                .toArray();
    }

    private static double share(List<FlexSet> fleet, VirtualBattery virtual, double[] price) {
        double natural = fleet.stream()
                .mapToDouble(set -> Vectors.dot(price, set.natural()))
                .sum();
        return (natural - GeneralProgram.leastCost(virtual.summands(), price))
                / (natural - GeneralProgram.leastCost(fleet, price));
    }
}
