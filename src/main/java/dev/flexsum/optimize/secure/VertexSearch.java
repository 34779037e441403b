package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the vertices of a {@link SecureRegion}: the secure optima in some directions. Evenly spaced directions come first, and each
 * further one is the normal of the edge that may still hide most.
 */
final class VertexSearch {
    /** Each sector of directions has a solver of its own, which starts from its last vertex. */
    private static final int SECTORS = 8;

    private static final double SECTOR = 2 * Math.PI / SECTORS;
    private static final int MOST_IN_SECTOR = 4;

    /** Of each vertex, as a share of the sum of the sets' sizes. */
    private static final double GAP = 2e-4;

    /** The share of the time limit that is left for checking the region. */
    private static final double TIME_TO_CHECK = 0.5;

    /** An edge is left as it is where it hides less than this share of the square on the region's size. */
    private static final double HIDDEN_AREA = 1e-4;

    private final int setCount;
    private final Deadline deadline;
    private final List<SecureSolver> solvers;

    VertexSearch(List<? extends FlexSet> sets, Problem problem, SecureNetwork network) {
        setCount = sets.size();
        deadline = problem.deadline().leaving(TIME_TO_CHECK);
        double sizeKw = sets.stream().mapToDouble(FlexSet::size).sum();
        problem.memory().reserve(2L * SECTORS * (MOST_IN_SECTOR + 2) * setCount * Memory.bytesOfArray(2));
        Problem aim = problem.stoppingAt((value, bound, point) -> value - bound <= GAP * sizeKw);
        solvers = Stream.generate(() -> new SecureSolver(sets, 2, aim, network))
                .limit(SECTORS)
                .toList();
    }

    /** They come in any order, and some twice. Where there are none, {@code ifNone} hears why. */
    List<RegionVertex> run(Consumer<Solution.OverLimits> ifNone) {
        List<Solution> first = Parallel.map(SECTORS, k -> furthest(solvers.get(k), k * SECTOR));
        List<RegionVertex> found = new ArrayList<>();
        first.forEach(solution -> vertexOf(solution).ifPresent(found::add));
        if (found.isEmpty()) {
            ifNone.accept((Solution.OverLimits) first.get(0));
            return found;
        }
        double leastArea = HIDDEN_AREA
                * Math.pow(RegionVertex.polygonOf(RegionVertex.hullOf(found)).size(), 2);
        Parallel.map(SECTORS, k -> refine(k, first, leastArea)).forEach(found::addAll);
        return found;
    }

    /** The vertices of one sector, with those at its two ends. */
    private Collection<RegionVertex> refine(int sector, List<Solution> first, double leastArea) {
        NavigableMap<Double, RegionVertex> byAngle = new TreeMap<>();
        for (int end = sector; end <= sector + 1; end++) {
            double angle = end * SECTOR;
            vertexOf(first.get(end % SECTORS)).ifPresent(vertex -> byAngle.put(angle, vertex));
        }
        for (int more = 0; more < MOST_IN_SECTOR && !deadline.passed(); more++) {
            Optional<Double> angle = nextAngle(byAngle, leastArea);
            Optional<RegionVertex> vertex = angle.flatMap(next -> vertexOf(furthest(solvers.get(sector), next)));
            if (vertex.isEmpty()) {
                break;
            }
            byAngle.put(angle.orElseThrow(), vertex.get());
        }
        return byAngle.values();
    }

    private Optional<RegionVertex> vertexOf(Solution solution) {
        return solution instanceof Solution.Found found
                ? Optional.of(new RegionVertex(
                        found.fleet(),
                        IntStream.range(0, setCount).mapToObj(found.points()).toArray(double[][]::new)))
                : Optional.empty();
    }

    private static Solution furthest(SecureSolver solver, double angle) {
        return solver.solve(Quadratic.linear(new double[] {-Math.cos(angle), -Math.sin(angle)}));
    }

    /** The normal of the edge that leaves the largest triangle up to the supporting lines of its ends. */
    private static Optional<Double> nextAngle(NavigableMap<Double, RegionVertex> byAngle, double leastArea) {
        Optional<Double> best = Optional.empty();
        double most = leastArea;
        for (Map.Entry<Double, RegionVertex> from : byAngle.entrySet()) {
            Map.Entry<Double, RegionVertex> to = byAngle.higherEntry(from.getKey());
            if (to != null) {
                double[] edge =
                        Vectors.plus(to.getValue().fleet(), -1, from.getValue().fleet());
                double before = turn(from.getKey(), Math.atan2(-edge[0], edge[1]));
                double after = to.getKey() - from.getKey() - before;
                double area =
                        Vectors.dot(edge, edge) * Math.sin(before) * Math.sin(after) / (2 * Math.sin(before + after));
                if (after > 0 && area > most) {
                    most = area;
                    best = Optional.of(from.getKey() + before);
                }
            }
        }
        return best;
    }

    /** Counter-clockwise, from 0 to a whole turn. */
    private static double turn(double from, double to) {
        return (to - from + 4 * Math.PI) % (2 * Math.PI);
    }
}
