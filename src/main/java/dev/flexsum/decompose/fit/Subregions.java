package dev.flexsum.decompose.fit;

import dev.flexsum.geometry.Box;

/** The regions of a decomposition. Each is the set cut by a window: a box that may be open on any side. */
public final class Subregions {
    private Subregions() {}

    /** The part of a window beyond one face of a box. Face 2k is the lower one on axis k, and 2k + 1 the upper. */
    public static Box beyond(Box window, Box box, int face) {
        Box part = window.copy();
        int axis = face / 2;
        if (face % 2 == 0) {
            part.upper()[axis] = box.lower()[axis];
        } else {
            part.lower()[axis] = box.upper()[axis];
        }
        return part;
    }

    public static boolean isWideEnough(Box box, double[] leastWidths) {
        for (int k = 0; k < leastWidths.length; k++) {
            if (!(box.width(k) >= leastWidths[k])) {
                return false;
            }
        }
        return true;
    }
}
