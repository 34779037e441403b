package dev.flexsum.geometry.polytope;

import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.UpdatableQr;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;

/**
 * The nearest point of a convex set that is known only by its cheapest points, as a mixture of a few of them (Wolfe's
 * minimum-norm-point method). Each round adds the point that is cheapest in the direction of the present miss, and drops
 * those that the best mixture no longer needs. It ends exactly on a polytope, in rounds that grow with the dimension.
 */
public final class MinimumNormPoint {
    private static final double ROUNDING = 1e-13;

    /** A point of the set, with the caller's index for it. */
    public record Atom(double[] point, int label) {}

    private final double[] target;
    private final List<Atom> atoms = new ArrayList<>();
    private final double[] weights;
    private final UpdatableQr basis;
    private final double lift;
    private double[] point;

    private MinimumNormPoint(double[] target, Atom first, double size) {
        this.target = target;
        this.weights = new double[target.length + 2];
        this.basis = new UpdatableQr(target.length + 1);
        this.point = first.point();
        this.lift = Math.max(Vectors.norm(Vectors.plus(point, -1, target)), Math.max(size, 1e-100));
        admit(first);
        weights[0] = 1;
    }

    /** Finds it, given a length that is typical of the set. */
    public static MinimumNormPoint find(Function<double[], Atom> cheapest, double[] target, double size) {
        MinimumNormPoint mixture = new MinimumNormPoint(target, cheapest.apply(Vectors.scaled(-1, target)), size);
        for (int round = 0; round < 200 + 100 * target.length; round++) {
            double[] miss = mixture.miss();
            double distance = Vectors.norm(miss);
            Atom atom = cheapest.apply(miss);
            double gain = Vectors.dot(miss, Vectors.plus(mixture.point, -1, atom.point()));
            if (distance <= ROUNDING * mixture.lift || gain <= ROUNDING * distance * size || !mixture.admit(atom)) {
                break;
            }
            if (!mixture.rebalance()) {
                break;
            }
        }
        return mixture;
    }

    public double[] point() {
        return point;
    }

    /** By label, its share in the mixture; the shares add up to one. */
    double[] weightsByLabel(int labels) {
        double[] byLabel = new double[labels];
        for (int k = 0; k < atoms.size(); k++) {
            byLabel[atoms.get(k).label()] += weights[k];
        }
        return byLabel;
    }

    /**
     * From the target to the point. Close to the target, plain subtraction leaves a direction that is mostly rounding,
     * so it is taken from the basis, at right angles to the mixture's face.
     */
    private double[] miss() {
        double[] upward = new double[target.length + 1];
        upward[target.length] = 1;
        double[] rest = basis.split(upward).rest();
        return Vectors.scaled(-lift / (1 - rest[target.length]), Arrays.copyOf(rest, target.length));
    }

    /** Adds the projector onto the directions in which the mixture can move. */
    void addTo(ProjectionJacobian jacobian) {
        double[] upward = new double[target.length + 1];
        for (double[] unit : basis.units()) {
            jacobian.addOuter(1, unit);
            Vectors.addScaled(upward, unit[target.length], unit);
        }
        jacobian.addOuter(-1 / upward[target.length], upward);
    }

    /** Points are lifted by one axis, so that mixtures whose weights add up to one become a plain span. */
    private boolean admit(Atom atom) {
        double[] lifted = Arrays.copyOf(Vectors.plus(atom.point(), -1, target), target.length + 1);
        lifted[target.length] = lift;
        UpdatableQr.Split split = basis.split(lifted);
        if (basis.size() > target.length || Vectors.norm(split.rest()) <= ROUNDING * lift) {
            return false;
        }
        basis.add(split);
        weights[atoms.size()] = 0;
        atoms.add(atom);
        return true;
    }

    /** Moves to the best mixture of the atoms, and tells whether the newest has a part in it. */
    @SuppressWarnings("ReferenceEquality")
    private boolean rebalance() {
        Atom newest = atoms.get(atoms.size() - 1);
        while (true) {
            double[] best = bestAffineWeights();
            double step = 1;
            int leaving = -1;
            for (int k = 0; k < atoms.size(); k++) {
                if (best[k] < 0 && weights[k] / (weights[k] - best[k]) < step) {
                    step = weights[k] / (weights[k] - best[k]);
                    leaving = k;
                }
            }
            for (int k = 0; k < atoms.size(); k++) {
                weights[k] = Math.max(0, weights[k] + step * (best[k] - weights[k]));
            }
            if (leaving < 0) {
                break;
            }
            atoms.remove(leaving);
            basis.remove(leaving);
            System.arraycopy(weights, leaving + 1, weights, leaving, atoms.size() - leaving);
        }
        point = new double[target.length];
        for (int k = 0; k < atoms.size(); k++) {
            Vectors.addScaled(point, weights[k], atoms.get(k).point());
        }
        return atoms.get(atoms.size() - 1) == newest;
    }

    private double[] bestAffineWeights() {
        double[] along = new double[weights.length];
        for (int k = 0; k < basis.size(); k++) {
            along[k] = basis.units().get(k)[target.length];
        }
        double[] best = basis.weights(along);
        return Vectors.scaled(1 / Arrays.stream(best).sum(), best);
    }
}
