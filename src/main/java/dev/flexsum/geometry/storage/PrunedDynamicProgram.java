package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;
import static dev.flexsum.linalg.Vectors.min;

import dev.flexsum.geometry.storage.ReducedCosts.Step;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalDouble;

/**
 * The cheapest schedule of a lossy store whose relaxation splits a few steps between charging and discharging. It finds the
 * optimum and the ties of {@link DynamicProgram}, but looks only where the incumbent of the {@link ReducedCosts} can be beaten.
 *
 * <p><b>Few states.</b> No term is negative, so a state whose cost-to-go is above the incumbent's whole gap is on no better
 * schedule. The gap is tiny, which leaves a handful of corners, and only one mode in most steps.
 *
 * <p><b>Few steps.</b> The horizon is cut into windows at state limits with a large multiplier, and only those with a gap are
 * solved. A window may begin and end at any state, for half of the multiplier, so the windows' optima add up to a lower bound
 * (Lagrangian decomposition). Where each begins and ends on its limits, they also join into a schedule that meets it. A window
 * that does not is widened.
 *
 * <p>A long run of equal prices is a knapsack problem, in which the gap prunes little. Past a limit on its work, it gives up.
 */
final class PrunedDynamicProgram {
    // As shares of a step's cost: what dropping a corner may change, costs that tie,
    // and all that one step may be off by.
    private static final double CORNER_ERROR = 1e-14;
    private static final double TIE = 1e-12;
    private static final double STEP_ERROR = 1e-11;

    private static final int MOST_CORNERS_IN_WINDOW = 400_000;
    private static final int MOST_CORNERS_PER_STEP = 200;

    /** Some steps, both ends included, and how much less than the incumbent they can cost. */
    private record Window(int first, int last, double saving) {}

    private final StorageSet set;
    private final double[] price;
    private final double[] kw;
    private final ReducedCosts reduced;
    private final double tie;
    private final Deque<Window> solved = new ArrayDeque<>();
    private long cornersLeft;

    private final CostToGo charging = new CostToGo();
    private final CostToGo discharging = new CostToGo();
    private final CostToGo either = new CostToGo();
    private final CostToGo current = new CostToGo();

    /** @param kw the relaxation's cheapest schedule */
    PrunedDynamicProgram(StorageSet set, double[] price, double[] kw) {
        this.set = set;
        this.price = price;
        this.kw = kw;
        reduced = new ReducedCosts(set, price, kw);
        tie = TIE * reduced.largestStepCost();
        cornersLeft = MOST_CORNERS_IN_WINDOW + (long) MOST_CORNERS_PER_STEP * (set.to() - set.from());
    }

    /** Overwrites the schedule with the cheapest, and returns a lower bound on its cost; nothing where it gives up. */
    OptionalDouble solve() {
        double bound = Vectors.dot(price, kw) + set.cost(kw);
        for (int t = set.from(); t < set.to(); t++) {
            if (reduced.gap(t) <= tie) {
                bound -= reduced.gap(t);
            } else if (solveAround(t)) {
                t = solved.getLast().last();
            } else {
                return OptionalDouble.empty();
            }
        }
        for (Window window : solved) {
            bound -= window.saving() + (window.last() - window.first() + 1) * STEP_ERROR * reduced.largestStepCost();
        }
        set.makeDeliverable(kw);
        return OptionalDouble.of(bound);
    }

    /** Solves a window that holds a step, and tells whether it could. */
    private boolean solveAround(int step) {
        double concavity = reduced.step(step).concavity();
        int first = firstOfWindow(step, concavity);
        int last = lastOfWindow(step, concavity);
        while (true) {
            Step[] steps = new Step[last - first + 1];
            CostToGo[] costToGo = new CostToGo[steps.length];
            double gap = 0;
            for (int t = first; t <= last; t++) {
                steps[t - first] = reduced.step(t);
                gap += reduced.gap(t);
            }
            if (!findCostToGo(first, steps, gap, costToGo)) {
                return false;
            }
            double least = current.at(0);
            if (gainsByAnotherStart(least)) {
                first = !solved.isEmpty() && solved.getLast().last() == first - 1
                        ? solved.removeLast().first()
                        : firstOfWindow(first - 1, concavity);
            } else if (Math.abs(follow(first, steps, costToGo)) > reduced.stateRounding() && last < set.to() - 1) {
                last = lastOfWindow(last + 1, concavity);
            } else {
                solved.addLast(new Window(first, last, gap - least));
                return true;
            }
        }
    }

    private int firstOfWindow(int step, double concavity) {
        int earliest = solved.isEmpty() ? set.from() : solved.getLast().last() + 1;
        int first = step;
        while (first > earliest && !cutsAfter(first - 1, concavity)) {
            first--;
        }
        return first;
    }

    private int lastOfWindow(int step, double concavity) {
        int last = step;
        while (last < set.to() - 1 && !cutsAfter(last, concavity)) {
            last++;
        }
        return last;
    }

    /** Moving a split step toward one mode saves less than its concavity for each unit of state, so such a limit seldom gives way. */
    private boolean cutsAfter(int t, double concavity) {
        SoftBand band = set.softBand();
        return Math.abs(reduced.multiplier(t)) > max(0, concavity) && (band == null || band.isOpen(t));
    }

    /** Fills in the cost-to-go after each step, and leaves that before the first in {@link #current}. False where it gives up. */
    private boolean findCostToGo(int first, Step[] steps, double gap, CostToGo[] costToGo) {
        int last = first + steps.length - 1;
        double margin = steps.length * STEP_ERROR * reduced.largestStepCost();
        double gapBefore = gap;
        int corners = 0;
        either.setToZero(lowestState(last), highestState(last));
        setCurrent(either, 1, last, last == set.to() - 1 ? 1 : 0.5);
        for (int t = last; t >= first; t--) {
            double cap = current.at(0) + gapBefore + margin;
            current.prune(cap, CORNER_ERROR * reduced.largestStepCost());
            costToGo[t - first] = current.copy();
            corners += current.size();
            if (corners > Math.min(cornersLeft, MOST_CORNERS_IN_WINDOW) || !Double.isFinite(cap)) {
                return false;
            }
            CostToGo byIdleState = backUp(steps[t - first], cap);
            if (t == set.from()) {
                current.setToPart(byIdleState, 1, 0, 0, 0);
            } else {
                setCurrent(byIdleState, set.law(t).keep(), t - 1, t == first ? 0.5 : 1);
            }
            gapBefore -= reduced.gap(t);
        }
        cornersLeft -= corners;
        return true;
    }

    /** Takes a function of what is kept of the state after a step, within that state's limits and with a share of its term. */
    private void setCurrent(CostToGo ofKept, double keep, int t, double share) {
        current.setToPart(ofKept, keep, share * reduced.multiplier(t), lowestState(t), highestState(t));
        SoftBand band = set.softBand();
        if (band != null && band.floor()[t] > Double.NEGATIVE_INFINITY) {
            current.addHinge(band.floor()[t] - reduced.state(t), -band.price()[t]);
        }
        if (band != null && band.ceiling()[t] < Double.POSITIVE_INFINITY) {
            current.addHinge(band.ceiling()[t] - reduced.state(t), band.price()[t]);
        }
    }

    private double lowestState(int t) {
        return set.floor()[t] - reduced.state(t);
    }

    private double highestState(int t) {
        return set.ceiling()[t] - reduced.state(t);
    }

    /** The least cost of a step and {@link #current}, by the state that the incumbent's change would lead to. */
    private CostToGo backUp(Step step, double cap) {
        boolean charges = step.high() > step.kink() && min(step.atKink(), step.atHigh()) <= cap;
        boolean discharges = step.low() < step.kink() && min(step.atLow(), step.atKink()) <= cap;
        if (discharges || !charges) {
            discharging.setToConvolution(
                    current, step.low(), step.kink(), step.atLow(), step.atKink(), step.slopeBelow());
            if (!charges) {
                return discharging;
            }
            if (step.concavity() <= 0) {
                charging.setToConvolution(
                        discharging, 0, step.high() - step.kink(), 0, step.atHigh() - step.atKink(), step.slopeAbove());
                return charging;
            }
        }
        charging.setToConvolution(current, step.kink(), step.high(), step.atKink(), step.atHigh(), step.slopeAbove());
        if (!discharges) {
            return charging;
        }
        either.setToLowerEnvelope(charging, discharging);
        return either;
    }

    private boolean gainsByAnotherStart(double fromIncumbent) {
        for (int i = 0; i < current.size(); i++) {
            if (current.y(i) < fromIncumbent - tie) {
                return true;
            }
        }
        return false;
    }

    /** Writes a window's schedule, and returns its last state. */
    private double follow(int first, Step[] steps, CostToGo[] costToGo) {
        double state = 0;
        for (int k = 0; k < steps.length; k++) {
            state = move(first + k, steps[k], costToGo[k], set.law(first + k).keep() * state);
        }
        return state;
    }

    /** Takes the best power at a step; among equals, the one nearest to what the store would do unasked. Returns the state. */
    private double move(int t, Step step, CostToGo after, double kept) {
        StateLaw law = set.law(t);
        double low = clamp(after.x(0) - kept, step.low(), step.high());
        double high = clamp(after.x(after.size() - 1) - kept, low, step.high());
        double idleState = reduced.state(t) - reduced.change(t) + kept;
        double unasked = clamp(max(0, set.goal() - idleState) - reduced.change(t), low, high);
        double best = unasked;
        double least = step.at(unasked) + after.at(kept + unasked);
        // First the step's breakpoints, then the corners.
        for (int i = -3; i < after.size(); i++) {
            double change = i >= 0 ? after.x(i) - kept : i == -3 ? low : i == -2 ? high : step.kink();
            if (change >= low && change <= high) {
                double total = step.at(change) + (i >= 0 ? after.y(i) : after.at(kept + change));
                if (total < least - tie || (total < least + tie && isNearer(t, change, best, unasked))) {
                    best = change;
                    least = min(total, least);
                }
            }
        }
        kw[t] = best == step.low()
                ? set.lowKw()[t]
                : best == step.high() ? set.highKw()[t] : law.powerFor(reduced.change(t) + best);
        return kept + best;
    }

    /** Whether one change's power is nearer than another's to that of a third. */
    private boolean isNearer(int t, double change, double other, double unasked) {
        StateLaw law = set.law(t);
        double incumbent = reduced.change(t);
        double unaskedKw = law.powerFor(incumbent + unasked);
        return change != other
                && Math.abs(law.powerFor(incumbent + change) - unaskedKw)
                        < Math.abs(law.powerFor(incumbent + other) - unaskedKw);
    }
}
