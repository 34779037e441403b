package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Objects;

/**
 * The cheapest schedule of a store with losses when some prices are negative, by dynamic programming.
 *
 * <p>Wasting energy then pays, and the cost-to-go is a piecewise-linear function of the state that is not
 * convex. It is built backward, step by step, and the schedule is read off forward. A step's best move ends at a power
 * limit, at zero power, or on a corner of the next function; between the states at which those candidates change, each
 * is a line, and the new function is their lower envelope.
 *
 * <p>Corners that hardly matter are dropped to keep the functions short. What that can cost is taken off the bound.
 */
final class DynamicProgram {
    private static final double ERROR_PER_STEP = 1e-11;
    private static final int MOST_CORNERS = 400;

    /** Three fixed moves, then the best corner within reach by discharging and by charging. */
    private static final int LINES = 5;

    private final StorageSet set;
    private final double[] price;
    private final StorageCost cost;
    private final double costScale;
    private final double[] atLeft = new double[LINES];
    private final double[] atRight = new double[LINES];
    private double dropped;

    private DynamicProgram(StorageSet set, double[] price) {
        this.set = set;
        this.price = price;
        this.cost = Objects.requireNonNullElseGet(
                set.ownerCost(), () -> new StorageCost(new double[price.length], 0, null));
        this.costScale = Vectors.largestMagnitude(price) * set.size();
    }

    /** Writes the schedule, and returns a lower bound on its cost. */
    static double cheapest(StorageSet set, double[] price, double[] kw) {
        return new DynamicProgram(set, price).solve(kw);
    }

    private double solve(double[] kw) {
        Box states = set.states();
        PiecewiseLinear[] costToGo = new PiecewiseLinear[set.to()];
        PiecewiseLinear last = new PiecewiseLinear();
        for (double state : new double[] {states.lower()[set.to() - 1], states.upper()[set.to() - 1]}) {
            last.add(state, cost.endValue() * (set.start() - state));
        }
        costToGo[set.to() - 1] = withBand(last, set.to() - 1);
        for (int t = set.to() - 1; t > set.from(); t--) {
            costToGo[t - 1] = withBand(before(t, costToGo[t], states.lower()[t - 1], states.upper()[t - 1]), t - 1);
        }
        double bound = 0;
        double state = set.start();
        for (int t = set.from(); t < set.to(); t++) {
            kw[t] = bestMove(t, costToGo[t], set.advance(state, 0, t));
            state = set.advance(state, kw[t], t);
            if (t == set.from()) {
                bound = costOf(kw[t], t) + costToGo[t].at(state) - dropped;
            }
        }
        return Math.min(bound, Vectors.dot(price, kw) + set.cost(kw));
    }

    private double costOf(double kw, int t) {
        return kw * (kw < 0 ? price[t] - cost.wear()[t] : price[t]);
    }

    /** Adds the price of ending step {@code t} outside a soft band. */
    private PiecewiseLinear withBand(PiecewiseLinear costToGo, int t) {
        SoftBand band = cost.band();
        return band == null || band.isOpen(t)
                ? costToGo
                : costToGo.plus(state -> band.price()[t] * band.miss(state, t), band.floor()[t], band.ceiling()[t]);
    }

    /** The cost-to-go before step {@code t}, for states from {@code least} to {@code most}. */
    private PiecewiseLinear before(int t, PiecewiseLinear after, double least, double most) {
        double from = set.advance(least, 0, t);
        double to = set.advance(most, 0, t);
        PiecewiseLinear byIdleState = envelope(t, after, from, to);
        PiecewiseLinear exact = new PiecewiseLinear();
        for (int i = 0; i < byIdleState.size(); i++) {
            double share = to > from ? (byIdleState.x(i) - from) / (to - from) : 0;
            exact.add(least + share * (most - least), byIdleState.y(i));
        }
        exact.add(most, byIdleState.y(byIdleState.size() - 1));
        double error = ERROR_PER_STEP * costScale;
        PiecewiseLinear simple = exact.simplified(error);
        while (simple.size() > MOST_CORNERS) {
            error *= 8;
            simple = exact.simplified(error);
        }
        dropped += error;
        return simple;
    }

    /** The least cost of step {@code t} and all later ones, by the state that idling through the step would give. */
    private PiecewiseLinear envelope(int t, PiecewiseLinear after, double from, double to) {
        StateLaw law = set.law(t);
        double[] moves = {set.lowKw()[t], clamp(0, set.lowKw()[t], set.highKw()[t]), set.highKw()[t]};
        double[] shift = new double[moves.length];
        Arrays.setAll(shift, m -> law.change(moves[m]));
        int[] nextCorner = new int[moves.length];
        PiecewiseLinear result = new PiecewiseLinear();
        for (double left = from; left < to; ) {
            double right = to;
            for (int m = 0; m < moves.length; m++) {
                while (nextCorner[m] < after.size() && after.x(nextCorner[m]) - shift[m] <= left) {
                    nextCorner[m]++;
                }
                if (nextCorner[m] < after.size()) {
                    right = Vectors.min(right, after.x(nextCorner[m]) - shift[m]);
                }
            }
            for (int m = 0; m < moves.length; m++) {
                boolean lands = nextCorner[m] > 0 && nextCorner[m] < after.size();
                double ofMove = lands ? costOf(moves[m], t) : Double.POSITIVE_INFINITY;
                atLeft[m] = ofMove + after.before(nextCorner[m], left + shift[m]);
                atRight[m] = ofMove + after.before(nextCorner[m], right + shift[m]);
            }
            for (int side = 0; side < 2; side++) {
                double unitPrice = side == 0 ? (price[t] - cost.wear()[t]) / law.drain() : price[t] / law.gain();
                double best = Double.POSITIVE_INFINITY;
                for (int i = nextCorner[side]; i < nextCorner[side + 1]; i++) {
                    best = Vectors.min(best, after.y(i) + unitPrice * (after.x(i) - left));
                }
                atLeft[moves.length + side] = best;
                atRight[moves.length + side] = best - unitPrice * (right - left);
            }
            addLowestLines(result, left, right);
            left = right;
        }
        if (result.size() == 0) {
            double kw = bestMove(t, after, from);
            result.add(from, costOf(kw, t) + after.at(from + law.change(kw)));
        }
        return result;
    }

    /** Appends the lower envelope of the lines. A sliver that rounding has put out of all reach has none. */
    private void addLowestLines(PiecewiseLinear result, double left, double right) {
        int lowest = 0;
        for (int i = 1; i < LINES; i++) {
            lowest = atLeft[i] < atLeft[lowest] ? i : lowest;
        }
        if (atLeft[lowest] == Double.POSITIVE_INFINITY) {
            return;
        }
        result.add(left, atLeft[lowest]);
        while (true) {
            int next = -1;
            double earliest = 1;
            for (int i = 0; i < LINES; i++) {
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
        // The next interval may be such a sliver, so this one closes itself.
        result.add(right, atRight[lowest]);
    }

    /** The best power at step {@code t}; among equals, the one nearest to what the store would do unasked. */
    private double bestMove(int t, PiecewiseLinear after, double idle) {
        StateLaw law = set.law(t);
        double low = clamp(law.powerFor(after.left() - idle), set.lowKw()[t], set.highKw()[t]);
        double high = clamp(law.powerFor(after.right() - idle), low, set.highKw()[t]);
        double unasked = clamp(law.powerFor(Math.max(0, set.goal() - idle)), low, high);
        double[] fixed = {unasked, clamp(0, low, high), low, high};
        double tie = 0.1 * ERROR_PER_STEP * costScale;
        double best = unasked;
        double leastCost = Double.POSITIVE_INFINITY;
        for (int i = -fixed.length; i < after.size(); i++) {
            double kw = i < 0 ? fixed[fixed.length + i] : law.powerFor(after.x(i) - idle);
            if (kw >= low && kw <= high) {
                double total = costOf(kw, t) + (i < 0 ? after.at(idle + law.change(kw)) : after.y(i));
                if (total < leastCost - tie
                        || (total < leastCost + tie && Math.abs(kw - unasked) < Math.abs(best - unasked))) {
                    best = kw;
                    leastCost = Math.min(total, leastCost);
                }
            }
        }
        return best;
    }
}
