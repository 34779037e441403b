package dev.flexsum.aggregate.homothet;

import dev.flexsum.decompose.fit.Homothet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.linalg.Vectors;

/**
 * A prototype, and what a device's homothet of it adds to the fleet's expected saving. That is linear in the scale and the shift, so each
 * device can choose its own.
 *
 * @param price what a shift is expected to cost, per kW in each step
 * @param perScale what the prototype is expected to earn
 */
record Valuation(Prototype prototype, double[] price, double perScale) {

    double of(Homothet homothet) {
        return homothet.scale() * perScale - Vectors.dot(price, homothet.shift());
    }

    Valuation worthMore(double factor) {
        return new Valuation(prototype, price, factor * perScale);
    }

    /** The first, unless the other is worth more by more than rounding. */
    Homothet better(Homothet first, Homothet other) {
        double rounding = 1e-9 * (first.scale() + other.scale()) * Math.abs(perScale);
        return of(other) > of(first) + rounding ? other : first;
    }

    /** The best that a device can add without a copy of the prototype. */
    static Homothet fixedSchedule(FlexSet set, double[] price) {
        double[] kw = new double[price.length];
        set.leastCost(price, kw);
        set.makeDeliverable(kw);
        return new Homothet(0, kw);
    }
}
