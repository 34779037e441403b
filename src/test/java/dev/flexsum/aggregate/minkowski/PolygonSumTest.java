package dev.flexsum.aggregate.minkowski;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.demo.SyntheticFleet;
import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.testing.RandomSets;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PolygonSumTest {

    /** Two convex sets are equal when every price finds the same least cost in both. */
    @Test
    void sumIsAsCheapAsItsPartsAtEveryPrice() {
        for (int seed = 0; seed < 40; seed++) {
            Random random = new Random(seed);
            InverterCircle circle = new InverterCircle(4 + 2 * random.nextInt(12));
            List<Polygon> polygons = new ArrayList<>();
            new SyntheticFleet(seed, true)
                    .devices(seed * 5, SyntheticFleet.MIXED, 1)
                    .forEach(device -> polygons.add(device.at(
                                    new Horizon(
                                            SyntheticFleet.NOON.plusHours(random.nextInt(20)),
                                            Duration.ofMinutes(15),
                                            1),
                                    circle,
                                    why -> {})
                            .charging()));
            polygons.add(RandomSets.polytope(random, 2).toPolygon());

            Polygon sum = PolygonSum.of(polygons);

            for (int k = 0; k < 100; k++) {
                double[] price = RandomSets.gaussian(random, 2, 1);
                double parts = polygons.stream()
                        .mapToDouble(part -> part.cheapest(price, new double[2]))
                        .sum();
                assertThat(sum.cheapest(price, new double[2]))
                        .as("seed %d", seed)
                        .isCloseTo(parts, within(1e-7));
            }
        }
    }

    @Test
    void pointsAndSegmentsAddUpToAFlatSet() {
        Polygon point = Polygon.of(Box.point(new double[] {1, 2}));
        Polygon segment = Polygon.of(new Box(new double[] {0, 0}, new double[] {3, 0}));

        assertThat(PolygonSum.of(List.of(point, point)).bounds()).isEqualTo(Box.point(new double[] {2, 4}));
        Polygon sum = PolygonSum.of(List.of(segment, point, segment));
        assertThat(sum.vertexCount()).isEqualTo(2);
        assertThat(sum.bounds()).isEqualTo(new Box(new double[] {1, 2}, new double[] {7, 2}));
    }
}
