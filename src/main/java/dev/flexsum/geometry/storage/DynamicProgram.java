package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * The cheapest schedule of a store where the problem is not convex: losses under a negative price, a minimum power, or a
 * bill that pays more for export than it asks for import.
 *
 * <p>The cost-to-go is a piecewise-linear function of the state, with jumps where a minimum makes them. It is built backward by
 * one {@link BellmanBackup} per step, and the schedule is read off forward. A step under the minimum pays a penalty that outweighs all
 * other costs, so as few steps as possible fall under it.
 *
 * <p>Corners that hardly matter are dropped to keep the functions short, and what that can cost is taken off the bound. An
 * on/off device has the most, as its problem is a knapsack. Past a limit on their number, larger ones go too.
 */
final class DynamicProgram {

    /** How exact it is: the error that each step may add, as a share of a step's cost, and the corners kept over all steps. */
    enum Accuracy {
        EXACT(1e-11, 400_000),
        ROUGH(1e-6, 15_000);

        private final double error;
        private final int corners;

        Accuracy(double error, int corners) {
            this.error = error;
            this.corners = corners;
        }
    }

    /** For any number of steps under the minimum. */
    static final int UNLIMITED = Integer.MAX_VALUE;

    private static final int FEWEST_CORNERS = 100;

    /** Past so many steps only one cost-to-go in so many is kept, and those between are found again when they are read. */
    private static final int STEPS_HELD = 2048;

    /** The first error to try where there are too many corners, as a share of a step's cost. */
    private static final double COARSE = 1e-7;

    private static final double NOISE = 2e-15;

    /**
     * Under a minimum a lone state can be the only one that leads anywhere. The state limits are widened by this share of their
     * size, which makes every such state an interval that rounding cannot miss.
     */
    private static final double WIDENING = 2e-13;

    private static final double SLIVERS_PER_WIDENING = 20;

    private final StorageSet set;
    private final Accuracy accuracy;
    private final StepCurve[] curves;
    private final Box states;
    private final double widening;
    private final double penalty;
    private final double cap;
    private final double noise;
    private final double error;

    /** What the functions' values lack of a lower bound on the cost. */
    private double offset;

    /** The state that the schedule has reached, and the least cost from before its latest step. */
    private double state;

    private double leastCost;

    /**
     * @param minKw by step; null where there is no minimum
     * @param exemptSteps how many steps may fall under the minimum. No schedule needs fewer
     */
    DynamicProgram(StorageSet set, StepCosts costs, double @Nullable [] minKw, int exemptSteps, Accuracy accuracy) {
        this.set = set;
        this.accuracy = accuracy;
        states = set.states();
        curves = new StepCurve[set.to()];
        double reach = set.costReach();
        double ofOneStep = reach / set.dimension();
        for (int t = 0; t < set.dimension(); t++) {
            if (t >= set.from() && t < set.to()) {
                curves[t] = StepCurve.of(set, costs, minKw == null ? 0 : minKw[t], t);
                offset += curves[t].least();
                reach += Vectors.largestMagnitude(curves[t].cost());
                ofOneStep = Math.max(ofOneStep, Vectors.largestMagnitude(curves[t].cost()));
            } else {
                offset += costs.at(t, 0);
            }
        }
        double largestState =
                Math.max(Vectors.largestMagnitude(states.lower()), Vectors.largestMagnitude(states.upper()));
        widening = minKw == null ? 0 : WIDENING * (largestState + set.laterLaw().gain() * set.size());
        penalty = reach > 0 ? 2 * reach : 1;
        boolean limited = minKw != null && exemptSteps != UNLIMITED;
        cap = limited ? (exemptSteps + 1) * penalty : Double.POSITIVE_INFINITY;
        offset -= limited ? exemptSteps * penalty : 0;
        noise = NOISE * (limited ? cap : minKw == null ? reach : penalty * set.dimension());
        error = Math.max(accuracy.error * ofOneStep, 4 * noise);
    }

    /** Writes the schedule, and returns a lower bound on the cost of any that has no more than the exempt steps. */
    double solve(double[] kw) {
        Arrays.fill(kw, 0);
        if (set.from() == set.to()) {
            return offset;
        }
        int last = set.to() - 1;
        PiecewiseLinear[] costToGo = new PiecewiseLinear[set.to()];
        costToGo[last] = withBand(atEnd(last), last);
        int held = Math.min(last, set.from() + STEPS_HELD - 1);
        goBack(costToGo, last, set.from(), t -> t <= held || (t - held) % STEPS_HELD == 0);
        double toBound = offset;
        double bound = 0;
        state = set.start();
        for (int t = set.from(); t <= last; t++) {
            double idle = set.advance(state, 0, t);
            if (costToGo[t] == null) {
                goBack(costToGo, Math.min(last, t + STEPS_HELD - 1), t, any -> true);
            }
            kw[t] = move(t, costToGo[t], idle);
            costToGo[t] = null;
            bound = t == set.from() ? leastCost + toBound : bound;
        }
        set.makeDeliverable(kw);
        return bound;
    }

    /** Finds the cost-to-go after each step from a known one back to another, and keeps some. */
    private void goBack(PiecewiseLinear[] costToGo, int known, int earliest, IntPredicate kept) {
        PiecewiseLinear after = costToGo[known];
        for (int t = known - 1; t >= earliest; t--) {
            after = withBand(before(t + 1, after), t);
            if (kept.test(t)) {
                costToGo[t] = after;
            }
        }
    }

    private PiecewiseLinear atEnd(int t) {
        double endValue = set.endValue();
        PiecewiseLinear end = new PiecewiseLinear(noise);
        end.add(states.lower()[t] - widening, endValue * (states.width(t) + 2 * widening));
        end.add(states.upper()[t] + widening, 0);
        offset += endValue * (set.start() - states.upper()[t] - widening);
        return end;
    }

    /** Adds the price of ending step {@code t} outside a soft band. */
    private PiecewiseLinear withBand(PiecewiseLinear costToGo, int t) {
        SoftBand band = set.softBand();
        return band == null || band.isOpen(t)
                ? costToGo
                : costToGo.plus(at -> band.price()[t] * band.miss(at, t), band.floor()[t], band.ceiling()[t]);
    }

    /** The cost-to-go before step {@code t}. */
    private PiecewiseLinear before(int t, PiecewiseLinear after) {
        double least = states.lower()[t - 1] - widening;
        double most = states.upper()[t - 1] + widening;
        double from = set.advance(least, 0, t);
        double to = set.advance(most, 0, t);
        PiecewiseLinear byIdleState = new PiecewiseLinear(noise);
        new BellmanBackup(after, curves[t], set.law(t), penalty, cap)
                .addTo(byIdleState, from, to, widening / SLIVERS_PER_WIDENING);
        if (byIdleState.size() == 0) {
            move(t, after, from);
            byIdleState.add(from, leastCost);
        }
        PiecewiseLinear exact = new PiecewiseLinear(noise);
        for (int i = 0; i < byIdleState.size(); i++) {
            double share = i > 0 && to > from ? (byIdleState.x(i) - from) / (to - from) : 0;
            exact.add(least + share * (most - least), byIdleState.y(i));
        }
        exact.add(most, byIdleState.y(byIdleState.size() - 1));
        int mostCorners = Math.max(FEWEST_CORNERS, accuracy.corners / (set.to() - set.from()));
        double allowed = error;
        PiecewiseLinear simple = exact.simplified(allowed);
        while (simple.size() > mostCorners) {
            allowed = Math.max(4 * allowed, COARSE * penalty / set.dimension());
            simple = exact.simplified(allowed);
        }
        offset -= allowed + 2 * noise;
        return simple;
    }

    /** Takes the best power at step {@code t}; among equals, the one nearest to what the store would do unasked. */
    private double move(int t, PiecewiseLinear after, double idle) {
        StateLaw law = set.law(t);
        StepCurve curve = curves[t];
        double roundingKw = widening / 4 / law.gain();
        double low = clamp(law.powerFor(after.left() - idle), set.lowKw()[t], set.highKw()[t]);
        double high = clamp(law.powerFor(after.right() - idle), low, set.highKw()[t]);
        double unasked = clamp(law.powerFor(Math.max(0, set.goal() - idle)), low, high);
        double tie = Math.max(0.1 * error * Accuracy.EXACT.error / accuracy.error, noise);
        double best = unasked;
        leastCost = Double.POSITIVE_INFINITY;
        // First the power unasked, then the curve's breakpoints, then the corners.
        for (int i = -curve.kw().length - 1; i < after.size(); i++) {
            int breakpoint = i + curve.kw().length;
            double kw = i >= 0
                    ? law.powerFor(after.x(i) - idle)
                    : breakpoint < 0 ? unasked : clamp(curve.kw()[breakpoint], low, high);
            if (kw >= low - roundingKw && kw <= high + roundingKw) {
                kw = curve.snap(kw, roundingKw);
                double reached = i >= 0 ? after.x(i) : idle + law.change(kw);
                double total = curve.at(kw)
                        + (curve.isUnderMinimum(kw) ? penalty : 0)
                        + (i >= 0 ? after.y(i) : after.at(reached));
                if (total < leastCost - tie
                        || (total < leastCost + tie && Math.abs(kw - unasked) < Math.abs(best - unasked))) {
                    best = kw;
                    state = reached;
                    leastCost = Math.min(total, leastCost);
                }
            }
        }
        return best;
    }
}
