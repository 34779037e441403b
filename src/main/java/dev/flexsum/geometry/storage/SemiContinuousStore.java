package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.geometry.SwitchingSet;
import dev.flexsum.linalg.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntConsumer;
import java.util.function.IntPredicate;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A store that in each step either draws nothing or at least a minimum power. It may discharge at any power. Its modes are
 * on and off, which also settle whether it charges or discharges.
 *
 * @param minKw by step; 0 where it has none. The array is shared, never changed
 * @param exemptSteps how many steps may fall under the minimum, which is as few as any schedule needs
 */
public record SemiContinuousStore(StorageSet relaxation, double[] minKw, int exemptSteps) implements SwitchingSet {

    /**
     * The schedules of a store that keep a minimum. Where the minimum rules none out, that is the store itself.
     *
     * @param ifRelaxed hears how many steps must fall under the minimum, if any must
     */
    public static FlexSet of(StorageSet store, double[] minKw, IntConsumer ifRelaxed) {
        int exempt = new SemiContinuousStore(store, minKw, 0).stepsNeededUnder();
        if (exempt > 0) {
            ifRelaxed.accept(exempt);
        }
        return new SemiContinuousStore(store, minKw, exempt).tightened();
    }

    private int stepsNeededUnder() {
        double[] kw = new double[dimension()];
        fewestStepsUnder(kw);
        return stepsUnder(kw);
    }

    /** Finds a schedule that falls under the minimum in as few steps as any does, however many are exempt. */
    private void fewestStepsUnder(double[] into) {
        new SemiContinuousStore(relaxation.withoutCost(), minKw, DynamicProgram.UNLIMITED)
                .cheapest(new double[into.length], into);
    }

    /** Takes out of each step's range what lies under the minimum at its ends, and is a plain store if no choice is left. */
    private FlexSet tightened() {
        Box kw = relaxation.powerRange().copy();
        double rounding = ROUNDING * size();
        int open = 0;
        for (int t = relaxation.from(); t < relaxation.to(); t++) {
            if (exemptSteps == 0 && isUnder(kw.upper()[t], t, rounding)) {
                kw.upper()[t] = Math.max(0, kw.lower()[t]);
            } else if (exemptSteps == 0 && isUnder(kw.lower()[t], t, rounding)) {
                kw.lower()[t] = Math.min(minKw[t], kw.upper()[t]);
            }
            open += minKw[t] > 2 * rounding && kw.lower()[t] < minKw[t] - rounding && kw.upper()[t] > rounding ? 1 : 0;
        }
        StorageSet store = kw.equals(relaxation.powerRange()) ? relaxation : relaxation.limitedTo(kw);
        return open <= exemptSteps ? store : new SemiContinuousStore(store, minKw, exemptSteps);
    }

    private boolean isUnder(double kw, int t, double rounding) {
        return kw > rounding && kw < minKw[t] - rounding;
    }

    private int stepsUnder(double[] kw) {
        return stepsUnder(kw, ROUNDING * size());
    }

    private int stepsUnder(double[] kw, double rounding) {
        return (int) IntStream.range(relaxation.from(), relaxation.to())
                .filter(t -> isUnder(kw[t], t, rounding))
                .count();
    }

    private boolean holds(double[] kw) {
        return stepsUnder(kw) <= (exemptSteps == DynamicProgram.UNLIMITED ? 0 : exemptSteps)
                && relaxation.violation(kw)
                        <= ROUNDING * size() * relaxation.laterLaw().gain();
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        double relaxed = relaxation.leastCost(price, into);
        if (holds(into)) {
            relaxation.makeDeliverable(into);
            return relaxed;
        }
        double bound = solve(StepCosts.linear(price), DynamicProgram.Accuracy.EXACT, into);
        return Math.min(Math.max(relaxed, bound), Vectors.dot(price, into) + cost(into));
    }

    @Override
    public double bestResponse(StepCosts costs, double[] point) {
        return solve(costs, DynamicProgram.Accuracy.ROUGH, point);
    }

    /** Where dropped corners have led the schedule astray, it falls back on the one that told how many steps are exempt. */
    private double solve(StepCosts costs, DynamicProgram.Accuracy accuracy, double[] kw) {
        double bound = new DynamicProgram(relaxation, costs, withinRounding(), exemptSteps, accuracy).solve(kw);
        if (stepsUnder(kw) > exemptSteps) {
            fewestStepsUnder(kw);
        }
        return bound;
    }

    /** The minimum, or the highest power where only rounding keeps that under it. */
    double[] withinRounding() {
        double rounding = ROUNDING * size();
        double[] high = relaxation.highKw();
        return IntStream.range(0, minKw.length)
                .mapToDouble(t -> high[t] >= minKw[t] - rounding ? Math.min(minKw[t], high[t]) : minKw[t])
                .toArray();
    }

    @Override
    public void makeDeliverable(double[] kw) {
        relaxation.makeDeliverable(kw);
        if (!holds(kw)) {
            withoutCost().bestResponse(StepCosts.distanceFrom(kw.clone()), kw);
        }
    }

    @Override
    public double[] natural() {
        double[] kw = new double[dimension()];
        new SemiContinuousStore(relaxation.withBandOnly(), minKw, exemptSteps).cheapest(new double[kw.length], kw);
        return kw;
    }

    @Override
    public FlexSet inModesOf(double[] kw, IntPredicate steps, IntPredicate charges) {
        double rounding = ROUNDING * size();
        Box range = StoreModes.rangeOf(relaxation, kw, steps, t -> minKw[t] == 0 ? charges.test(t) : kw[t] > rounding);
        double[] least = minKw.clone();
        int exempt = exemptSteps;
        for (int t = relaxation.from(); t < relaxation.to(); t++) {
            if (!steps.test(t) || minKw[t] == 0) {
                continue;
            }
            if (kw[t] <= rounding) {
                range.upper()[t] = Math.max(range.lower()[t], Math.min(0, range.upper()[t]));
            } else if (isUnder(kw[t], t, rounding)) {
                range.lower()[t] = Math.max(0, range.lower()[t]);
                exempt--;
            } else {
                range.lower()[t] = Vectors.clamp(minKw[t], range.lower()[t], range.upper()[t]);
            }
            least[t] = 0;
        }
        return new SemiContinuousStore(relaxation.limitedTo(range), least, Math.max(0, exempt)).tightened();
    }

    /** On the step that is deepest under the minimum: off, on, or one of those that are exempt. Failing that, on waste. */
    @Override
    public Optional<Branching> branch(double[] kw, double[] price) {
        if (stepsUnder(kw, FRACTIONAL * size()) <= exemptSteps) {
            return StoreModes.branchOnWaste(this, relaxation, kw, price);
        }
        IntToDoubleFunction depth = t -> Math.min(kw[t], minKw[t] - kw[t]);
        int step = IntStream.range(relaxation.from(), relaxation.to())
                .boxed()
                .max(Comparator.comparingDouble(depth::applyAsDouble))
                .orElseThrow();
        return Optional.of(new Branching(() -> partsAt(step), depth.applyAsDouble(step)));
    }

    private List<FlexSet> partsAt(int step) {
        List<FlexSet> parts = new ArrayList<>(StoreModes.split(this, step, minKw[step]));
        if (exemptSteps > 0) {
            double[] others = minKw.clone();
            others[step] = 0;
            new SemiContinuousStore(relaxation, others, exemptSteps - 1)
                    .ifNotEmpty()
                    .ifPresent(parts::add);
        }
        return parts;
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        return relaxation
                .within(window)
                .flatMap(part -> new SemiContinuousStore((StorageSet) part, minKw, exemptSteps).ifNotEmpty());
    }

    private Optional<FlexSet> ifNotEmpty() {
        return stepsNeededUnder() <= exemptSteps ? Optional.of(tightened()) : Optional.empty();
    }

    @Override
    public SemiContinuousStore withoutCost() {
        return isPriced() ? new SemiContinuousStore(relaxation.withoutCost(), minKw, exemptSteps) : this;
    }
}
