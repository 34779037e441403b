package dev.flexsum.geometry.storage;

import dev.flexsum.geometry.Box;
import dev.flexsum.linalg.Vectors;
import java.util.function.IntPredicate;
import org.jspecify.annotations.Nullable;

/**
 * What a store's schedule costs its owner. None of its prices is negative, so it is convex in the charging and discharging
 * powers.
 *
 * @param wear by step, per kW given
 * @param endValue what each unit of state earns by which the store ends above its start
 */
public record StorageCost(
        double[] wear, double endValue, @Nullable SoftBand band) {
    /** Only the price of leaving a band. */
    public static StorageCost of(SoftBand band) {
        return new StorageCost(new double[band.price().length], 0, band);
    }

    /** @param wastes the steps at which the relaxation reaches the power by switching between its two limits */
    double of(StorageSet store, double[] kw, IntPredicate wastes) {
        double cost = 0;
        double state = store.start();
        for (int t = 0; t < kw.length; t++) {
            double low = store.lowKw()[t];
            double high = store.highKw()[t];
            double given = wastes.test(t) ? low * (kw[t] - high) / (high - low) : Vectors.max(0, -kw[t]);
            state = store.advance(state, kw[t] + given, t) - store.law(t).drain() * given;
            cost += wear[t] * given + (band == null ? 0 : band.price()[t] * band.miss(state, t));
        }
        return cost - endValue * (state - store.start());
    }

    double reach(StorageSet store) {
        Box states = store.states();
        double reach = endValue * states.width(store.dimension() - 1);
        for (int t = store.from(); t < store.to(); t++) {
            reach += wear[t] * Vectors.max(0, -store.lowKw()[t]);
            if (band != null) {
                reach += band.price()[t] * Math.max(band.miss(states.lower()[t], t), band.miss(states.upper()[t], t));
            }
        }
        return reach;
    }
}
