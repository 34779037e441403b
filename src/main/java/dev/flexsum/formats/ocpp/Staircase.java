package dev.flexsum.formats.ocpp;

import java.util.Arrays;

/** A quantity over the seconds of one step. It starts at zero throughout, and changes by additions to spans of time. */
final class Staircase {
    private int[] starts = new int[4];
    private double[] values = new double[4];
    private int size = 1;

    void add(int from, int to, double amount) {
        int first = splitAt(from);
        int end = splitAt(to);
        for (int i = first; i < end; i++) {
            values[i] += amount;
        }
    }

    double at(int second) {
        return values[indexOf(second)];
    }

    /** The next second at which it may change. */
    int nextEdge(int second) {
        int next = indexOf(second) + 1;
        return next < size ? starts[next] : Integer.MAX_VALUE;
    }

    /** The highest value of the quantity times a sign, within a span. */
    double peak(int sign, int from, int to) {
        double peak = Double.NEGATIVE_INFINITY;
        for (int i = indexOf(from); i < size && starts[i] < to; i++) {
            peak = Math.max(peak, sign * values[i]);
        }
        return peak;
    }

    private int indexOf(int second) {
        int found = Arrays.binarySearch(starts, 0, size, second);
        return found >= 0 ? found : -found - 2;
    }

    private int splitAt(int second) {
        int before = indexOf(second);
        if (starts[before] == second) {
            return before;
        }
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            values = Arrays.copyOf(values, 2 * size);
        }
        System.arraycopy(starts, before, starts, before + 1, size - before);
        System.arraycopy(values, before, values, before + 1, size++ - before);
        starts[before + 1] = second;
        return before + 1;
    }
}
