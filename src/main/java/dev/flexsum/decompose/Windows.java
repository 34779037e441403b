package dev.flexsum.decompose;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.Vectors;
import java.util.Arrays;

/** The regions of a decomposition. Each is the set cut by a window: a box that may be open on any side. */
final class Windows {
    private Windows() {}

    static Box open(int dimension) {
        Box window = new Box(new double[dimension], new double[dimension]);
        Arrays.fill(window.lower(), Double.NEGATIVE_INFINITY);
        Arrays.fill(window.upper(), Double.POSITIVE_INFINITY);
        return window;
    }

    /** The part of a window beyond one face of a box. Face 2k is the lower one on axis k, and 2k + 1 the upper. */
    static Box beyond(Box window, Box box, int face) {
        Box part = new Box(window.lower().clone(), window.upper().clone());
        int axis = face / 2;
        if (face % 2 == 0) {
            part.upper()[axis] = box.lower()[axis];
        } else {
            part.lower()[axis] = box.upper()[axis];
        }
        return part;
    }

    /** What a box and a window share; its width is negative on an axis where they do not meet. */
    static Box cut(Box box, Box window) {
        Box shared = new Box(new double[box.dimension()], new double[box.dimension()]);
        for (int k = 0; k < box.dimension(); k++) {
            shared.lower()[k] = Vectors.max(box.lower()[k], window.lower()[k]);
            shared.upper()[k] = Vectors.min(box.upper()[k], window.upper()[k]);
        }
        return shared;
    }

    static boolean isWideEnough(Box box, double[] leastWidths) {
        for (int k = 0; k < leastWidths.length; k++) {
            if (!(box.width(k) >= leastWidths[k])) {
                return false;
            }
        }
        return true;
    }
}
