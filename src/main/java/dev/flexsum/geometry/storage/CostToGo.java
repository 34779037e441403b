package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/**
 * A continuous, piecewise-linear function on an interval, which may be one point, with the operations of a {@link
 * PrunedDynamicProgram}. It need not be convex. Each operation takes time linear in the corners and overwrites it, so a few
 * serve all steps. A {@link PiecewiseLinear} can also jump, but each of its operations builds a new one.
 */
final class CostToGo {
    /** The place and the value of each corner in turn, from left to right. */
    private double[] corners;

    private int size;

    CostToGo() {
        this(new double[32], 0);
    }

    private CostToGo(double[] corners, int size) {
        this.corners = corners;
        this.size = size;
    }

    CostToGo copy() {
        return new CostToGo(Arrays.copyOf(corners, 2 * size), size);
    }

    int size() {
        return size;
    }

    double x(int i) {
        return corners[2 * i];
    }

    double y(int i) {
        return corners[2 * i + 1];
    }

    /** The value at a point; outside the interval, that of the nearer end. */
    double at(double point) {
        int next = 0;
        while (next + 1 < size && x(next) < point) {
            next++;
        }
        return before(next, point);
    }

    /** The same, for a point known to lie between corners {@code next − 1} and {@code next}. */
    private double before(int next, double point) {
        if (next == 0 || point >= x(next)) {
            return y(next);
        }
        return y(next - 1) + (point - x(next - 1)) / (x(next) - x(next - 1)) * (y(next) - y(next - 1));
    }

    private void clear(int mostCorners) {
        size = 0;
        if (corners.length < 2 * mostCorners) {
            corners = new double[4 * mostCorners];
        }
    }

    private void add(double at, double value) {
        corners[2 * size] = at;
        corners[2 * size++ + 1] = value;
    }

    void setToZero(double left, double right) {
        clear(2);
        add(left, 0);
        add(right, 0);
    }

    /**
     * Becomes the least cost of a move from {@code low} to {@code high}, which is linear in its length, plus a function of where it
     * ends: their infimal convolution.
     *
     * <p>Where the sum falls, the longest move is best, and where it rises, the shortest. So the function's falling and rising
     * parts are shifted apart, each valley opens into a line, and at each peak two parts overlap.
     */
    void setToConvolution(CostToGo after, double low, double high, double atLow, double atHigh, double slope) {
        clear(2 * after.size + 1);
        int last = after.size - 1;
        int i = 0;
        do {
            int overlapping = size;
            add(after.x(i) - high, after.y(i) + atHigh);
            while (i < last && after.fallsAfter(i, slope)) {
                i++;
                add(after.x(i) - high, after.y(i) + atHigh);
            }
            add(after.x(i) - low, after.y(i) + atLow);
            if (overlapping > 0) {
                cutOverlap(overlapping);
            }
            while (i < last && !after.fallsAfter(i, slope)) {
                i++;
                add(after.x(i) - low, after.y(i) + atLow);
            }
        } while (i < last);
    }

    private boolean fallsAfter(int i, double addedSlope) {
        return y(i + 1) - y(i) + addedSlope * (x(i + 1) - x(i)) < 0;
    }

    /** The corners from an index on begin above those before it and cross them once. Keeps the lower of both. */
    private void cutOverlap(int firstOfLater) {
        int later = firstOfLater + 1;
        int earlier = firstOfLater - 1;
        double left = x(firstOfLater);
        while (earlier > 1 && x(earlier - 1) > left) {
            earlier--;
        }
        double above = y(firstOfLater) - before(earlier, left);
        while (above > 0 && earlier < firstOfLater) {
            double right = Vectors.min(x(earlier), x(later));
            double aboveAtRight = before(later, right) - before(earlier, right);
            if (aboveAtRight <= 0) {
                left = Vectors.min(right, left + (right - left) * above / (above - aboveAtRight));
                break;
            }
            left = right;
            above = aboveAtRight;
            if (x(earlier) <= right) {
                earlier++;
            } else {
                later++;
            }
        }
        double value = before(later, left);
        int end = size;
        size = earlier;
        add(left, value);
        for (; later < end; later++) {
            add(x(later), y(later));
        }
    }

    /** Becomes the lower of two that overlap, of which the first begins and ends first. Neither may be lower where it ends inside the other. */
    void setToLowerEnvelope(CostToGo first, CostToGo second) {
        clear(2 * (first.size + second.size));
        int i = 0;
        int j = 0;
        for (; i < first.size && first.x(i) < second.x(0); i++) {
            add(first.x(i), first.y(i));
        }
        double left = 0;
        double atLeft = 0;
        double aboveAtLeft = 0;
        while (i < first.size && j < second.size) {
            double right = Vectors.min(first.x(i), second.x(j));
            double atRight = first.before(i, right);
            double above = atRight - second.before(j, right);
            if (above * aboveAtLeft < 0) {
                double share = aboveAtLeft / (aboveAtLeft - above);
                add(Vectors.min(right, left + share * (right - left)), atLeft + share * (atRight - atLeft));
            }
            boolean endsFirst = first.x(i) <= right;
            if (endsFirst ? above <= 0 : above >= 0) {
                add(right, endsFirst ? atRight : second.y(j));
            }
            i += endsFirst ? 1 : 0;
            j += endsFirst ? 0 : 1;
            left = right;
            atLeft = atRight;
            aboveAtLeft = above;
        }
        for (; j < second.size; j++) {
            add(second.x(j), second.y(j));
        }
    }

    /** Becomes {@code x → other(keep·x) + slope·x}, between two points of which some part must lie in the other's interval. */
    void setToPart(CostToGo other, double keep, double slope, double left, double right) {
        clear(other.size + 2);
        double undo = 1 / keep;
        int last = other.size - 1;
        double from = Vectors.max(left * keep, other.x(0));
        double to = Vectors.min(right * keep, other.x(last));
        int i = 0;
        while (i < last && other.x(i) <= from) {
            i++;
        }
        add(from * undo, other.before(i, from) + slope * from * undo);
        for (; i < last && other.x(i) < to; i++) {
            add(other.x(i) * undo, other.y(i) + slope * other.x(i) * undo);
        }
        add(to * undo, other.before(i, to) + slope * to * undo);
    }

    /** Adds a function that is zero at 0, is flat on one side of a kink, and has a slope on the side to which that points. */
    void addHinge(double kink, double slope) {
        if (kink > x(0) && kink < x(size - 1)) {
            double value = at(kink);
            corners = Arrays.copyOf(corners, 2 * size + 2);
            int i = size++;
            for (; x(i - 1) > kink; i--) {
                System.arraycopy(corners, 2 * i - 2, corners, 2 * i, 2);
            }
            corners[2 * i] = kink;
            corners[2 * i + 1] = value;
        }
        for (int i = 0; i < size; i++) {
            corners[2 * i + 1] += Vectors.max(0, slope * (x(i) - kink)) - Vectors.max(0, -slope * kink);
        }
    }

    /**
     * Drops the corners that shape only values above a cap, and those that lie within an error of a line. What was above
     * the cap stays above it, or leaves the interval. Some value must be under the cap.
     */
    void prune(double cap, double error) {
        int first = 0;
        int last = size - 1;
        while (first < last && y(first) > cap && y(first + 1) > cap) {
            first++;
        }
        while (last > first && y(last) > cap && y(last - 1) > cap) {
            last--;
        }
        double keptX = x(first);
        double keptY = y(first);
        size = 0;
        add(keptX, keptY);
        for (int i = first + 1; i < last; i++) {
            double run = x(i + 1) - keptX;
            double offLine = (y(i) - keptY) * run - (y(i + 1) - keptY) * (x(i) - keptX);
            if (Math.abs(offLine) > error * run && (keptY <= cap || y(i) <= cap || y(i + 1) <= cap)) {
                keptX = x(i);
                keptY = y(i);
                add(keptX, keptY);
            }
        }
        if (x(last) > keptX) {
            add(x(last), y(last));
        }
    }
}
