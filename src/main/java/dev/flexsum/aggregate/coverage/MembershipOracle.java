package dev.flexsum.aggregate.coverage;

import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.MinimumNormPoint;
import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Deadline;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Tells whether points lie in the Minkowski sum of convex sets, from the sum's linear minimisation oracle alone, as in
 * fully corrective Frank-Wolfe.
 *
 * <p>A cheapest point takes a sweep over the whole fleet, so each is kept twice: as a vertex, since whatever lies among
 * known vertices is inside, and as a cut, since whatever lies beyond it is outside. Most points then need no sweep. One
 * that is still undecided after the last round counts as inside.
 */
final class MembershipOracle {
    private static final int MOST_CORNERS = 200;
    private static final int MOST_CUTS = 2000;
    private static final int MOST_ROUNDS = 200;
    private static final double ON_THE_BOUNDARY = 1e-7;

    /** No point of the sum costs less than this at this price. */
    private record Cut(double[] price, double least) {}

    private final List<? extends FlexSet> sets;
    private final double size;
    private final Deadline deadline;
    private final List<double[]> corners = new ArrayList<>();
    private final List<Cut> cuts = new ArrayList<>();
    private long sweeps;

    /** @param size a length that is typical of the sum */
    MembershipOracle(List<? extends FlexSet> sets, double size, Deadline deadline) {
        this.sets = sets;
        this.size = size;
        this.deadline = deadline;
        corners.add(cheapest(new double[sets.get(0).dimension()]));
    }

    long sweeps() {
        return sweeps;
    }

    boolean contains(double[] point) {
        if (isCutOff(point)) {
            return false;
        }
        corners.subList(Math.min(MOST_CORNERS, corners.size()), corners.size()).clear();
        for (int round = 0; round < MOST_ROUNDS; round++) {
            double[] nearest =
                    MinimumNormPoint.find(this::cheapestCorner, point, size).point();
            double[] miss = Vectors.plus(nearest, -1, point);
            if (Vectors.norm(miss) <= ON_THE_BOUNDARY * size) {
                break;
            }
            double[] corner = cheapest(miss);
            corners.add(corner);
            Cut cut = new Cut(miss, Vectors.dot(miss, corner));
            if (Vectors.dot(miss, point) < cut.least()) {
                cuts.add(cuts.size() / 2, cut);
                cuts.subList(Math.min(MOST_CUTS, cuts.size()), cuts.size()).clear();
                return false;
            }
        }
        return true;
    }

    /** A cut that serves moves toward the front of the list. */
    private boolean isCutOff(double[] point) {
        for (int i = 0; i < cuts.size(); i++) {
            if (Vectors.dot(cuts.get(i).price(), point) < cuts.get(i).least()) {
                Collections.swap(cuts, i, i / 2);
                return true;
            }
        }
        return false;
    }

    private MinimumNormPoint.Atom cheapestCorner(double[] price) {
        int best = Vectors.indexOfCheapest(corners, price);
        return new MinimumNormPoint.Atom(corners.get(best), best);
    }

    private double[] cheapest(double[] price) {
        deadline.check();
        sweeps++;
        return MinkowskiSum.cheapest(sets, price);
    }
}
