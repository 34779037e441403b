package dev.flexsum.aggregate.minkowski;

import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Parallel;
import java.util.Arrays;
import java.util.List;

/**
 * The exact Minkowski sum of convex polygons: all their edges, laid end to end in order of direction.
 *
 * <p>Edges whose directions differ only by rounding are joined, which can only cut a corner, never add one. Most edges
 * come from the same regular polygon, so they are joined before the sort.
 */
public final class PolygonSum {
    private static final int INDEX_BITS = 27;
    private static final long DIRECTIONS_PER_QUADRANT = 1L << 33;
    private static final int EDGES_PER_SECTOR = 4;
    private static final int RECENT_BITS = 9;

    private final double[] start = new double[2];
    private final int[] recent = new int[1 << RECENT_BITS];
    private long[] directions;
    private double[] edges;
    private int count;

    private PolygonSum(int expectedEdges) {
        directions = new long[expectedEdges + 1];
        edges = new double[2 * directions.length];
    }

    public static Polygon of(List<Polygon> polygons) {
        List<PolygonSum> parts = Parallel.chunks(polygons.size(), (from, to) -> {
            PolygonSum part = new PolygonSum(2 * (to - from));
            polygons.subList(from, to).forEach(part::add);
            return part;
        });
        PolygonSum sum =
                new PolygonSum(parts.stream().mapToInt(part -> part.count).sum());
        for (PolygonSum part : parts) {
            Vectors.addScaled(sum.start, 1, part.start);
            for (int e = 0; e < part.count; e++) {
                sum.addEdge(part.directions[e], part.edges[2 * e], part.edges[2 * e + 1]);
            }
        }
        return sum.walk();
    }

    /** The walk around each polygon starts with its edge of least direction, and so does the sum's. */
    private void add(Polygon polygon) {
        int first = 0;
        long least = Long.MAX_VALUE;
        long before = -1;
        for (int i = 0; polygon.vertexCount() > 1 && i < polygon.vertexCount(); i++) {
            double kw = polygon.kw(polygon.next(i)) - polygon.kw(i);
            double kvar = polygon.kvar(polygon.next(i)) - polygon.kvar(i);
            long direction = direction(kw, kvar);
            addEdge(direction, kw, kvar);
            if (direction < least || (direction == least && before > least)) {
                least = direction;
                first = i;
            }
            before = direction;
        }
        start[0] += polygon.kw(first);
        start[1] += polygon.kvar(first);
    }

    /** A number that rises with an edge's angle from the kW axis, without trigonometry. */
    private static long direction(double kw, double kvar) {
        double cosine = kw / (Math.abs(kw) + Math.abs(kvar));
        return Math.round((kvar < 0 ? 3 + cosine : 1 - cosine) * DIRECTIONS_PER_QUADRANT);
    }

    private void addEdge(long direction, double kw, double kvar) {
        int slot = (int) ((direction * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - RECENT_BITS));
        if (count == 0 || directions[recent[slot]] != direction) {
            if (count == directions.length) {
                directions = Arrays.copyOf(directions, 2 * count);
                edges = Arrays.copyOf(edges, 4 * count);
            }
            directions[count] = direction;
            recent[slot] = count++;
        }
        edges[2 * recent[slot]] += kw;
        edges[2 * recent[slot] + 1] += kvar;
    }

    /** Each edge's direction and index in one number, sorted: dealt into sectors first, which are then sorted on all cores. */
    private long[] inOrder() {
        int shift = Long.SIZE - Long.numberOfLeadingZeros(4 * DIRECTIONS_PER_QUADRANT / (1 + count / EDGES_PER_SECTOR));
        int[] ends = new int[(int) ((4 * DIRECTIONS_PER_QUADRANT) >> shift) + 2];
        for (int e = 0; e < count; e++) {
            ends[(int) (directions[e] >> shift) + 1]++;
        }
        Arrays.parallelPrefix(ends, Integer::sum);
        long[] order = new long[count];
        for (int e = 0; e < count; e++) {
            order[ends[(int) (directions[e] >> shift)]++] = directions[e] << INDEX_BITS | e;
        }
        Parallel.forEach(
                ends.length - 1, sector -> Arrays.sort(order, sector == 0 ? 0 : ends[sector - 1], ends[sector]));
        return order;
    }

    private Polygon walk() {
        long[] order = inOrder();
        double[] walk = Arrays.copyOf(start, 2 * Math.max(1, count));
        for (int i = 1; i < count; i++) {
            int edge = (int) (order[i - 1] & ((1 << INDEX_BITS) - 1));
            walk[2 * i] = walk[2 * i - 2] + edges[2 * edge];
            walk[2 * i + 1] = walk[2 * i - 1] + edges[2 * edge + 1];
        }
        return Polygon.ofBoundary(walk, walk.length / 2);
    }
}
