package dev.flexsum.optimize.secure;

import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.network.flow.FlowState;
import dev.flexsum.network.flow.OperatingLimits;
import dev.flexsum.network.flow.PortPower;
import dev.flexsum.optimize.problem.Problem;
import dev.flexsum.optimize.problem.Solution;
import dev.flexsum.work.Deadline;
import dev.flexsum.work.Parallel;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/**
 * A convex polygon of (kW, kvar) that convex sets can deliver at an instant within a feeder's limits.
 *
 * <p>Its vertices come from a {@link VertexSearch}. Any other point is delivered by mixing the setpoints of two neighbouring vertices
 * and a centre. The secure set is not convex, so the flows of such mixtures are checked on a grid over each triangle, and vertices
 * are pulled toward the centre until those keep the limits. A quantity is close to quadratic over a triangle, so between the grid's
 * points it can rise by only a known share of its second differences, which is added to it.
 */
public final class SecureRegion {
    private static final int GRID = 4;
    private static final int MOST_PULLS = 60;
    private static final double LEAST_PULL = 2e-4;

    private final SecureNetwork network;
    private final Deadline deadline;
    private RegionVertex centre;

    /** Counter-clockwise. */
    private List<RegionVertex> vertices;

    private SecureRegion(SecureNetwork network, List<RegionVertex> found, Deadline deadline) {
        this.network = network;
        this.deadline = deadline;
        vertices = RegionVertex.hullOf(found);
        centre = RegionVertex.mixture(vertices, Vectors.filled(vertices.size(), 1.0 / vertices.size()));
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
        List<RegionVertex> found = new VertexSearch(sets, problem, network).run(ifNone);
        return found.isEmpty() ? Optional.empty() : Optional.of(new SecureRegion(network, found, problem.deadline()));
    }

    private double[] valuesAt(RegionVertex vertex) {
        deadline.checkOverdue();
        PortPower power = network.powerAt(0, i -> vertex.points()[i], new double[vertex.points().length][]);
        FlowState state = network.series().solve(0, power, null);
        return state.converged()
                ? state.values()
                : Vectors.filled(network.quantities().count(), Double.POSITIVE_INFINITY);
    }

    private void pullIn() {
        double[] atCentre = valuesAt(centre);
        for (int round = 0; round < MOST_PULLS; round++) {
            List<RegionVertex> before = vertices;
            int count = before.size();
            List<Double> pulls = Parallel.map(count, v -> pullFor(triangle(v), atCentre));
            if (pulls.stream().allMatch(pull -> pull == 0)) {
                return;
            }
            vertices = RegionVertex.hullOf(IntStream.range(0, count)
                    .mapToObj(v -> {
                        double pull = Math.max(pulls.get(v), pulls.get((v + count - 1) % count));
                        return pull == 0
                                ? before.get(v)
                                : RegionVertex.mixture(List.of(centre, before.get(v)), pull, 1 - pull);
                    })
                    .toList());
        }
        vertices = List.of(centre);
    }

    private List<RegionVertex> triangle(int edge) {
        return List.of(centre, vertices.get(edge), vertices.get((edge + 1) % vertices.size()));
    }

    /** The share of the way to the centre by which a triangle's outer edge should move; 0 where all of it is secure. */
    private double pullFor(List<RegionVertex> triangle, double[] atCentre) {
        double[][][] values = new double[GRID + 1][][];
        for (int i = 0; i <= GRID; i++) {
            values[i] = new double[GRID + 1 - i][];
            for (int j = 0; i + j <= GRID; j++) {
                values[i][j] = valuesAt(RegionVertex.mixture(
                        triangle, 1 - (i + j) / (double) GRID, i / (double) GRID, j / (double) GRID));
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
        boolean voltage = network.quantities().isVoltage(quantity);
        for (int sign : new int[] {1, -1}) {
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
        return RegionVertex.polygonOf(vertices);
    }

    /** By set, the points that deliver the point of the region which is nearest to a target. */
    public double[][] pointsNear(double[] target) {
        double[] point = new double[2];
        polygon().nearest(target, point, null);
        return IntStream.range(0, vertices.size())
                .mapToObj(edge -> RegionVertex.mixtureNear(triangle(edge), point))
                .min(Comparator.comparingDouble(vertex -> Vectors.norm(Vectors.plus(vertex.fleet(), -1, point))))
                .orElseThrow()
                .points();
    }
}
