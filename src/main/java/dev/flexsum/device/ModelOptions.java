package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.LinearCost;
import dev.flexsum.linalg.Vectors;
import org.jspecify.annotations.Nullable;

/**
 * How a query wants a device's set of real power.
 *
 * @param instant whether the horizon is the one step of an instant, which is no end at which a final state applies
 */
public record ModelOptions(Horizon horizon, boolean instant, Pricing pricing) {
    public boolean priced() {
        return pricing != Pricing.NONE;
    }

    /** By step, what a price per hour and kW or °C comes to. */
    double[] perStep(double price) {
        return Vectors.scaled(price, horizon.hours());
    }

    /** The set of a device without a state, which unasked draws its least, and may pay for each kWh above that. */
    BoxSet between(double[] lowKw, double[] highKw, @Nullable Double perKwh) {
        LinearCost cost = priced() && perKwh != null && perKwh != 0 ? LinearCost.from(lowKw, perStep(perKwh)) : null;
        return new BoxSet(new Box(lowKw, highKw), lowKw, cost);
    }
}
