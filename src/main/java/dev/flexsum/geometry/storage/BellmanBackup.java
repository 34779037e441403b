package dev.flexsum.geometry.storage;

import dev.flexsum.linalg.Vectors;
import java.util.Arrays;

/**
 * One Bellman backup of the {@link DynamicProgram}: the least cost of a step and all later ones, by the state that idling
 * through the step would give.
 *
 * <p>The best move ends on a breakpoint of the step's curve, or on a corner of the next cost-to-go. One sweep over the states
 * finds the intervals in which these candidates stay the same. In each of those a breakpoint is a line, and so is the best
 * corner that a piece of the curve reaches, which is a sliding-window minimum. The result is their lower envelope.
 */
final class BellmanBackup {

    private final PiecewiseLinear after;
    private final StepCurve curve;
    private final double penalty;
    private final double cap;

    /** By breakpoint: the change of state, and the first corner that lies beyond where it leads. */
    private final double[] shift;

    private final int[] nextCorner;

    // By piece: its cost per unit of state, and the corners in its reach that may yet be the best, from head to tail.
    private final double[] unitPrice;
    private final int[][] queue;
    private final int[] head;
    private final int[] tail;
    private final int[] queued;

    // The lines at both ends of an interval: the breakpoints', the pieces', and the cap.
    private final double[] atLeft;
    private final double[] atRight;

    /**
     * @param penalty for a power under the minimum
     * @param cap a cost that is as good as infinite. Nothing above it needs telling apart
     */
    BellmanBackup(PiecewiseLinear after, StepCurve curve, StateLaw law, double penalty, double cap) {
        this.after = after;
        this.curve = curve;
        this.penalty = penalty;
        this.cap = cap;
        int pieces = curve.kw().length - 1;
        shift = new double[pieces + 1];
        Arrays.setAll(shift, m -> law.change(curve.kw()[m]));
        nextCorner = new int[pieces + 1];
        unitPrice = new double[pieces];
        Arrays.setAll(unitPrice, j -> (curve.cost()[j + 1] - curve.cost()[j]) / (shift[j + 1] - shift[j]));
        queue = new int[pieces][after.size()];
        head = new int[pieces];
        tail = new int[pieces];
        queued = new int[pieces];
        atLeft = new double[2 * pieces + 2];
        atRight = new double[2 * pieces + 2];
        atLeft[2 * pieces + 1] = cap;
        atRight[2 * pieces + 1] = cap;
    }

    /** Appends it for the states between two. An interval no wider than {@code sliver} is rounding, and joins the next. */
    void addTo(PiecewiseLinear result, double from, double to, double sliver) {
        for (double left = from; left < to; ) {
            double right = to;
            for (int m = 0; m < shift.length; m++) {
                while (nextCorner[m] < after.size() && after.x(nextCorner[m]) - shift[m] <= left) {
                    nextCorner[m]++;
                }
                if (nextCorner[m] < after.size()) {
                    right = Vectors.min(right, after.x(nextCorner[m]) - shift[m]);
                }
            }
            if (right - left > sliver) {
                findLines(left, right);
                addLowestLines(result, left, right);
            }
            left = right;
        }
    }

    private void findLines(double left, double right) {
        for (int m = 0; m < shift.length; m++) {
            boolean lands = nextCorner[m] > 0 && nextCorner[m] < after.size();
            double ofMove = lands ? curve.cost()[m] + penaltyAt(curve.kw()[m]) : Double.POSITIVE_INFINITY;
            atLeft[m] = ofMove + after.before(nextCorner[m], left + shift[m]);
            atRight[m] = ofMove + after.before(nextCorner[m], right + shift[m]);
        }
        for (int j = 0; j < unitPrice.length; j++) {
            double ofPiece = curve.cost()[j] + penaltyAt((curve.kw()[j] + curve.kw()[j + 1]) / 2);
            int corner = ofPiece < cap ? bestCorner(j) : -1;
            int line = shift.length + j;
            atLeft[line] = corner < 0
                    ? Double.POSITIVE_INFINITY
                    : ofPiece + after.y(corner) + unitPrice[j] * (after.x(corner) - shift[j] - left);
            atRight[line] = corner < 0 ? atLeft[line] : atLeft[line] - unitPrice[j] * (right - left);
        }
    }

    private double penaltyAt(double kw) {
        return curve.isUnderMinimum(kw) ? penalty : 0;
    }

    /** Negative where the piece reaches none. */
    private int bestCorner(int j) {
        int[] own = queue[j];
        for (int i = Math.max(queued[j], nextCorner[j]); i < nextCorner[j + 1]; i++) {
            while (tail[j] > head[j]
                    && after.y(own[tail[j] - 1]) - after.y(i)
                            >= unitPrice[j] * (after.x(i) - after.x(own[tail[j] - 1]))) {
                tail[j]--;
            }
            own[tail[j]++] = i;
        }
        queued[j] = nextCorner[j + 1];
        while (head[j] < tail[j] && own[head[j]] < nextCorner[j]) {
            head[j]++;
        }
        return head[j] < tail[j] ? own[head[j]] : -1;
    }

    /** Appends the lower envelope of the lines. A sliver that rounding has put out of all reach has none. */
    private void addLowestLines(PiecewiseLinear result, double left, double right) {
        int lowest = 0;
        for (int i = 1; i < atLeft.length; i++) {
            lowest = atLeft[i] < atLeft[lowest] ? i : lowest;
        }
        if (atLeft[lowest] == Double.POSITIVE_INFINITY) {
            return;
        }
        result.add(result.size() == 0 ? left : result.right(), atLeft[lowest]);
        while (true) {
            int next = -1;
            double earliest = 1;
            for (int i = 0; i < atLeft.length; i++) {
                if (atRight[i] < atRight[lowest]) {
                    double above = atLeft[i] - atLeft[lowest];
                    double crossing = above <= 0 ? 0 : above / (above + atRight[lowest] - atRight[i]);
                    if (crossing <= earliest) {
                        earliest = crossing;
                        next = i;
                    }
                }
            }
            if (next < 0) {
                break;
            }
            lowest = next;
            result.add(left + earliest * (right - left), atLeft[next] + earliest * (atRight[next] - atLeft[next]));
        }
        result.add(right, atRight[lowest]);
    }
}
