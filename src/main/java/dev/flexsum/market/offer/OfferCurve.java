package dev.flexsum.market.offer;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.Solver;
import dev.flexsum.optimize.SumSolver;
import dev.flexsum.optimize.objective.Objective;
import dev.flexsum.optimize.objective.Peak;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.optimize.problem.StoppingRule;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.Stream;

/**
 * Finds the largest shift, and the cheapest schedule for each of some evenly spaced ones up to it. Each is an ordinary problem with one
 * more limit, on the fleet's sum, and starts from the schedules around it and the prices of the one below.
 *
 * <p>For a convex fleet every shift up to the largest can be held exactly. Where devices switch some cannot, and those are left out.
 */
public final class OfferCurve {
    /** A smaller shift is none. */
    private static final double SMALLEST_KW = 1e-5;

    // As shares of the largest shift, and of a point's cost. The last digits are most of the work in a large fleet,
    // which therefore stays that far short of the largest shift.
    private static final double TOLERANCE = 1e-4;
    private static final double TOLERANCE_IF_LARGE = 5e-3;

    /** The share of a shift that caps the next try, each time that no schedule is found which holds it exactly. */
    private static final double[] RETREATS = {0.998, 0.99, 0.97, 0.9, 0.8, 0.7, 0.5};

    private static final double NEARLY_THE_MOST = 0.99;

    /** The fleet under the query's own limits. It finds nothing once time has run out. */
    public interface Fleet {
        /** Minimises an objective and no cost, with the fleet's sum in a range. */
        Optional<Solution.Found> minimise(Objective objective, StoppingRule rule, Box rangeKw, SumSolver solver);

        /** The cheapest schedule with the fleet's sum in a range, if one is found that may be offered. */
        Optional<Solution.Found> cheapest(StoppingRule rule, Box rangeKw, SumSolver solver);

        /** That of its cheapest plan. */
        StoppingRule usualRule();

        boolean isLarge();
    }

    /** A shift and its schedule. */
    public record Point(double kw, Solution.Found schedule) {}

    private final Fleet fleet;
    private final Shift shift;
    private final Solution.Found baseline;
    private final double[] baselineKw;
    private final double tolerance;
    private final StoppingRule rule;
    private double mostKw;

    /** @param baseline a schedule that follows the baseline */
    public OfferCurve(Fleet fleet, Shift shift, Solution.Found baseline) {
        this.fleet = fleet;
        this.shift = shift;
        this.baseline = baseline;
        baselineKw = baseline.fleet();
        tolerance = fleet.isLarge() ? TOLERANCE_IF_LARGE : TOLERANCE;
        rule = (value, bound, point) -> value - bound <= tolerance * (bound - baseline.value())
                || fleet.usualRule().met(value, bound, point);
    }

    /** Whether a point's cost is proved to be the least, within the tolerance. */
    public boolean isOptimal(Point point) {
        return point.schedule().meets(rule);
    }

    /** Once the points are found, whether the last falls well short of what every step of the window could be shifted by. */
    public boolean fallsShort(Point last) {
        return last.kw() < NEARLY_THE_MOST * mostKw;
    }

    /** Ascending. There are none where the fleet cannot shift. */
    public List<Point> points(int count) {
        Point last = largest().orElse(null);
        List<Point> points = new ArrayList<>();
        Point below = new Point(0, baseline);
        for (int k = 1; k < count && last != null; k++) {
            double kw = last.kw() * k / count;
            Optional<Point> next = point(
                    kw,
                    Solver.startingFrom(
                            mixture(below, last, kw),
                            points.isEmpty() ? null : below.schedule().prices()));
            next.ifPresent(points::add);
            below = next.orElse(below);
        }
        return Stream.concat(points.stream(), Stream.ofNullable(last)).toList();
    }

    /** A schedule that shifts some steps further than others may have no twin that shifts all alike. The search then goes on under a cap. */
    private Optional<Point> largest() {
        Point furthest = furthest(Double.POSITIVE_INFINITY).orElse(null);
        mostKw = furthest == null ? 0 : furthest.kw();
        for (int k = 0; furthest != null; k++) {
            double kw = furthest.kw() * (fleet.isLarge() ? 1 - tolerance : 1);
            Optional<Point> point = point(kw, Solver.startingFrom(mixture(new Point(0, baseline), furthest, kw), null));
            if (point.isPresent() || k == RETREATS.length) {
                return point;
            }
            furthest = furthest(RETREATS[k] * kw).orElse(null);
        }
        return Optional.empty();
    }

    /** The most by which every step of the window can be shifted, while none is shifted by more than a cap. */
    private Optional<Point> furthest(double capKw) {
        Peak smallest = shift.smallestShift(baselineKw);
        return fleet.minimise(
                        smallest,
                        (value, bound, point) -> value - bound <= tolerance * Math.abs(value) + SMALLEST_KW / 10,
                        shift.upTo(capKw, baselineKw),
                        Solver.startingFrom(baseline.points(), null))
                .map(found -> new Point(-smallest.value(found.fleet()), found))
                .filter(furthest -> furthest.kw() > SMALLEST_KW);
    }

    /** The schedule on the line between two that has a given shift. For a convex fleet it keeps all limits. */
    private static IntFunction<double[]> mixture(Point below, Point above, double kw) {
        double share = (kw - below.kw()) / (above.kw() - below.kw());
        return i -> Vectors.plus(
                Vectors.scaled(1 - share, below.schedule().points().apply(i)),
                share,
                above.schedule().points().apply(i));
    }

    private Optional<Point> point(double kw, SumSolver solver) {
        return fleet.cheapest(rule, shift.by(kw, baselineKw), solver).map(found -> new Point(kw, found));
    }
}
