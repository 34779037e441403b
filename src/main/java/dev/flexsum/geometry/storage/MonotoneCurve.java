package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;

/**
 * A non-decreasing piecewise-linear function that is flat far out on both sides and may jump at zero. It is kept as a
 * sorted list of breakpoints, with room to grow at both ends, and without its height, which its user tracks.
 *
 * <p>This is the solver's innermost loop. A step's new breakpoints are staged, from left to right, and merged in at once.
 */
final class MonotoneCurve {
    private static final double FARTHEST = 1e150;
    private static final int MOST_STAGED = 8;

    /** Position and change of slope in turn, from index {@code first} up to {@code end}. */
    private double[] breakpoints = new double[0];

    private int first;
    private int end;
    private final double[] staged = new double[2 * MOST_STAGED];
    private int stagedEnd;

    // Breakpoints at zero are common, so they share one entry in the list.
    private boolean listsZero;
    private double slopeChangeAtZero;
    private double jumpAtZero;

    /** Makes the function constant, with room for so many merges. */
    void reset(int merges) {
        first = 2 * MOST_STAGED * (merges + 1);
        end = first;
        if (breakpoints.length < 2 * first) {
            breakpoints = new double[2 * first];
        }
        forgetZero();
    }

    void stageRamp(double from, double to, double slope) {
        if (from < to) {
            stage(from, slope);
            stage(to, -slope);
        }
    }

    void stageJumpAtZero(double height) {
        if (height > 0) {
            stage(0, 0);
            jumpAtZero += height;
        }
    }

    /** Adds what is staged, moving the list's nearer end. An infinite position beyond the other end stops the search. */
    void merge() {
        double[] list = breakpoints;
        if (first == end || staged[0] >= list[(first + end) >>> 2 << 1]) {
            list[first - 2] = Double.NEGATIVE_INFINITY;
            int from = end - 2;
            for (int gap = stagedEnd; gap > 0; gap -= 2) {
                for (double at = staged[gap - 2]; list[from] > at; from -= 2) {
                    list[from + gap] = list[from];
                    list[from + gap + 1] = list[from + 1];
                }
                list[from + gap] = staged[gap - 2];
                list[from + gap + 1] = staged[gap - 1];
            }
            end += stagedEnd;
        } else {
            list[end] = Double.POSITIVE_INFINITY;
            int from = first;
            for (int gap = stagedEnd; gap > 0; gap -= 2) {
                for (double at = staged[stagedEnd - gap]; list[from] < at; from += 2) {
                    list[from - gap] = list[from];
                    list[from - gap + 1] = list[from + 1];
                }
                list[from - gap] = staged[stagedEnd - gap];
                list[from - gap + 1] = staged[stagedEnd - gap + 1];
            }
            first -= stagedEnd;
        }
        stagedEnd = 0;
    }

    /** Flattens the lowest {@code depth} of the function, and returns where the flat part now ends. */
    double cutBottom(double depth) {
        double[] list = breakpoints;
        double left = depth;
        double slope = 0;
        double at = first < end ? list[first] : Double.NEGATIVE_INFINITY;
        for (int i = first; i < end; i += 2) {
            double rise = slope * (list[i] - at);
            if (rise >= left) {
                first = i - 2;
                return settle(first, Vectors.min(at + left / slope, list[i]), slope);
            }
            left -= rise;
            at = list[i];
            slope += list[i + 1];
            if (at == 0) {
                slope += slopeChangeAtZero;
                left -= jumpAtZero;
                if (stopsInJump(i, left, slope)) {
                    first = i;
                    return 0;
                }
            }
        }
        first = end;
        return at;
    }

    /** Flattens the highest {@code depth} of the function, and returns where the flat part now begins. */
    double cutTop(double depth) {
        double[] list = breakpoints;
        double left = depth;
        double slope = 0;
        double at = first < end ? list[end - 2] : Double.POSITIVE_INFINITY;
        for (int i = end - 2; i >= first; i -= 2) {
            double rise = slope * (at - list[i]);
            if (rise >= left) {
                end = i + 4;
                return settle(i + 2, Vectors.max(at - left / slope, list[i]), -slope);
            }
            left -= rise;
            at = list[i];
            slope -= list[i + 1];
            if (at == 0) {
                slope -= slopeChangeAtZero;
                left -= jumpAtZero;
                if (stopsInJump(i, left, -slope)) {
                    end = i + 2;
                    return 0;
                }
            }
        }
        end = first;
        return at;
    }

    /** Shrinks heights by a factor and stretches positions by its inverse. */
    void shrink(double factor) {
        for (int i = first; i < end; i += 2) {
            breakpoints[i] = Vectors.clamp(breakpoints[i] / factor, -FARTHEST, FARTHEST);
            breakpoints[i + 1] *= factor * factor;
        }
        slopeChangeAtZero *= factor * factor;
        jumpAtZero *= factor;
    }

    /** Puts a cut's new breakpoint in the place of the last one that it took. */
    private double settle(int index, double at, double change) {
        breakpoints[index] = at;
        breakpoints[index + 1] = change;
        return at;
    }

    /** Called when a cut has passed zero; puts back what it took too much. */
    private boolean stopsInJump(int index, double left, double change) {
        forgetZero();
        if (left > 0) {
            return false;
        }
        settle(index, 0, change);
        listsZero = true;
        jumpAtZero = -left;
        return true;
    }

    private void forgetZero() {
        listsZero = false;
        slopeChangeAtZero = 0;
        jumpAtZero = 0;
    }

    private void stage(double at, double change) {
        if (at == 0 && listsZero) {
            slopeChangeAtZero += change;
            return;
        }
        listsZero |= at == 0;
        staged[stagedEnd++] = at;
        staged[stagedEnd++] = change;
    }
}
