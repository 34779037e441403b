package dev.flexsum.geometry;

/**
 * A non-decreasing piecewise-linear function that is flat far out on both sides and may jump at zero. It is kept as a
 * sorted list of bends, with room to grow at both ends, and without its height, which its user tracks.
 */
final class RisingCurve {
    private static final double FARTHEST = 1e150;

    private double[] position = new double[0];
    private double[] slopeChange = new double[0];
    private int first;
    private int end;

    // Bends at zero are common, so they share one entry in the list.
    private boolean listsZero;
    private double slopeChangeAtZero;
    private double jumpAtZero;

    /** Makes the function constant, with room for this many bends. */
    void reset(int bends) {
        if (position.length < 2 * bends) {
            position = new double[2 * bends];
            slopeChange = new double[2 * bends];
        }
        first = bends;
        end = bends;
        forgetZero();
    }

    void addRamp(double from, double to, double slope) {
        if (from < to) {
            bend(from, slope);
            bend(to, -slope);
        }
    }

    void addJumpAtZero(double height) {
        if (height > 0) {
            bend(0, 0);
            jumpAtZero += height;
        }
    }

    /** Flattens the lowest {@code depth} of the function, and returns where the flat part now ends. */
    double cutBottom(double depth) {
        double left = depth;
        double slope = 0;
        double at = first < end ? position[first] : Double.NEGATIVE_INFINITY;
        while (first < end) {
            double next = position[first];
            double rise = slope * (next - at);
            if (rise >= left) {
                at = Vectors.min(at + left / slope, next);
                bend(at, slope);
                return at;
            }
            left -= rise;
            at = next;
            slope += slopeChange[first++];
            if (at == 0) {
                slope += slopeChangeAtZero;
                left -= jumpAtZero;
                if (stopsInJump(left, slope)) {
                    return 0;
                }
            }
        }
        return at;
    }

    /** Flattens the highest {@code depth} of the function, and returns where the flat part now begins. */
    double cutTop(double depth) {
        double left = depth;
        double slope = 0;
        double at = first < end ? position[end - 1] : Double.POSITIVE_INFINITY;
        while (first < end) {
            double next = position[end - 1];
            double rise = slope * (at - next);
            if (rise >= left) {
                at = Vectors.max(at - left / slope, next);
                bend(at, -slope);
                return at;
            }
            left -= rise;
            at = next;
            slope -= slopeChange[--end];
            if (at == 0) {
                slope -= slopeChangeAtZero;
                left -= jumpAtZero;
                if (stopsInJump(left, -slope)) {
                    return 0;
                }
            }
        }
        return at;
    }

    /** Shrinks heights by a factor and stretches positions by its inverse. */
    void shrink(double factor) {
        for (int i = first; i < end; i++) {
            position[i] = Vectors.clamp(position[i] / factor, -FARTHEST, FARTHEST);
            slopeChange[i] *= factor * factor;
        }
        slopeChangeAtZero *= factor * factor;
        jumpAtZero *= factor;
    }

    /** Called when a cut has passed zero; puts back what it took too much. */
    private boolean stopsInJump(double left, double change) {
        forgetZero();
        if (left > 0) {
            return false;
        }
        bend(0, change);
        jumpAtZero = -left;
        return true;
    }

    private void forgetZero() {
        listsZero = false;
        slopeChangeAtZero = 0;
        jumpAtZero = 0;
    }

    private void bend(double at, double change) {
        if (at != 0) {
            insert(at, change);
            return;
        }
        slopeChangeAtZero += change;
        if (!listsZero) {
            listsZero = true;
            insert(0, 0);
        }
    }

    private void insert(double at, double change) {
        int i;
        if (first == end || at >= position[(first + end) >>> 1]) {
            for (i = end++; i > first && position[i - 1] > at; i--) {
                position[i] = position[i - 1];
                slopeChange[i] = slopeChange[i - 1];
            }
        } else {
            for (i = --first; position[i + 1] < at; i++) {
                position[i] = position[i + 1];
                slopeChange[i] = slopeChange[i + 1];
            }
        }
        position[i] = at;
        slopeChange[i] = change;
    }
}
