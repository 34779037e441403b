package dev.flexsum.device;

import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.InverterCircle;
import dev.flexsum.geometry.PlaneSet;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** What PV and batteries share: the limits on reactive power that an inverter adds to a range of real power. */
interface Inverter {
    String POWER_FACTOR = "The lowest power factor at which it may run";
    String INJECT = "The most reactive power that it may give to the grid (negative kvar), if less than its rating";
    String ABSORB = "The most reactive power that it may draw (positive kvar), if less than its rating";

    String CONNECTION = "While disconnected, it is left out of every query";

    @Nullable
    Double minPowerFactor();

    @Nullable
    Double maxInjectKvar();

    @Nullable
    Double maxAbsorbKvar();

    @Nullable
    Connection connection();

    default Optional<String> whyOffline() {
        return connection() == Connection.DISCONNECTED ? Optional.of("it is disconnected") : Optional.empty();
    }

    /** The plane set around the real power that the device can hold, given as a set of one step. */
    default PlaneSet around(FlexSet step, double kva, InverterCircle circle) {
        double factor = Objects.requireNonNullElse(minPowerFactor(), 0.0);
        InverterCircle.Rating rating = new InverterCircle.Rating(
                kva,
                Math.sqrt(1 - factor * factor) / Math.abs(factor),
                Objects.requireNonNullElse(maxInjectKvar(), Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(maxAbsorbKvar(), Double.POSITIVE_INFINITY));
        Box kw = step.bounds();
        double low = kw.lower()[0];
        double high = kw.upper()[0];
        double natural = step.natural()[0];
        if (factor == 1 || rating.injectKvar() + rating.absorbKvar() == 0) {
            return Device.withoutKvar(step);
        }
        if (factor > 0 && low < 0 && high > 0) {
            return new PlaneSet(
                    circle.between(0, high, rating).preferring(natural),
                    circle.between(low, 0, rating).preferring(natural));
        }
        return PlaneSet.convex(circle.between(low, high, rating).preferring(natural));
    }
}
