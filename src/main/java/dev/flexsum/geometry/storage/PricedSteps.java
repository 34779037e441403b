package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.StepCosts;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.stream.DoubleStream;

/**
 * A set whose steps have been made independent by Lagrangian relaxation: a price on its state stands in for its state
 * equation. Each step keeps its own limits, losses and minimum. A box has independent steps as it is.
 */
public final class PricedSteps {

    private final StepCurve[] curves;
    private final double constant;

    private PricedSteps(StepCurve[] curves, double constant) {
        this.curves = curves;
        this.constant = constant;
    }

    public static PricedSteps of(BoxSet box) {
        StepCurve[] curves = new StepCurve[box.dimension()];
        Arrays.setAll(curves, t -> {
            double perKw = box.linearCost() == null ? 0 : box.linearCost().perKw()[t];
            double[] kw = DoubleStream.of(box.bounds().lower()[t], box.bounds().upper()[t])
                    .distinct()
                    .toArray();
            return new StepCurve(kw, Vectors.scaled(perKw, kw), 0, 0);
        });
        return new PricedSteps(curves, box.cost(new double[curves.length]));
    }

    /**
     * Those of a store.
     *
     * @param stateValue by step, the worth of one more unit of state after it. Any values give a relaxation
     */
    public static PricedSteps of(FlexSet set, double[] stateValue) {
        StorageSet store = (StorageSet) set.relaxation();
        double[] minKw = set instanceof SemiContinuousStore own && own.exemptSteps() == 0
                ? own.withinRounding()
                : new double[store.dimension()];
        StepCosts worth = StepCosts.of((t, kw) -> -stateValue[t] * store.law(t).change(kw), t -> new double[0]);
        StepCurve[] curves = new StepCurve[store.dimension()];
        Arrays.setAll(curves, t -> StepCurve.of(store, worth, minKw[t], t));
        return new PricedSteps(
                curves,
                leastOverStates(store, stateValue)
                        + Arrays.stream(curves).mapToDouble(StepCurve::least).sum());
    }

    /** The part of the Lagrangian that the powers have no say in. */
    private static double leastOverStates(StorageSet store, double[] stateValue) {
        Box states = store.states();
        double endValue = store.endValue();
        SoftBand band = store.softBand();
        double sum = endValue * store.start();
        for (int t = 0; t < stateValue.length; t++) {
            double perState = stateValue[t]
                    - (t + 1 < stateValue.length
                            ? stateValue[t + 1] * store.law(t + 1).keep()
                            : endValue);
            double least = Double.POSITIVE_INFINITY;
            for (double kink : new double[] {
                states.lower()[t],
                states.upper()[t],
                band == null ? 0 : band.floor()[t],
                band == null ? 0 : band.ceiling()[t]
            }) {
                double state = Vectors.clamp(kink, states.lower()[t], states.upper()[t]);
                least = Math.min(least, perState * state + (band == null ? 0 : band.price()[t] * band.miss(state, t)));
            }
            sum += least - stateValue[t] * store.advance(t == 0 ? store.start() : 0, 0, t);
        }
        return sum;
    }

    StepCurve curve(int t) {
        return curves[t];
    }

    /** What its cost has beside that of its steps. */
    double constant() {
        return constant;
    }
}
