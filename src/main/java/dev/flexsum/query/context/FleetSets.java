package dev.flexsum.query.context;

import dev.flexsum.aggregate.minkowski.MinkowskiSum;
import dev.flexsum.device.Device;
import dev.flexsum.geometry.Box;
import dev.flexsum.geometry.FlexSet;
import dev.flexsum.geometry.pq.Polygon;
import dev.flexsum.query.cache.PqRegionCache;
import dev.flexsum.work.LazyList;
import dev.flexsum.work.Parallel;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The sets of a query's devices, by their indices. Each form is made when it is first asked for. */
public final class FleetSets {
    private final List<Device> devices;
    private final QueryParameters parameters;
    private final PqRegionCache cache;
    private final Warnings warnings;
    private @Nullable List<FlexSet> kept;
    private PqRegionCache.@Nullable Regions regions;
    private @Nullable List<List<Polygon>> sides;
    private volatile @Nullable Box powerRange;

    FleetSets(List<Device> devices, QueryParameters parameters, PqRegionCache cache, Warnings warnings) {
        this.devices = devices;
        this.parameters = parameters;
        this.cache = cache;
        this.warnings = warnings;
    }

    /** On a horizon, each made when it is read. */
    public List<FlexSet> onDemand() {
        return kept != null
                ? kept
                : new LazyList<>(
                        devices.size(), i -> devices.get(i).over(parameters.window(), why -> warnings.relaxed(i, why)));
    }

    /** On a horizon, made once and kept. */
    public List<FlexSet> kept() {
        if (kept == null) {
            kept = Parallel.map(devices.size(), onDemand()::get);
        }
        return kept;
    }

    /** For an instant. */
    public PqRegionCache.Regions regions() {
        if (regions == null) {
            regions = cache.of(parameters.fleet(), devices, parameters.window(), parameters.polygonSides());
            for (int i = 0; i < devices.size(); i++) {
                warnings.relaxed(i, regions.relaxed()[i]);
            }
            sides = regions.sides();
            if (sides.size() > 1) {
                warnings.add(
                        null,
                        "mixed-directions-omitted",
                        "batteries with a power-factor limit are taken as all charging or all discharging; points that need some of each are left out");
            }
        }
        return regions;
    }

    /** For an instant, one or two fleets of convex, deliverable polygons. Never take a hull across the two. */
    public List<List<Polygon>> sides() {
        regions();
        return Objects.requireNonNull(sides);
    }

    /** For an instant, whether the true set is convex. */
    public boolean isConvex() {
        return sides().size() == 1;
    }

    /** For an instant, the convex hull of each device's set: good for bounds, and deliverable only if it is convex. */
    public List<Polygon> relaxations() {
        PqRegionCache.Regions all = regions();
        return isConvex()
                ? sides().get(0)
                : Parallel.map(devices.size(), i -> all.set(i).relaxation());
    }

    /** The sides for an instant, and the one list of sets for a horizon. */
    public List<? extends List<? extends FlexSet>> fleets() {
        return parameters.instant() ? sides() : List.of(kept());
    }

    /** The sum of the devices' power ranges. It takes a pass over them, once. */
    public Box powerRange() {
        Box known = powerRange;
        if (known == null) {
            known = MinkowskiSum.powerRange(parameters.instant() ? relaxations() : onDemand());
            powerRange = known;
        }
        return known;
    }
}
