package dev.flexsum.geometry;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.RandomSets;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every kind of set promises the solver. */
class FlexSetTest {

    private static FlexSet anySet(Random random, int kind) {
        int steps = 1 + random.nextInt(8);
        return switch (kind % 5) {
            case 0 -> RandomSets.store(random, steps, 5, random.nextBoolean());
            case 1 -> RandomSets.polytope(random, steps);
            case 2 -> RandomSets.polytope(random, 2).toPolygon();
            case 3 -> new BoxSet(box(random, steps), new double[steps]);
            default ->
                new BoxHull(Stream.generate(() -> box(random, steps)).limit(5).toList(), new double[steps]);
        };
    }

    private static Box box(Random random, int steps) {
        double[] lower = RandomSets.gaussian(random, steps, 2);
        return new Box(
                lower, Arrays.stream(lower).map(low -> low + random.nextInt(3)).toArray());
    }

    @Test
    void nearestPointIsCheapestInTheDirectionOfItsMiss() {
        for (int seed = 0; seed < 1500; seed++) {
            Random random = new Random(seed);
            FlexSet set = anySet(random, seed);
            double[] target = RandomSets.gaussian(random, set.dimension(), seed % 4 == 0 ? 1e4 : 3);
            double[] point = new double[target.length];

            set.nearest(target, point, null);

            double[] miss = Vectors.plus(point, -1, target);
            assertThat(Vectors.dot(miss, point))
                    .as("seed %d", seed)
                    .isCloseTo(set.leastCost(miss, new double[miss.length]), within(1e-6 * (1 + Vectors.norm(miss))));
        }
    }

    @Test
    void jacobianMatchesFiniteDifferences() {
        for (int seed = 0; seed < 1000; seed++) {
            Random random = new Random(seed);
            FlexSet set = anySet(random, seed);
            double[] target = RandomSets.gaussian(random, set.dimension(), 4);
            double[] nudge = RandomSets.gaussian(random, set.dimension(), 1e-6);
            double[] before = new double[target.length];
            double[] after = new double[target.length];
            ProjectionJacobian jacobian = new ProjectionJacobian(target.length);

            set.nearest(target, before, jacobian);
            set.nearest(Vectors.plus(target, 1, nudge), after, null);

            assertThat(Vectors.plus(after, -1, before))
                    .as("seed %d", seed)
                    .containsExactly(jacobian.times(nudge), within(1e-9));
        }
    }

    @Test
    void polytopesCheapestPointMatchesTheGeneralSolver() {
        for (int seed = 0; seed < 200; seed++) {
            Random random = new Random(seed);
            Polytope polytope = RandomSets.polytope(random, 1 + random.nextInt(12));
            double[] price = seed % 2 == 0
                    ? RandomSets.tiedPrices(random, polytope.dimension())
                    : RandomSets.gaussian(random, polytope.dimension(), 1);
            double[] point = new double[price.length];

            assertThat(polytope.isEmpty()).isFalse();
            assertThat(polytope.isBounded()).isTrue();
            assertThat(polytope.cheapest(price, point))
                    .as("seed %d", seed)
                    .isCloseTo(GeneralProgram.leastCost(List.of(polytope), price), within(1e-6));
            assertThat(RandomSets.violation(polytope, point)).isLessThan(1e-10);
        }
    }

    @Test
    void polytopeTiesGoToThePointNearestZero() {
        Polytope square = Polytope.of(new double[][] {{1, 0}, {-1, 0}, {0, 1}, {0, -1}}, new double[] {4, -1, 3, 3});
        double[] point = new double[2];

        square.cheapest(new double[] {-1, 0}, point);

        assertThat(point).containsExactly(new double[] {4, 0}, within(1e-9));
        assertThat(square.toPolygon().natural()).containsExactly(new double[] {1, 0}, within(1e-9));
    }

    @Test
    void inscribedPolygonHasTheClosedFormArea() {
        double none = Double.POSITIVE_INFINITY;
        for (int sides : new int[] {4, 6, 10, 24, 720}) {
            Polygon whole = new InverterCircle(sides).between(-2, 2, new InverterCircle.Rating(2, none, none, none));

            assertThat(whole.vertexCount()).isEqualTo(sides);
            assertThat(whole.area()).isCloseTo(2.0 * sides * Math.sin(2 * Math.PI / sides), within(1e-12));
        }
    }

    @Test
    void inverterKeepsItsPowerFactorAndKvarRatings() {
        InverterCircle circle = new InverterCircle(24);
        double none = Double.POSITIVE_INFINITY;

        assertThat(circle.between(-2, 0, new InverterCircle.Rating(10, 0.5, none, none))
                        .area())
                .isCloseTo(2, within(1e-12));
        assertThat(circle.between(-2, 1, new InverterCircle.Rating(10, none, 3, 1))
                        .bounds())
                .isEqualTo(new Box(new double[] {-2, -3}, new double[] {1, 1}));
        assertThat(circle.between(0, 0, new InverterCircle.Rating(10, none, none, none))
                        .vertexCount())
                .isEqualTo(2);
        assertThat(circle.between(0, 0, new InverterCircle.Rating(10, 0.5, none, none))
                        .vertexCount())
                .isEqualTo(1);
    }
}
