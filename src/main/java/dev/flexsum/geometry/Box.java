package dev.flexsum.geometry;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/** An axis-aligned box, which may be flat on any axis. Its arrays are shared, never changed. */
public record Box(double[] lower, double[] upper) {

    public static Box point(double[] point) {
        return new Box(point, point);
    }

    /** All of space, in fresh arrays for the caller to narrow. */
    public static Box open(int dimension) {
        Box box = new Box(new double[dimension], new double[dimension]);
        Arrays.fill(box.lower, Double.NEGATIVE_INFINITY);
        Arrays.fill(box.upper, Double.POSITIVE_INFINITY);
        return box;
    }

    /** What it shares with another box; the width is negative on an axis where they do not meet. */
    public Box intersection(Box other) {
        Box shared = new Box(new double[lower.length], new double[lower.length]);
        for (int k = 0; k < lower.length; k++) {
            shared.lower[k] = Vectors.max(lower[k], other.lower[k]);
            shared.upper[k] = Vectors.min(upper[k], other.upper[k]);
        }
        return shared;
    }

    /** Not named as a getter, as a box appears in JSON. */
    public boolean holdsNothing() {
        for (int k = 0; k < lower.length; k++) {
            if (lower[k] > upper[k]) {
                return true;
            }
        }
        return false;
    }

    /** The same in fresh arrays, for the caller to change. */
    public Box copy() {
        return new Box(lower.clone(), upper.clone());
    }

    public int dimension() {
        return lower.length;
    }

    public double width(int axis) {
        return upper[axis] - lower[axis];
    }

    public double[] widths() {
        return Vectors.plus(upper, -1, lower);
    }

    public double longestSide() {
        double longest = 0;
        for (int k = 0; k < lower.length; k++) {
            longest = Vectors.max(longest, width(k));
        }
        return longest;
    }

    /** The Minkowski sum. */
    public Box plus(Box other) {
        return new Box(Vectors.plus(lower, 1, other.lower), Vectors.plus(upper, 1, other.upper));
    }

    /** Where a point lies on each axis, from 0 at the lower face to 1 at the upper. */
    public double[] sharesOf(double[] point) {
        double[] shares = new double[point.length];
        Arrays.setAll(shares, k -> width(k) > 0 ? Vectors.clamp((point[k] - lower[k]) / width(k), 0, 1) : 0);
        return shares;
    }

    /** The inverse of {@link #sharesOf}. */
    public double[] pointAt(double[] shares) {
        double[] point = new double[shares.length];
        Arrays.setAll(point, k -> lower[k] + shares[k] * width(k));
        return point;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Box box && Arrays.equals(lower, box.lower) && Arrays.equals(upper, box.upper);
    }

    @Override
    public int hashCode() {
        return 31 * Arrays.hashCode(lower) + Arrays.hashCode(upper);
    }

    @Override
    public String toString() {
        return Arrays.toString(lower) + ".." + Arrays.toString(upper);
    }
}
