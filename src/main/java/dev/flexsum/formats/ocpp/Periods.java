package dev.flexsum.formats.ocpp;

import java.util.Arrays;

/** A charger's rate over time, as levels from given seconds on. Negative levels discharge. */
final class Periods {
    private int[] starts = new int[4];
    private int[] levels = new int[4];
    private int size;

    /** Seconds must not fall from call to call. A period of no length, or at the level before it, leaves no trace. */
    void from(int second, int level) {
        if (size > 0 && starts[size - 1] == second) {
            size--;
        }
        if (size > 0 && levels[size - 1] == level) {
            return;
        }
        if (size == starts.length) {
            starts = Arrays.copyOf(starts, 2 * size);
            levels = Arrays.copyOf(levels, 2 * size);
        }
        starts[size] = second;
        levels[size++] = level;
    }

    /** Drops a period that would begin as the schedule ends. */
    void endAt(int second) {
        if (size > 1 && starts[size - 1] == second) {
            size--;
        }
    }

    int size() {
        return size;
    }

    int start(int index) {
        return starts[index];
    }

    int level(int index) {
        return levels[index];
    }

    int levelAt(int second) {
        return levels[indexAt(second)];
    }

    int indexAt(int second) {
        int found = Arrays.binarySearch(starts, 0, size, second);
        return found >= 0 ? found : -found - 2;
    }

    /** How many periods there are up to the end of the last that discharges. */
    int throughLastDischarge() {
        int count = size;
        while (count > 0 && levels[count - 1] >= 0) {
            count--;
        }
        return count;
    }

    boolean discharges() {
        return throughLastDischarge() > 0;
    }
}
