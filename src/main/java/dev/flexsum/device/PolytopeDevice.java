package dev.flexsum.device;

import dev.flexsum.device.value.Horizon;
import dev.flexsum.device.value.Range;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.BoxSet;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.polytope.Polytope;
import dev.flexsum.geometry.pq.InverterCircle;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.geometry.pq.PqRegion;
import dev.flexsum.work.Memory;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Anything that its owner can state as {@code a·x ≤ b}: for an instant, or for one given horizon. */
public record PolytopeDevice(
        String id,
        Map<String, String> tags,

        @Field(value = "One row per constraint, over (kW, kvar) or over the kW of each step", range = Range.ANY)
        double[][] a,

        @Field(value = "One upper limit per row", range = Range.ANY)
        double[] b,

        @Field("The steps that the columns stand for; without it they are (kW, kvar)") @Nullable
        Horizon horizon,

        Placement placement)
        implements Device {

    @Override
    public DeviceType type() {
        return DeviceType.POLYTOPE;
    }

    @Override
    public void check(FieldFaults faults) {
        int columns = horizon == null ? 2 : horizon.steps();
        for (int i = 0; i < a.length; i++) {
            if (a[i].length != columns) {
                String meaning = horizon == null ? "kW and kvar, as there is no horizon" : "one per step";
                faults.add("a", "row %d has %d values, and needs %d: %s".formatted(i, a[i].length, columns, meaning));
                return;
            }
        }
        if (b.length != a.length) {
            faults.add("b", "has " + b.length + " values, and needs one for each of the " + a.length + " rows of a");
        } else if (a.length > 0 && Polytope.of(a, b).isEmpty()) {
            faults.add("b", "the polytope is empty: no point keeps all of its rows");
        } else if (a.length == 0 || !Polytope.of(a, b).isBounded()) {
            faults.add("a", "the polytope is unbounded: add rows that limit every axis from both sides");
        }
    }

    @Override
    public Optional<String> whyExcluded(Horizon window, boolean instant) {
        if (horizon == null) {
            return instant ? Optional.empty() : Optional.of("its polytope is for an instant, not for a horizon");
        }
        return !instant && horizon.sameAs(window)
                ? Optional.empty()
                : Optional.of("its polytope is for the horizon " + horizon.describe());
    }

    @Override
    public FlexSet over(ModelOptions options, Consumer<RelaxedLimits> ifRelaxed) {
        if (!options.instant()) {
            return Polytope.of(a, b);
        }
        Polygon polygon = Polytope.of(a, b).toPolygon();
        Box kw = polygon.bounds();
        return new BoxSet(
                new Box(new double[] {kw.lower()[0]}, new double[] {kw.upper()[0]}),
                new double[] {polygon.natural()[0]});
    }

    @Override
    public PqRegion at(Horizon instant, InverterCircle circle, Consumer<RelaxedLimits> ifRelaxed) {
        return PqRegion.convex(Polytope.of(a, b).toPolygon());
    }

    @Override
    public PqRegion around(FlexSet step, Horizon instant, int index, InverterCircle circle) {
        Box kw = step.bounds();
        return PqRegion.convex(Polytope.of(a, b).toPolygon().between(kw.lower()[0], kw.upper()[0]));
    }

    @Override
    public long bytesOfSet(int steps) {
        return b.length * Memory.bytesOfArray(steps);
    }

    @Override
    public long bytesOfPqRegion(int polygonSides) {
        return bytesOfSet(2);
    }

    /** The check works on a copy of the rows. */
    @Override
    public long bytesOfCheck() {
        return HeapEstimate.of(this);
    }
}
