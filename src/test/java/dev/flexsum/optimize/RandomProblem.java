package dev.flexsum.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Cost;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.problem.GridLimit;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Progress;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import dev.flexsum.testing.GeneralProgram;
import dev.flexsum.testing.Problems;
import dev.flexsum.testing.RandomSets;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.OptionalDouble;
import java.util.Random;
import java.util.stream.IntStream;

/** A seeded fleet of awkward sets, with an objective that a general solver can take and perhaps with limits. */
public record RandomProblem(List<FlexSet> sets, int dimension, Objective objective, List<GridLimit> limits) {
    public static final double TOLERANCE = 1e-4;

    static RandomProblem of(long seed, boolean lossy, boolean limited) {
        Random random = new Random(seed * 7919);
        int steps = lossy ? 1 + random.nextInt(8) : new int[] {1, 2, 5, 12, 24, 48}[random.nextInt(6)];
        int count = lossy ? 1 + random.nextInt(4) : new int[] {1, 2, 5, 20}[random.nextInt(4)];
        boolean plane = steps == 2 && random.nextBoolean();
        boolean withGiant = random.nextInt(5) == 0;
        List<FlexSet> sets = new ArrayList<>();
        for (int i = 0; i < count; i++) {
            if (plane) {
                sets.add(RandomSets.polytope(random, 2).toPolygon());
            } else if (steps <= 12 && random.nextInt(6) == 0) {
                sets.add(RandomSets.polytope(random, steps));
            } else {
                sets.add(RandomSets.store(
                        random, steps, withGiant && i == 0 ? 1e5 : 3, lossy, RandomSets.firstShare(seed)));
            }
        }
        double[] baseKw = RandomSets.gaussian(random, steps, 2.0 * count);
        List<GridLimit> limits = new ArrayList<>();
        double[][] reachable = sets.stream().map(set -> somePoint(random, set)).toArray(double[][]::new);
        for (int g = limited ? 1 + random.nextInt(5) : 0; g > 0; g--) {
            limits.add(limitNear(random, reachable));
        }
        return new RandomProblem(sets, steps, objective(random, baseKw), limits);
    }

    /** An extreme point, or one inside. */
    static double[] somePoint(Random random, FlexSet set) {
        double[] point = new double[set.dimension()];
        set.nearest(
                RandomSets.gaussian(random, point.length, (random.nextInt(4) == 0 ? 100 : 0.4) * set.size()),
                point,
                null);
        set.makeDeliverable(point);
        return point;
    }

    private static Objective objective(Random random, double[] baseKw) {
        int steps = baseKw.length;
        double[] buy =
                random.nextBoolean() ? RandomSets.tiedPrices(random, steps) : RandomSets.gaussian(random, steps, 0.2);
        double[] sell =
                Arrays.stream(buy).map(price -> price - 0.1 * random.nextInt(3)).toArray();
        return switch (random.nextInt(4)) {
            case 0 -> new Peak(baseKw);
            case 1 -> new Cost(baseKw, buy, buy, 0);
            case 2 -> new Cost(baseKw, buy, sell, 0);
            default -> new Cost(baseKw, buy, sell, random.nextDouble(2));
        };
    }

    /** Groups overlap at will. A limit may be loose, just touch a reachable point, pin the sum, or be out of reach. */
    private static GridLimit limitNear(Random random, double[][] reachable) {
        int[] members = IntStream.range(0, reachable.length)
                .filter(i -> random.nextInt(3) > 0)
                .toArray();
        double[] sum = new double[reachable[0].length];
        Arrays.stream(members).forEach(i -> Vectors.addScaled(sum, 1, reachable[i]));
        double room = new double[] {0, 0.01, 1, 1, 3, -0.3}[random.nextInt(6)];
        double[] highKw = Arrays.stream(sum).map(kw -> kw + room).toArray();
        boolean twoSided = room >= 0 && random.nextBoolean();
        double[] lowKw = Arrays.stream(sum)
                .map(kw -> twoSided ? kw - room : Double.NEGATIVE_INFINITY)
                .toArray();
        return new GridLimit(0, members, lowKw, highKw);
    }

    public StoppingRule rule() {
        return StoppingRule.within(
                TOLERANCE,
                objective.value(new double[dimension]),
                () -> objective.reach(MinkowskiSum.powerRange(sets)));
    }

    /** The general solver's; nothing where the limits cannot be kept. */
    public OptionalDouble optimum() {
        return GeneralProgram.optimum(sets, objective, limits);
    }

    public Problem stated() {
        return Problems.of(objective, limits, rule());
    }

    public Solution solve() {
        return solve(Deadline.never(), Progress.IGNORED);
    }

    Solution solve(Deadline deadline, Progress progress) {
        return Solver.solve(sets, dimension, stated().until(deadline).reportingTo(progress));
    }

    /** Every point lies in its set, the sums are theirs, and the limits hold. */
    public void assertDeliverable(Solution.Found found) {
        double[][] points =
                IntStream.range(0, sets.size()).mapToObj(found.points()).toArray(double[][]::new);
        double[] fleet = new double[dimension];
        for (int i = 0; i < points.length; i++) {
            assertThat(RandomSets.violation(sets.get(i), points[i]))
                    .as("violation of set %d", i)
                    .isLessThan(1e-8);
            Vectors.addScaled(fleet, 1, points[i]);
        }
        assertThat(found.fleet()).containsExactly(fleet, within(1e-8));
        assertThat(found.value()).isCloseTo(objective.value(fleet), within(1e-7));
        for (GridLimit limit : limits) {
            double[] sum = new double[dimension];
            Arrays.stream(limit.members()).forEach(i -> Vectors.addScaled(sum, 1, points[i]));
            assertThat(limit.worstExcess(sum)).as("excess over a limit").isLessThan(1e-6);
        }
    }
}
