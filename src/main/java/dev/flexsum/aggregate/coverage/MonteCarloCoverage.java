package dev.flexsum.aggregate.coverage;

import dev.flexsum.aggregate.minkowski.OuterBounds;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.BoxHull;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.storage.StorageSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * Measures inner sets by rejection sampling: points drawn uniformly from a Minkowski sum on a short horizon.
 *
 * <p>Draws come from the box around the sum's powers or, if that is smaller, the box around its cumulative energies, and
 * those outside the sum are rejected. The seed is fixed and the effort is counted, not timed, so every run gives the
 * same points. A large fleet gets fewer of them, and a larger standard error.
 */
public final class MonteCarloCoverage {
    public static final int MOST_STEPS = 8;

    private static final int WANTED_POINTS = 4000;
    private static final int FEWEST_POINTS = 25;
    private static final int MOST_DRAWS = 4_000_000;
    private static final double MOST_DEVICE_VISITS = 2e7;
    private static final int VISITS_PER_POLYTOPE = 50;
    private static final double ROUNDING = 1e-9;

    private final List<double[]> points;
    private final Deadline deadline;

    private MonteCarloCoverage(List<double[]> points, Deadline deadline) {
        this.points = points;
        this.deadline = deadline;
    }

    /** Empty where there are more than eight steps, or the sum is not convex, or it is flat or too thin to hit. */
    public static Optional<MonteCarloCoverage> of(List<? extends FlexSet> sets, Deadline deadline) {
        if (sets.get(0).dimension() > MOST_STEPS
                || sets.stream().anyMatch(set -> set instanceof StorageSet store && store.lossy())) {
            return Optional.empty();
        }
        // With steps counted as one hour each, the change from energies to powers keeps volumes.
        double[] unitSteps = Vectors.filled(sets.get(0).dimension(), 1);
        OuterBounds bounds = OuterBounds.of(sets, unitSteps, deadline);
        if (isFlat(bounds.power()) || isFlat(bounds.energy())) {
            return Optional.empty();
        }
        List<double[]> points = draw(sets, bounds, deadline);
        return points.size() < FEWEST_POINTS ? Optional.empty() : Optional.of(new MonteCarloCoverage(points, deadline));
    }

    private static List<double[]> draw(List<? extends FlexSet> sets, OuterBounds bounds, Deadline deadline) {
        MembershipOracle sum = new MembershipOracle(sets, bounds.power().longestSide(), deadline);
        double mostSweeps = MOST_DEVICE_VISITS
                / sets.stream()
                        .mapToDouble(set -> set instanceof Polytope ? VISITS_PER_POLYTOPE : 1)
                        .sum();
        boolean byEnergy = volume(bounds.energy()) < volume(bounds.power());
        SplittableRandom random = new SplittableRandom(1);
        List<double[]> points = new ArrayList<>();
        double[] shares = new double[bounds.power().dimension()];
        for (int draw = 0; draw < MOST_DRAWS && points.size() < WANTED_POINTS; draw++) {
            deadline.check();
            Arrays.setAll(shares, t -> random.nextDouble());
            double[] point = byEnergy
                    ? differences(bounds.energy().pointAt(shares))
                    : bounds.power().pointAt(shares);
            if (holds(bounds.power(), point) && sum.contains(point)) {
                points.add(point);
            }
            if (sum.sweeps() > mostSweeps && points.size() >= FEWEST_POINTS) {
                break;
            }
        }
        return points;
    }

    /** The share of the sum's volume in which a test holds. */
    public Coverage share(Predicate<double[]> inside) {
        double count = points.size();
        double hits = points.parallelStream()
                .filter(point -> {
                    deadline.check();
                    return inside.test(point);
                })
                .count();
        // One hit and one miss are added, so that the error is not 0 where all the points agree.
        double smoothed = (hits + 1) / (count + 2);
        return new Coverage(hits / count, Math.sqrt(smoothed * (1 - smoothed) / count));
    }

    public Coverage shareOfUnion(List<Box> boxes) {
        return share(point -> boxes.stream().anyMatch(box -> holds(box, point)));
    }

    public Coverage shareOfHull(List<Box> boxes) {
        BoxHull hull = new BoxHull(boxes, boxes.get(0).lower());
        double tolerance = ROUNDING * hull.size();
        return share(point -> {
            double[] nearest = new double[point.length];
            hull.nearest(point, nearest, null);
            return Vectors.norm(Vectors.plus(nearest, -1, point)) <= tolerance;
        });
    }

    private static boolean holds(Box box, double[] point) {
        for (int t = 0; t < point.length; t++) {
            if (point[t] < box.lower()[t] || point[t] > box.upper()[t]) {
                return false;
            }
        }
        return true;
    }

    private static double[] differences(double[] cumulative) {
        double[] kw = new double[cumulative.length];
        Arrays.setAll(kw, t -> cumulative[t] - (t == 0 ? 0 : cumulative[t - 1]));
        return kw;
    }

    private static double volume(Box box) {
        return IntStream.range(0, box.dimension()).mapToDouble(box::width).reduce(1, (a, b) -> a * b);
    }

    private static boolean isFlat(Box box) {
        return IntStream.range(0, box.dimension()).anyMatch(t -> box.width(t) <= ROUNDING * box.longestSide());
    }
}
