package dev.flexsum.geometry.polytope;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.linalg.Vectors;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The convex hull of boxes, in any dimension and without facets: the points with {@code Σ w·lower ≤ x ≤ Σ w·upper} for
 * some weights that add up to one. Ties go toward {@code preferred}.
 */
public record BoxHull(List<Box> boxes, double[] preferred) implements FlexSet {

    /** The weight of each box in a mixture that holds the point of the hull nearest to this one. */
    public double[] weightsFor(double[] point) {
        return mixtureNearest(point).weightsByLabel(boxes.size());
    }

    @Override
    public int dimension() {
        return preferred.length;
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        if (Vectors.largestMagnitude(price) == 0) {
            nearest(preferred, into, null);
        } else {
            System.arraycopy(cheapestAtom(price).point(), 0, into, 0, into.length);
        }
        return Vectors.dot(price, into);
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        MinimumNormPoint mixture = mixtureNearest(target);
        System.arraycopy(mixture.point(), 0, into, 0, into.length);
        if (jacobian != null) {
            mixture.addTo(jacobian);
        }
    }

    @Override
    public Box bounds() {
        double[] lower = boxes.get(0).lower().clone();
        double[] upper = boxes.get(0).upper().clone();
        for (Box box : boxes) {
            for (int k = 0; k < lower.length; k++) {
                lower[k] = Math.min(lower[k], box.lower()[k]);
                upper[k] = Math.max(upper[k], box.upper()[k]);
            }
        }
        return new Box(lower, upper);
    }

    private MinimumNormPoint mixtureNearest(double[] target) {
        return MinimumNormPoint.find(this::cheapestAtom, target, size());
    }

    private MinimumNormPoint.Atom cheapestAtom(double[] price) {
        double[] positive = new double[price.length];
        double[] negative = new double[price.length];
        for (int k = 0; k < price.length; k++) {
            (price[k] > 0 ? positive : negative)[k] = price[k];
        }
        int best = 0;
        double least = Double.POSITIVE_INFINITY;
        for (int i = 0; i < boxes.size(); i++) {
            double cost = Vectors.dot(positive, boxes.get(i).lower())
                    + Vectors.dot(negative, boxes.get(i).upper());
            if (cost < least) {
                least = cost;
                best = i;
            }
        }
        double[] corner = new double[price.length];
        new BoxSet(boxes.get(best), preferred).cheapest(price, corner);
        return new MinimumNormPoint.Atom(corner, best);
    }
}
