package dev.flexsum.geometry.storage;

import static dev.flexsum.linalg.Vectors.clamp;
import static dev.flexsum.linalg.Vectors.max;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.DisjunctiveSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.ProjectionJacobian;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The schedules of a store: power limits per step, and one state that follows a {@link StateLaw} and must lie between
 * a floor and a ceiling after every step. Batteries, cars and houses are all this.
 *
 * <p>The set is never empty, and from any reachable state between floor and ceiling the rest of the horizon can be
 * finished: {@link StorageBuilder} sees to both. The arrays are shared, never changed.
 *
 * @param laws by step; the last holds for all later steps too. All steps but the first keep the same share of the state,
 *     and all lose the same share of their energy
 * @param goal the state that an eager store, a car, heads for at once; minus infinity for one that does the least
 * @param from the first step at which the store can act or its state moves; the power is zero before it
 * @param to the step after the last such step
 */
public record StorageSet(
        double[] lowKw,
        double[] highKw,
        double[] floor,
        double[] ceiling,
        double[] drift,
        double start,
        StateLaw[] laws,
        double goal,
        int from,
        int to,
        @Nullable StorageCost ownerCost)
        implements DisjunctiveSet {

    @Override
    public int dimension() {
        return lowKw.length;
    }

    public StateLaw law(int t) {
        return laws[Math.min(t, laws.length - 1)];
    }

    /** The law of a whole step. Only its gain may differ between such steps, and its drain in proportion. */
    public StateLaw laterLaw() {
        return laws[laws.length - 1];
    }

    /** Null where no need has a price. */
    public @Nullable SoftBand softBand() {
        return ownerCost == null ? null : ownerCost.band();
    }

    /** What each kW that it gives in a step costs its owner. */
    public double wear(int t) {
        return ownerCost == null ? 0 : ownerCost.wear()[t];
    }

    /** What its owner earns for each unit of state that it ends with. */
    public double endValue() {
        return ownerCost == null ? 0 : ownerCost.endValue();
    }

    /** Whether it heads for a goal at once, and does not do the least. */
    public boolean isEager() {
        return goal > Double.NEGATIVE_INFINITY;
    }

    /** Whether some step can both charge and discharge, at a loss. Only then is the set not convex. */
    public boolean lossy() {
        for (int t = from; t < to && laterLaw().drain() > laterLaw().gain(); t++) {
            if (law(t).bends(lowKw[t], highKw[t])) {
                return true;
            }
        }
        return false;
    }

    @Override
    public boolean isConvex() {
        return !lossy();
    }

    /** The state after step {@code t}. */
    public double advance(double state, double kw, int t) {
        StateLaw law = law(t);
        return law.keep() * state + drift[t] + law.change(kw);
    }

    @Override
    public double cheapest(double[] price, double[] into) {
        if (CheapestSchedule.ofRelaxation(this, price, into)) {
            return Vectors.dot(price, into) + cost(into);
        }
        double bound = new PrunedDynamicProgram(this, price, into)
                .solve()
                .orElseGet(
                        () -> new DynamicProgram(this, StepCosts.linear(price), null, 0, DynamicProgram.Accuracy.EXACT)
                                .solve(into));
        return Math.min(bound, Vectors.dot(price, into) + cost(into));
    }

    @Override
    public double bestResponse(StepCosts costs, double[] point) {
        return new DynamicProgram(this, costs, null, 0, DynamicProgram.Accuracy.ROUGH).solve(point);
    }

    @Override
    public double leastCost(double[] price, double[] into) {
        CheapestSchedule.ofRelaxation(this, price, into);
        return Vectors.dot(price, into)
                + (ownerCost == null ? 0 : ownerCost.of(this, into, t -> CheapestSchedule.wastePays(this, price, t)));
    }

    @Override
    public boolean isPriced() {
        return ownerCost != null;
    }

    @Override
    public double cost(double[] kw) {
        return ownerCost == null ? 0 : ownerCost.of(this, kw, t -> false);
    }

    @Override
    public double costReach() {
        return ownerCost == null ? 0 : ownerCost.reach(this);
    }

    @Override
    public StorageSet withoutCost() {
        return ownerCost == null ? this : costing(null);
    }

    private StorageSet costing(@Nullable StorageCost other) {
        return new StorageSet(lowKw, highKw, floor, ceiling, drift, start, laws, goal, from, to, other);
    }

    /** It heeds a soft band as it would a hard one, and no other cost. */
    @Override
    public double[] natural() {
        double[] kw = new double[dimension()];
        withBandOnly().cheapest(new double[kw.length], kw);
        return kw;
    }

    StorageSet withBandOnly() {
        SoftBand band = softBand();
        return band == null ? withoutCost() : costing(StorageCost.of(band));
    }

    /** Whether a schedule misses a need that has a price, by more than rounding. */
    public boolean leavesSoftBand(double[] kw) {
        SoftBand band = softBand();
        if (band == null) {
            return false;
        }
        double[] states = statesAlong(kw);
        double rounding = FRACTIONAL * size() * laterLaw().gain();
        return IntStream.range(0, kw.length).anyMatch(t -> band.miss(states[t], t) > rounding);
    }

    /** The state after each step of a schedule. */
    public double[] statesAlong(double[] kw) {
        double[] states = new double[kw.length];
        Arrays.setAll(states, t -> advance(t == 0 ? start : states[t - 1], kw[t], t));
        return states;
    }

    @Override
    public void nearest(double[] target, double[] into, @Nullable ProjectionJacobian jacobian) {
        NearestSchedule.find(this, target, null, into, jacobian);
    }

    @Override
    public void nearestFrom(double[] guess, double[] target, double[] into, ProjectionJacobian jacobian) {
        NearestSchedule.find(this, target, guess, into, jacobian);
    }

    /** Follows any schedule through the true physics, and changes a step only where it would break a limit. */
    @Override
    public void makeDeliverable(double[] kw) {
        double state = start;
        for (int t = from; t < to; t++) {
            StateLaw law = law(t);
            double idle = law.keep() * state + drift[t];
            double p = clamp(kw[t], lowKw[t], highKw[t]);
            state = idle + law.change(p);
            if (state > ceiling[t] || state < floor[t]) {
                p = clamp(law.powerFor(clamp(state, floor[t], ceiling[t]) - idle), lowKw[t], highKw[t]);
                state = idle + law.change(p);
            }
            kw[t] = p;
        }
    }

    /** The most by which a schedule breaks a power or state limit; 0 where it is deliverable. */
    public double violation(double[] kw) {
        double worst = 0;
        double state = start;
        for (int t = 0; t < kw.length; t++) {
            state = advance(state, kw[t], t);
            worst = max(worst, max(lowKw[t] - kw[t], kw[t] - highKw[t]));
            worst = max(worst, max(floor[t] - state, state - ceiling[t]));
        }
        return worst;
    }

    /** The lowest and highest state that the store can have after each step. */
    public Box states() {
        double[] least = new double[dimension()];
        double[] most = new double[dimension()];
        for (int t = 0; t < least.length; t++) {
            least[t] = clamp(advance(t == 0 ? start : least[t - 1], lowKw[t], t), floor[t], ceiling[t]);
            most[t] = clamp(advance(t == 0 ? start : most[t - 1], highKw[t], t), floor[t], ceiling[t]);
        }
        return new Box(least, most);
    }

    @Override
    public Box bounds() {
        Box states = states();
        double[] lower = new double[dimension()];
        double[] upper = new double[dimension()];
        for (int t = from; t < to; t++) {
            double fullest = advance(t == 0 ? start : states.upper()[t - 1], 0, t);
            double emptiest = advance(t == 0 ? start : states.lower()[t - 1], 0, t);
            lower[t] = clamp(law(t).powerFor(floor[t] - fullest), lowKw[t], highKw[t]);
            upper[t] = clamp(law(t).powerFor(ceiling[t] - emptiest), lower[t], highKw[t]);
        }
        return new Box(lower, upper);
    }

    /** It follows the idle schedule only to the first step that can leave it, which is mostly the first of all. */
    @Override
    public boolean isIdle() {
        double state = start;
        for (int t = from; t < to; t++) {
            state = advance(state, 0, t);
            if (clamp(law(t).powerFor(floor[t] - state), lowKw[t], highKw[t]) < -IDLE_KW
                    || clamp(law(t).powerFor(ceiling[t] - state), lowKw[t], highKw[t]) > IDLE_KW) {
                return false;
            }
        }
        return true;
    }

    @Override
    public Box powerRange() {
        return new Box(lowKw, highKw);
    }

    @Override
    public Optional<FlexSet> within(Box window) {
        Box kw = powerRange().intersection(window);
        if (kw.holdsNothing()) {
            return Optional.empty();
        }
        AtomicBoolean outOfReach = new AtomicBoolean();
        StorageSet part = withLimits(kw.lower(), kw.upper(), ceiling.clone(), shortfall -> outOfReach.set(true));
        return outOfReach.get() ? Optional.empty() : Optional.of(part);
    }

    @Override
    public double size() {
        double largest = 0;
        for (int t = from; t < to; t++) {
            largest = max(largest, max(highKw[t], -lowKw[t]));
        }
        return largest;
    }

    /** Its modes are to charge and to discharge, in the steps that can do both at a loss. */
    @Override
    public StorageSet inModesOf(double[] kw, IntPredicate steps, IntPredicate charges) {
        return limitedTo(StoreModes.rangeOf(this, kw, steps, charges));
    }

    @Override
    public Optional<Branching> branch(double[] kw, double[] price) {
        return StoreModes.branchOnWaste(this, this, kw, price);
    }

    /** The same store under other power limits, whose arrays it takes over. State limits out of their reach give way. */
    StorageSet limitedTo(Box kw) {
        return withLimits(kw.lower(), kw.upper(), ceiling.clone(), shortfall -> {});
    }

    /** The same store under other power limits and another ceiling, whose arrays it takes over. */
    public StorageSet withLimits(
            double[] low, double[] high, double[] otherCeiling, Consumer<StorageBuilder.Shortfall> ifRelaxed) {
        return new StorageBuilder(low, high, floor.clone(), otherCeiling)
                .drift(drift)
                .eagerFor(goal)
                .costing(ownerCost)
                .from(start, laws)
                .build(ifRelaxed);
    }
}
