package dev.flexsum.device;

import dev.flexsum.device.value.FieldValue;
import dev.flexsum.device.value.Range;
import dev.flexsum.device.value.Unit;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.linalg.Vectors;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The fields that PV and batteries share, and the limits on reactive power that they add to a range of real power. */
public record Inverter(
        @Field(value = "The lowest power factor at which it may run", unit = Unit.FRACTION, range = Range.FRACTION)
        @Nullable
        Double minPowerFactor,

        @Field(
                value = "The most reactive power that it may give to the grid (negative kvar), if less than its rating",
                unit = Unit.KVAR)
        @Nullable
        Double maxInjectKvar,

        @Field(
                value = "The most reactive power that it may draw (positive kvar), if less than its rating",
                unit = Unit.KVAR)
        @Nullable
        Double maxAbsorbKvar,

        @Field("While disconnected, it is left out of every query") @Nullable
        Connection connection,

        @Field("What its IEEE 2030.5 or SunSpec documents have said, and the limits that it had apart from them."
                + " Their routes keep it, so that a setting can be raised again; no query reads it")
        FieldValue.@Nullable SeriesByName nameplate) {

    /** Past this many, a polygon cuts the corners that sub-steps give it. */
    private static final int MOST_BREAKPOINTS = 16;

    Optional<String> whyOffline() {
        return connection == Connection.DISCONNECTED ? Optional.of("it is disconnected") : Optional.empty();
    }

    /**
     * The plane set around the real power that the device can hold, given as a set of one step.
     *
     * @param parts its range of real power through that step, where that changes
     */
    PqRegion around(FlexSet step, Optional<SubSteps> parts, double kva, InverterCircle circle) {
        double factor = Objects.requireNonNullElse(minPowerFactor, 0.0);
        InverterCircle.Rating rating = new InverterCircle.Rating(
                kva,
                Math.sqrt(1 - factor * factor) / Math.abs(factor),
                Objects.requireNonNullElse(maxInjectKvar, Double.POSITIVE_INFINITY),
                Objects.requireNonNullElse(maxAbsorbKvar, Double.POSITIVE_INFINITY));
        Box kw = step.bounds();
        double low = kw.lower()[0];
        double high = kw.upper()[0];
        double natural = step.natural()[0];
        if (factor == 1 || rating.injectKvar() + rating.absorbKvar() == 0) {
            return Device.withoutKvar(step);
        }
        if (factor > 0 && low < 0 && high > 0) {
            return new PqRegion(
                    between(0, high, parts, circle, rating).preferring(natural),
                    between(low, 0, parts, circle, rating).preferring(natural));
        }
        return PqRegion.convex(between(low, high, parts, circle, rating).preferring(natural));
    }

    /**
     * The circle holds at each moment, not for the mean: an inverter that is at its rating for half of the step has
     * reactive power only in the other half. A steady level leaves the most of it, as the circle is concave.
     */
    private static Polygon between(
            double lowKw,
            double highKw,
            Optional<SubSteps> uneven,
            InverterCircle circle,
            InverterCircle.Rating rating) {
        if (uneven.isEmpty()) {
            return circle.between(lowKw, highKw, rating);
        }
        SubSteps parts = uneven.get();
        double least = lowKw == 0 ? 0 : parts.levelFor(lowKw);
        double most = highKw == 0 ? 0 : Math.max(least, parts.levelFor(highKw));
        Polygon steady = circle.between(least, most, rating);
        double[] levels = DoubleStream.concat(
                        DoubleStream.concat(
                                Arrays.stream(parts.breakpoints(MOST_BREAKPOINTS)), DoubleStream.of(least, most)),
                        IntStream.range(0, steady.vertexCount()).mapToDouble(steady::kw))
                .map(level -> Vectors.clamp(level, least, most))
                .sorted()
                .distinct()
                .toArray();
        double[] walk = new double[4 * levels.length];
        for (int k = 0; k < levels.length; k++) {
            int back = walk.length - 2 - 2 * k;
            walk[2 * k] = Vectors.clamp(parts.meanAt(levels[k]), lowKw, highKw);
            walk[back] = walk[2 * k];
            for (int part = 0; part < parts.count(); part++) {
                double kvar = circle.mostKvar(parts.powerAt(levels[k], part), rating);
                walk[2 * k + 1] -= parts.share(part) * Math.min(kvar, rating.injectKvar());
                walk[back + 1] += parts.share(part) * Math.min(kvar, rating.absorbKvar());
            }
        }
        return Polygon.ofBoundary(walk, 2 * levels.length);
    }
}
