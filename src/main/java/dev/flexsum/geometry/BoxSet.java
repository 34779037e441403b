package dev.flexsum.geometry;

import dev.flexsum.linalg.Vectors;
import dev.flexsum.work.Memory;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** A box as a set to choose from: a device without a state, or a sum of boxes. Ties go toward {@code preferred}. */
public record BoxSet(Box bounds, double[] preferred) implements FlexSet {

    /** The heap that one takes whose preferred point is one of its corners. */
    public static long bytes(int dimension) {
        return 2 * Memory.bytesOfArray(dimension);
    }

    @Override
    public int dimension() {
        return preferred.length;
    }

    public double naturalAt(int axis) {
        return Vectors.clamp(preferred[axis], bounds.lower()[axis], bounds.upper()[axis]);
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        double[] lower = bounds.lower();
        double[] upper = bounds.upper();
        for (int k = 0; k < lower.length; k++) {
            if (price[k] == 0) {
                into[k] = naturalAt(k);
            } else {
                into[k] = price[k] > 0 ? lower[k] : upper[k];
            }
        }
        return Vectors.dot(price, into);
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        Box part = bounds.intersection(window);
        return part.holdsNothing() ? Optional.empty() : Optional.of(new BoxSet(part, preferred));
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        double[] lower = bounds.lower();
        double[] upper = bounds.upper();
        for (int k = 0; k < lower.length; k++) {
            into[k] = Vectors.clamp(target[k], lower[k], upper[k]);
            if (jacobian != null && target[k] > lower[k] && target[k] < upper[k]) {
                jacobian.addDiagonal(k, 1);
            }
        }
    }
}
