package dev.flexsum.linprog;

/**
 * The long-step ratio test of the dual simplex method. It takes the arcs that could enter the basis in merit order, until they cover what the
 * leaving arc is out of its range. Mostly one or two do, so it selects and does not sort.
 */
final class RatioTest {
    private final int[] ends;
    private final double[] ratios;
    private final double[] covers;
    private int count;

    RatioTest(int arcs) {
        ends = new int[arcs];
        ratios = new double[arcs];
        covers = new double[arcs];
    }

    void clear() {
        count = 0;
    }

    /**
     * @param ratio the shift of the duals at which the arc's move pays
     * @param cover what that move does for the leaving arc, over its whole range
     */
    void add(int end, double ratio, double cover) {
        ends[count] = end;
        ratios[count] = ratio;
        covers[count++] = cover;
    }

    int count() {
        return count;
    }

    int end(int place) {
        return ends[place];
    }

    double ratio(int place) {
        return ratios[place];
    }

    /** Brings the cheapest of the arcs from a place on to that place, and returns what it covers. */
    double select(int place) {
        int best = place;
        double least = ratios[place];
        for (int i = place + 1; i < count; i++) {
            if (ratios[i] < least) {
                least = ratios[i];
                best = i;
            }
        }
        int end = ends[best];
        double cover = covers[best];
        ends[best] = ends[place];
        ratios[best] = ratios[place];
        covers[best] = covers[place];
        ends[place] = end;
        ratios[place] = least;
        return cover;
    }
}
