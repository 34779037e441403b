package dev.flexsum.optimize.dual;

import dev.flexsum.fault.Refusal;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.BlockLdl;
import dev.flexsum.optimize.coupling.CouplingGroups;
import dev.flexsum.optimize.coupling.LimitTree;
import dev.flexsum.optimize.coupling.PriceZone;
import dev.flexsum.work.Memory;
import dev.flexsum.work.MemoryLease;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * A {@link NewtonSystem} with one dense block per coupling group, solved by a {@link BlockLdl}.
 * Small groups are eliminated first, so nested limits cause no fill-in. Limits that overlap in any other way
 * do, and may be refused for the memory that it takes.
 *
 * <p>A price zone would join each of its groups to every other, which for a chain of nested limits is a dense matrix.
 * So the blocks are kept in <em>cumulative</em> prices, a group's own plus all of its ancestors', of which a zone sees
 * only one. Just before a group is eliminated, its cumulative price is split into its own and its parent's. Time and
 * memory are then in proportion to the number of limits, however deeply they nest.
 */
final class BlockNewtonSystem implements NewtonSystem {
    private static final int BYTES_PER_BLOCK = 100;
    private static final int MOST_BLOCKS_OF_NESTED_ROW = 8;

    private final CouplingGroups groups;
    private final MemoryLease memory;
    private final int[][] axes;
    private final double[][] damping;
    private final int[] order;
    private final int[] rank;

    // By rank: the rank of the nearest ancestor that has unknowns, and the axes on which the cumulative price has any.
    private final int[] parent;
    private final int[][] span;
    private final double[][] rightSide;

    /** By rank, for the zone that is being added; zeros otherwise. */
    private final int[] factors;

    private final BlockLdl matrix;

    BlockNewtonSystem(CouplingGroups groups, int[][] axes, double[][] damping) {
        this.groups = groups;
        this.memory = new MemoryLease(groups.memory());
        this.axes = axes;
        this.damping = damping;
        LimitTree limitTree = groups.limitTree();
        order = Arrays.stream(limitTree.order()).filter(g -> axes[g].length > 0).toArray();
        rank = new int[axes.length];
        parent = new int[order.length];
        factors = new int[order.length];
        span = new int[order.length][];
        rightSide = new double[order.length][];
        for (int r = order.length - 1; r >= 0; r--) {
            int above = limitTree.parents()[order[r]];
            while (above != LimitTree.NONE && axes[above].length == 0) {
                above = limitTree.parents()[above];
            }
            rank[order[r]] = r;
            parent[r] = above == LimitTree.NONE ? LimitTree.NONE : rank[above];
            span[r] = above == LimitTree.NONE ? axes[order[r]] : union(axes[order[r]], span[parent[r]]);
            rightSide[r] = new double[span[r].length];
        }
        matrix = new BlockLdl(rightSide, this::newBlock, groups.deadline());
    }

    private static int[] union(int[] some, int[] others) {
        BitSet all = new BitSet();
        Arrays.stream(some).forEach(all::set);
        Arrays.stream(others).forEach(all::set);
        return all.stream().toArray();
    }

    /** How often a group's cumulative price counts in a zone's price, and where its part of the Jacobian starts. */
    private record Term(int rank, int factor, int offset) {}

    @Override
    public void add(PriceZone zone, ProjectionJacobian jacobian) {
        int[] active = IntStream.range(0, zone.groups().length)
                .filter(k -> axes[zone.groups()[k]].length > 0)
                .toArray();
        for (int k : active) {
            int r = rank[zone.groups()[k]];
            factors[r]++;
            if (parent[r] != LimitTree.NONE) {
                factors[parent[r]]--;
            }
        }
        List<Term> terms = new ArrayList<>();
        for (int k : active) {
            int r = rank[zone.groups()[k]];
            if (factors[r] != 0) {
                terms.add(new Term(r, factors[r], zone.offset(k)));
                factors[r] = 0;
            }
        }
        terms.sort(Comparator.comparingInt(Term::rank));
        add(terms, jacobian, zone.stackedLength());
    }

    @Override
    public void addToFleet(ProjectionJacobian jacobian) {
        if (axes[groups.fleet()].length > 0) {
            add(List.of(new Term(rank[groups.fleet()], 1, 0)), jacobian, groups.dimension());
        }
    }

    private void add(List<Term> terms, ProjectionJacobian jacobian, int length) {
        int[][] places = new int[terms.size()][length];
        for (int k = 0; k < places.length; k++) {
            Arrays.fill(places[k], -1);
            int[] own = span[terms.get(k).rank()];
            for (int i = 0; i < own.length; i++) {
                places[k][terms.get(k).offset() + own[i]] = i;
            }
        }
        for (int k = 0; k < places.length; k++) {
            groups.deadline().checkOverdue();
            for (int m = k; m < places.length; m++) {
                Term row = terms.get(k);
                Term column = terms.get(m);
                jacobian.addTo(
                        matrix.block(row.rank(), column.rank()), row.factor() * column.factor(), places[k], places[m]);
            }
        }
    }

    @Override
    public double[][] solve(double[][] residual) {
        for (int r = 0; r < order.length; r++) {
            if (parent[r] != LimitTree.NONE) {
                splitOffParent(r);
            }
            int g = order[r];
            for (int i = 0; i < axes[g].length; i++) {
                rightSide[r][i] += residual[g][axes[g][i]];
            }
            matrix.eliminate(
                    r, Arrays.stream(axes[g]).mapToDouble(t -> damping[g][t]).toArray());
        }
        double[][] solution = groups.zeros();
        for (int r = order.length - 1; r >= 0; r--) {
            matrix.substitute(r);
            for (int i = 0; i < rightSide[r].length; i++) {
                solution[order[r]][axes[order[r]][i]] = rightSide[r][i];
            }
            if (parent[r] != LimitTree.NONE) {
                double[] cumulative = new double[span[r].length];
                addAt(cumulative, placesOf(axes[order[r]], r), rightSide[r]);
                addAt(cumulative, placesOf(span[parent[r]], r), rightSide[parent[r]]);
                rightSide[r] = cumulative;
            }
        }
        return solution;
    }

    private double[][] newBlock(int height, int width) {
        try {
            memory.reserve(bytes(height, width));
        } catch (Refusal refusal) {
            throw refusal.kind() == Refusal.Kind.TOO_LARGE ? tooLarge() : refusal;
        }
        return new double[height][width];
    }

    private Refusal tooLarge() {
        long limits = Arrays.stream(order).filter(g -> g < groups.fleet()).count();
        boolean filledIn = matrix.mostBlocksInARow() > MOST_BLOCKS_OF_NESTED_ROW;
        return Refusal.tooLarge(
                "query-too-large",
                ("%d limits bind at once over %d steps%s, and solving for their prices needs more memory than queries may use;"
                                + " ask for fewer limits or steps, or give the service a larger heap")
                        .formatted(limits, groups.dimension(), filledIn ? " and overlap without nesting" : ""));
    }

    private static long bytes(int height, int width) {
        return BYTES_PER_BLOCK + height * Memory.bytesOfArray(width);
    }

    /** Where some axes stand among those of a cumulative price. */
    private int[] placesOf(int[] some, int r) {
        int[] places = new int[some.length];
        for (int i = 0, place = 0; i < some.length; place++) {
            if (span[r][place] == some[i]) {
                places[i++] = place;
            }
        }
        return places;
    }

    private static void addAt(double[] into, int[] places, double[] values) {
        for (int i = 0; i < places.length; i++) {
            into[places[i]] += values[i];
        }
    }

    /** Puts a group's own price plus its parent's cumulative one in place of its cumulative price. */
    private void splitOffParent(int r) {
        int above = parent[r];
        int[] own = placesOf(axes[order[r]], r);
        int[] shared = placesOf(span[above], r);
        double[][] square = matrix.block(r, r);
        double[][] ofParent = matrix.block(above, above);
        NavigableMap<Integer, double[][]> after = new TreeMap<>();
        NavigableMap<Integer, double[][]> before = matrix.replaceRow(r, after);
        before.tailMap(r, false).forEach((column, block) -> {
            double[][] target = matrix.block(Math.min(above, column), Math.max(above, column));
            for (int i = 0; i < shared.length; i++) {
                for (int j = 0; j < span[column].length; j++) {
                    // On the parent's diagonal a block and its transpose both land in the one triangle that is kept.
                    boolean turned = column < above || (column == above && j < i);
                    target[turned ? j : i][turned ? i : j] += (column == above && i == j ? 2 : 1) * block[shared[i]][j];
                }
            }
            double[][] kept = newBlock(own.length, span[column].length);
            Arrays.setAll(kept, i -> block[own[i]]);
            after.put(column, kept);
        });
        double[][] diagonal = newBlock(own.length, own.length);
        double[][] withParent = after.computeIfAbsent(above, key -> newBlock(own.length, shared.length));
        after.put(r, diagonal);
        for (int i = 0; i < shared.length; i++) {
            for (int j = i; j < shared.length; j++) {
                ofParent[i][j] += square[shared[i]][shared[j]];
            }
        }
        addPart(diagonal, square, own, own);
        addPart(withParent, square, own, shared);
        double[] cumulative = rightSide[r];
        Arrays.setAll(rightSide[above], i -> rightSide[above][i] + cumulative[shared[i]]);
        rightSide[r] =
                Arrays.stream(own).mapToDouble(place -> cumulative[place]).toArray();
        before.values().forEach(block -> memory.release(bytes(block.length, block[0].length)));
    }

    /** Adds some rows and columns of a symmetric matrix, which is given by its upper triangle. */
    private static void addPart(double[][] into, double[][] upper, int[] rowPlaces, int[] columnPlaces) {
        for (int i = 0; i < rowPlaces.length; i++) {
            int row = rowPlaces[i];
            for (int j = 0; j < columnPlaces.length; j++) {
                into[i][j] += upper[Math.min(row, columnPlaces[j])][Math.max(row, columnPlaces[j])];
            }
        }
    }

    @Override
    public void close() {
        memory.close();
    }
}
