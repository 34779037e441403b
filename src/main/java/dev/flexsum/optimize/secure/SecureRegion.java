package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.optimize.objective.Quadratic;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Memory;
import dev.flexsum.work.Parallel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A convex polygon of (kW, kvar) that convex sets can deliver at an instant within a feeder's limits.
 *
 * <p>Its vertices are the secure optima in some directions, each chosen across the edge that may still hide most. Any other point is
 * delivered by mixing the setpoints of two neighbouring vertices and a centre. The secure set is not convex, so the flows of such
 * mixtures are checked on a grid over each triangle, and vertices are pulled toward the centre until those keep the limits. A
 * quantity is close to quadratic over a triangle, so between the grid's points it can rise by only a known share of its second
 * differences, which is added to it.
 */
public final class SecureRegion {
    /** Each sector of directions has a solver of its own, which starts from its last vertex. */
    private static final int SECTORS = 8;

    private static final double SECTOR = 2 * Math.PI / SECTORS;
    private static final int MOST_IN_SECTOR = 4;

    /** Of each vertex, as a share of the sum of the sets' sizes. */
    private static final double GAP = 2e-4;

    private static final double TIME_TO_CHECK = 0.5;

    /** An edge is left as it is where it hides less than this share of the square on the region's size. */
    private static final double HIDDEN_AREA = 1e-4;

    private static final int GRID = 4;
    private static final int MOST_PULLS = 60;
    private static final double LEAST_PULL = 2e-4;

    /** The fleet's point, and each set's. */
    private record Vertex(double[] fleet, double[][] points) {
        static Optional<Vertex> of(Solution solution, int sets) {
            return solution instanceof Solution.Found found
                    ? Optional.of(new Vertex(
                            found.fleet(),
                            IntStream.range(0, sets).mapToObj(found.points()).toArray(double[][]::new)))
                    : Optional.empty();
        }

        static Vertex mixture(List<Vertex> vertices, double... weights) {
            Vertex sum = new Vertex(new double[2], new double[vertices.get(0).points.length][2]);
            for (int k = 0; k < weights.length; k++) {
                Vectors.addScaled(sum.fleet, weights[k], vertices.get(k).fleet);
                for (int i = 0; i < sum.points.length; i++) {
                    Vectors.addScaled(sum.points[i], weights[k], vertices.get(k).points[i]);
                }
            }
            return sum;
        }
    }

    private final SecureNetwork network;
    private final Deadline deadline;
    private Vertex centre;

    /** Counter-clockwise. */
    private List<Vertex> vertices;

    private SecureRegion(SecureNetwork network, List<Vertex> found, Deadline deadline) {
        this.network = network;
        this.deadline = deadline;
        vertices = hullOf(found);
        centre = Vertex.mixture(vertices, Vectors.filled(vertices.size(), 1.0 / vertices.size()));
        if (network.worstExcess(valuesAt(centre)) > OperatingLimits.TOLERANCE) {
            centre = vertices.get(0);
        }
        pullIn();
    }

    /**
     * Empty where no secure point was found.
     *
     * @param problem gives the other limits, the time and the memory
     * @param ifNone hears why
     */
    public static Optional<SecureRegion> of(
            List<? extends FlexSet> sets,
            Problem problem,
            SecureNetwork network,
            Consumer<Solution.OverLimits> ifNone) {
        double sizeKw = sets.stream().mapToDouble(FlexSet::size).sum();
        problem.memory().reserve(2L * SECTORS * (MOST_IN_SECTOR + 2) * sets.size() * Memory.bytesOfArray(2));
        Problem aim = problem.stoppingAt((value, bound, point) -> value - bound <= GAP * sizeKw);
        List<SecureSolver> solvers = Stream.generate(() -> new SecureSolver(sets, 2, aim, network))
                .limit(SECTORS)
                .toList();
        List<Solution> first = Parallel.map(SECTORS, k -> furthest(solvers.get(k), k * SECTOR));
        List<Vertex> found = new ArrayList<>();
        first.forEach(solution -> Vertex.of(solution, sets.size()).ifPresent(found::add));
        if (found.isEmpty()) {
            ifNone.accept((Solution.OverLimits) first.get(0));
            return Optional.empty();
        }
        double leastArea = HIDDEN_AREA * Math.pow(polygonOf(hullOf(found)).size(), 2);
        Parallel.map(SECTORS, k -> {
                    NavigableMap<Double, Vertex> byAngle = new TreeMap<>();
                    Vertex.of(first.get(k), sets.size()).ifPresent(vertex -> byAngle.put(k * SECTOR, vertex));
                    Vertex.of(first.get((k + 1) % SECTORS), sets.size())
                            .ifPresent(vertex -> byAngle.put((k + 1) * SECTOR, vertex));
                    for (int more = 0;
                            more < MOST_IN_SECTOR
                                    && !problem.deadline()
                                            .leaving(TIME_TO_CHECK)
                                            .passed();
                            more++) {
                        Optional<Double> angle = nextAngle(byAngle, leastArea);
                        Optional<Vertex> vertex =
                                angle.flatMap(next -> Vertex.of(furthest(solvers.get(k), next), sets.size()));
                        if (vertex.isEmpty()) {
                            break;
                        }
                        byAngle.put(angle.orElseThrow(), vertex.get());
                    }
                    return byAngle.values();
                })
                .forEach(found::addAll);
        return Optional.of(new SecureRegion(network, found, problem.deadline()));
    }

    private static Solution furthest(SecureSolver solver, double angle) {
        return solver.solve(Quadratic.linear(new double[] {-Math.cos(angle), -Math.sin(angle)}));
    }

    /** The normal of the edge that leaves the largest triangle up to the supporting lines of its ends. */
    private static Optional<Double> nextAngle(NavigableMap<Double, Vertex> byAngle, double leastArea) {
        Optional<Double> best = Optional.empty();
        double most = leastArea;
        for (Map.Entry<Double, Vertex> from : byAngle.entrySet()) {
            Map.Entry<Double, Vertex> to = byAngle.higherEntry(from.getKey());
            if (to != null) {
                double[] edge = Vectors.plus(to.getValue().fleet, -1, from.getValue().fleet);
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

    private static List<Vertex> hullOf(List<Vertex> candidates) {
        Polygon hull = Polygon.hullOf(candidates.stream().map(vertex -> Polygon.of(Box.point(vertex.fleet))));
        return IntStream.range(0, hull.vertexCount())
                .mapToObj(v -> Collections.min(
                        candidates,
                        Comparator.comparingDouble(
                                vertex -> Math.hypot(vertex.fleet[0] - hull.kw(v), vertex.fleet[1] - hull.kvar(v)))))
                .toList();
    }

    private static Polygon polygonOf(List<Vertex> vertices) {
        return Polygon.ofBoundary(
                vertices.stream()
                        .flatMapToDouble(vertex -> Arrays.stream(vertex.fleet))
                        .toArray(),
                vertices.size());
    }

    private double[] valuesAt(Vertex vertex) {
        deadline.checkOverdue();
        PortPower power = network.powerAt(0, i -> vertex.points[i], new double[vertex.points.length][]);
        FlowState state = network.series().solve(0, power, null);
        return state.converged()
                ? state.values()
                : Vectors.filled(network.quantities().count(), Double.POSITIVE_INFINITY);
    }

    private void pullIn() {
        double[] atCentre = valuesAt(centre);
        for (int round = 0; round < MOST_PULLS; round++) {
            List<Vertex> before = vertices;
            int count = before.size();
            List<Double> pulls = Parallel.map(count, v -> pullFor(triangle(v), atCentre));
            if (pulls.stream().allMatch(pull -> pull == 0)) {
                return;
            }
            vertices = hullOf(IntStream.range(0, count)
                    .mapToObj(v -> {
                        double pull = Math.max(pulls.get(v), pulls.get((v + count - 1) % count));
                        return pull == 0
                                ? before.get(v)
                                : Vertex.mixture(List.of(centre, before.get(v)), pull, 1 - pull);
                    })
                    .toList());
        }
        vertices = List.of(centre);
    }

    private List<Vertex> triangle(int edge) {
        return List.of(centre, vertices.get(edge), vertices.get((edge + 1) % vertices.size()));
    }

    /** The share of the way to the centre by which a triangle's outer edge should move; 0 where all of it is secure. */
    private double pullFor(List<Vertex> triangle, double[] atCentre) {
        double[][][] values = new double[GRID + 1][][];
        for (int i = 0; i <= GRID; i++) {
            values[i] = new double[GRID + 1 - i][];
            for (int j = 0; i + j <= GRID; j++) {
                values[i][j] = valuesAt(
                        Vertex.mixture(triangle, 1 - (i + j) / (double) GRID, i / (double) GRID, j / (double) GRID));
            }
        }
        double pull = 0;
        for (int quantity = 0; quantity < atCentre.length; quantity++) {
            double over = mostExcess(values, quantity);
            if (!(over <= OperatingLimits.TOLERANCE)) {
                double share = over / (over - Math.min(0, network.excess(quantity, atCentre[quantity])));
                pull = Math.max(pull, share < 0.5 ? Math.max(share, LEAST_PULL) : 0.5);
            }
        }
        return pull;
    }

    /** A concave quadratic lies at most a sixth of its largest second difference above its interpolation over a triangle. */
    private double mostExcess(double[][][] values, int quantity) {
        double most = Double.NEGATIVE_INFINITY;
        for (int sign : new int[] {1, -1}) {
            boolean voltage = network.quantities().isVoltage(quantity);
            double limit = network.limits().limit(voltage, sign);
            double over = Double.NEGATIVE_INFINITY;
            double bend = 0;
            for (int i = 0; i <= GRID && Double.isFinite(limit); i++) {
                for (int j = 0; i + j <= GRID; j++) {
                    double here = values[i][j][quantity];
                    over = Math.max(over, sign * (here - limit));
                    if (i > 0 && i + j < GRID) {
                        bend = Math.max(
                                bend, sign * (2 * here - values[i - 1][j][quantity] - values[i + 1][j][quantity]));
                    }
                    if (j > 0 && i + j < GRID) {
                        bend = Math.max(
                                bend, sign * (2 * here - values[i][j - 1][quantity] - values[i][j + 1][quantity]));
                    }
                    if (i > 0 && j > 0) {
                        bend = Math.max(
                                bend,
                                sign * (2 * here - values[i - 1][j + 1][quantity] - values[i + 1][j - 1][quantity]));
                    }
                }
            }
            most = Math.max(most, over + bend / 6);
        }
        return most;
    }

    public Polygon polygon() {
        return polygonOf(vertices);
    }

    /** By set, the points that deliver the point of the region which is nearest to a target. */
    public double[][] pointsNear(double[] target) {
        double[] point = new double[2];
        polygon().nearest(target, point, null);
        return IntStream.range(0, vertices.size())
                .mapToObj(edge -> mixtureNear(triangle(edge), point))
                .min(Comparator.comparingDouble(vertex -> Vectors.norm(Vectors.plus(vertex.fleet, -1, point))))
                .orElseThrow()
                .points;
    }

    /** By barycentric coordinates, cut back to the triangle; in a flat one, along the line to its first vertex. */
    private static Vertex mixtureNear(List<Vertex> triangle, double[] point) {
        double[] a = Vectors.plus(triangle.get(1).fleet, -1, triangle.get(0).fleet);
        double[] b = Vectors.plus(triangle.get(2).fleet, -1, triangle.get(0).fleet);
        double[] x = Vectors.plus(point, -1, triangle.get(0).fleet);
        double area = a[0] * b[1] - a[1] * b[0];
        boolean flat = Math.abs(area) <= 1e-12 * Vectors.dot(a, a);
        double first = Math.max(
                0,
                flat
                        ? Vectors.dot(x, a) / Math.max(Double.MIN_NORMAL, Vectors.dot(a, a))
                        : (x[0] * b[1] - x[1] * b[0]) / area);
        double second = flat ? 0 : Math.max(0, (a[0] * x[1] - a[1] * x[0]) / area);
        double sum = Math.max(1, first + second);
        return Vertex.mixture(triangle, 1 - (first + second) / sum, first / sum, second / sum);
    }
}
